import { readArguments, unsignedAt, withoutPadding, type Arguments } from './arguments';
import { SERIAL_MARK, STORAGE_BYTES, STORAGE_MARK, isBelievable, isControl, isStoredAt } from './headers';
import { messageEnd, readHeader, type Framing, type Header } from './headers';

/** Whether a stored message is whole shows in the header after it. */
const LOOK_AHEAD = STORAGE_BYTES + 26;
const SERVICE = { overflow: 0x14, connection: 0xf02 };
const CONNECTED = 2;

export interface DltMessage extends Pick<Header, 'sender' | 'counter' | 'uptimeMs'> {
  /** Its place among the capture's whole messages, from 1. */
  number: number;
  /** `connected`: the daemon greets a client. `overflow`: it has dropped messages. Neither has a text. */
  kind: 'text' | 'connected' | 'overflow';
  ecu: string;
  /** When the logger received it, in milliseconds since the epoch. Null on the wire. */
  arrival: number | null;
  text: string;
  /** Something that is wanted stands in an argument that could not be read. */
  isPartial: boolean;
}

export interface DltSink {
  /** Where the next bytes that may be of use begin, or -1. Other messages are counted and not decoded. */
  findWanted(bytes: string, from: number): number;
  message(message: DltMessage): void;
  /** A stretch that held no whole message has ended, before the message of this number. */
  damage(bytes: number, number: number): void;
}

/** Plain data, so that a followed capture can go on after a restart. */
export interface DltState {
  framing: Framing;
  pending: string;
  messages: number;
  /** Bytes passed over since the last whole message. */
  skipping: number;
}

/** `more` bytes are on their way, the writer is `quiet` for now, or this is the `end`. */
type Outlook = 'more' | 'quiet' | 'end';

/** Cuts a DLT capture into messages, wherever its chunks break and whatever is damaged. It holds one message at most. */
export class DltReader {
  private bytes = '';
  private wantedAt = -1;

  constructor(
    private readonly sink: DltSink,
    readonly state: DltState,
  ) {}

  push(chunk: string, outlook: Outlook = 'more'): void {
    const { state } = this;
    this.bytes = state.pending + chunk;
    this.wantedAt = -1;
    let at = 0;
    while (at < this.bytes.length) {
      const next = state.framing === 'file' ? this.readStored(at, outlook) : this.readWire(at, outlook);
      if (next === at) break;
      at = next;
    }
    state.pending = this.bytes.slice(at);
    if (outlook === 'end') this.endDamage();
  }

  /** Returns where to go on, which is `at` itself if more bytes are needed. */
  private readStored(at: number, outlook: Outlook): number {
    const { bytes } = this;
    if (!bytes.startsWith(STORAGE_MARK, at)) {
      const mark = bytes.indexOf(STORAGE_MARK, at);
      return this.skip(at, mark >= 0 ? mark : Math.max(at, bytes.length - (outlook === 'end' ? 0 : 3)));
    }
    const end = messageEnd(bytes, at + STORAGE_BYTES);
    if (end < 0) return this.skip(at, at + 1);
    if (end + LOOK_AHEAD > bytes.length && outlook !== 'end') {
      const isAllThere = outlook === 'quiet' && (end === bytes.length || this.reachOfInner(at, end) === bytes.length);
      if (!isAllThere) return at;
    }
    if (end > bytes.length || !this.isWhole(at, end)) return this.skip(at, at + 1);
    return this.take(at + STORAGE_BYTES, end, at);
  }

  /**
   * A message that was cut runs on into the next ones, so their headers lie inside it. But a payload may hold a header
   * too, and a whole message may have garbage after it. Its arguments then decide.
   */
  private isWhole(at: number, end: number): boolean {
    const { bytes } = this;
    const mark = bytes.indexOf(STORAGE_MARK, at + 1);
    if (mark === end) return true;
    const reach = this.reachOfInner(at, end);
    const isFollowed = end === bytes.length || bytes.startsWith(STORAGE_MARK, end);
    const header = readHeader(bytes, at + STORAGE_BYTES);
    const { fit, rest } = header.kind === 'verbose' ? this.argumentsOf(header, end) : { fit: null, rest: '' };
    if (reach > 0 && mark < header.payloadAt) return false;
    if (!isFollowed) return reach <= end && (fit ?? reach === 0);
    if (mark < 0 || fit) return true;
    if (header.kind !== 'verbose') return reach !== end || this.state.skipping === 0;
    // An argument that is not read may quote a message, and any event in that is reported.
    return mark >= end - rest.length && (fit === null ? reach !== end : reach > 0 && reach < end);
  }

  /** How far the messages that begin inside this one lead, each after the one before. 0 if none begins there. */
  private reachOfInner(at: number, end: number): number {
    const { bytes } = this;
    let reach = 0;
    for (let mark = bytes.indexOf(STORAGE_MARK, at + 1); mark >= 0 && mark < end;) {
      const next = isStoredAt(bytes, mark) ? messageEnd(bytes, mark + STORAGE_BYTES) : -1;
      reach = Math.max(reach, next);
      // One that is not followed by another may itself be cut.
      mark = next > 0 && bytes.startsWith(STORAGE_MARK, next) ? next : bytes.indexOf(STORAGE_MARK, mark + 1);
    }
    return reach;
  }

  private readWire(at: number, outlook: Outlook): number {
    const { bytes } = this;
    const isMarked = SERIAL_MARK.startsWith(bytes.slice(at, at + SERIAL_MARK.length));
    const start = isMarked ? at + SERIAL_MARK.length : at;
    const end = messageEnd(bytes, start);
    const isBad = end < 0 || (end < Infinity && !isBelievable(bytes, start, end, isMarked || !this.state.skipping));
    if (isBad || (end > bytes.length && outlook === 'end')) return this.skip(at, at + 1);
    if (end > bytes.length) return at;
    if (isMarked && bytes.slice(start, end).includes(SERIAL_MARK)) {
      const header = readHeader(bytes, start);
      if (header.kind !== 'verbose' || !this.argumentsOf(header, end).fit) return this.skip(at, at + 1);
    }
    return this.take(start, end, null);
  }

  private take(at: number, end: number, storedAt: number | null): number {
    const { bytes, sink } = this;
    this.endDamage();
    const number = ++this.state.messages;
    if (this.wantedAt < at) {
      const found = sink.findWanted(bytes, at);
      this.wantedAt = found < 0 ? Infinity : found;
    }
    if (this.wantedAt >= end && !isControl(bytes, at)) return end;

    const header = readHeader(bytes, at);
    const kind = header.kind === 'verbose' ? 'text' : header.kind === 'control' ? this.noticeOf(header, end) : null;
    if (kind === null) return end;
    const { text, rest } = kind === 'text' ? this.argumentsOf(header, end) : { text: '', rest: '' };
    const stored = (offset: number): number => (storedAt === null ? 0 : unsignedAt(bytes, storedAt + offset, 4, false));
    const ecu = header.ecu ?? (storedAt === null ? '' : withoutPadding(bytes.slice(storedAt + 12, storedAt + 16)));
    const arrival = stored(4) === 0 ? null : stored(4) * 1000 + (stored(8) % 1e6) / 1000;
    const { sender, counter, uptimeMs } = header;
    const isPartial = sink.findWanted(rest, 0) >= 0;
    sink.message({ number, kind, ecu, sender, counter, uptimeMs, arrival, text, isPartial });
    return end;
  }

  private argumentsOf({ payloadAt, argumentCount, bigEndian }: Header, end: number): Arguments {
    return readArguments(this.bytes.slice(payloadAt, end), argumentCount, bigEndian);
  }

  /** A response is a service id, a status, and here a byte that says which way things went. */
  private noticeOf({ payloadAt, bigEndian }: Header, end: number): DltMessage['kind'] | null {
    if (payloadAt + 6 > end) return null;
    const service = unsignedAt(this.bytes, payloadAt, 4, bigEndian);
    const value = this.bytes.charCodeAt(payloadAt + 5);
    if (service === SERVICE.connection && value === CONNECTED) return 'connected';
    return service === SERVICE.overflow && value === 1 ? 'overflow' : null;
  }

  private skip(from: number, to: number): number {
    this.state.skipping += to - from;
    return to;
  }

  private endDamage(): void {
    const { state } = this;
    if (state.skipping > 0) this.sink.damage(state.skipping, state.messages + 1);
    state.skipping = 0;
  }
}
