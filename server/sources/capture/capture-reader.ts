import { DltReader, type DltMessage, type DltState } from '@/lib/dlt/dlt-reader';
import { TELLING_BYTES, findFraming, framingAtStart, type Framing } from '@/lib/dlt/headers';
import { findName } from '@/lib/unit-log/parse-line';
import { SIGNATURE_BYTES, describeSignature } from './file-kinds';
import { MAX_LOG_LINE_BYTES } from './limits';
import { LineSplitter, type LineSink, type SplitterState } from './line-splitter';

export interface CaptureSink extends LineSink {
  message(message: DltMessage): void;
  damage(bytes: number, number: number): void;
  /** Text that has given an event stays text, whatever is printed into it later. */
  hasEvents(): boolean;
}

/** Plain data, so that a followed log can go on after a restart. Its strings hold one byte in each character. */
export interface CaptureState {
  bytes: number;
  /** The first bytes, and the latest. */
  head: string;
  recent: string;
  splitter?: SplitterState;
  /** Set once the bytes have shown that they are DLT. */
  dlt?: DltState;
}

/** Tells by its content whether a capture is text or DLT, and cuts it into lines or messages. */
export class CaptureReader {
  readonly splitter: LineSplitter;
  private dlt: DltReader | null = null;

  constructor(
    private readonly sink: CaptureSink,
    readonly state: CaptureState = { bytes: 0, head: '', recent: '' },
  ) {
    this.splitter = new LineSplitter(sink, MAX_LOG_LINE_BYTES, state.splitter);
    state.splitter = this.splitter.state;
    if (state.dlt) this.readAsDlt(state.dlt);
  }

  /** How many lines or messages have ended. */
  get count(): number {
    return this.state.dlt?.messages ?? this.splitter.state.lines;
  }

  /** If it is a kind of file that is not read, what it is. This ends a sentence that begins with its name. */
  get refusal(): string | undefined {
    return this.dlt ? undefined : describeSignature(this.state.head);
  }

  /** For bytes that are known to be DLT. `skipping` of them have gone by. */
  expect(framing: Framing, skipping = 0): void {
    this.readAsDlt({ framing, pending: '', messages: this.state.dlt?.messages ?? 0, skipping });
  }

  push(chunk: Buffer): void {
    const { state } = this;
    const before = state.bytes;
    state.bytes += chunk.length;
    if (this.dlt) return this.dlt.push(chunk.toString('latin1'));
    if (before < SIGNATURE_BYTES) state.head += chunk.toString('latin1', 0, SIGNATURE_BYTES - before);
    if (this.refusal !== undefined) return;
    if (this.sink.hasEvents() || !this.turnToDlt(state.recent + chunk.toString('latin1'))) this.splitter.push(chunk);
  }

  /** The writer has paused, so a DLT message that ends with the bytes so far need not wait for the next. */
  pause(): void {
    this.dlt?.push('', 'quiet');
  }

  /** Ends the DLT bytes. The last line of a text is left to the caller. */
  endMessages(): void {
    this.dlt?.push('', 'end');
  }

  /** `bytes` are the latest, with a few from before, since a header may lie across two chunks. */
  private turnToDlt(bytes: string): boolean {
    const { state } = this;
    const start = state.bytes - bytes.length;
    state.recent = bytes.slice(-TELLING_BYTES);
    const atStart = start === 0 ? framingAtStart(bytes) : null;
    const found = atStart ? { framing: atStart, at: 0 } : findFraming(bytes);
    if (!found || isLogText(bytes.slice(0, found.at))) return false;
    this.splitter.takeUnfinished();
    this.expect(found.framing, start + found.at);
    this.dlt?.push(bytes.slice(found.at));
    return true;
  }

  private readAsDlt(state: DltState): void {
    const { sink } = this;
    this.state.dlt = state;
    this.dlt = new DltReader(
      {
        findWanted: findName,
        message: (message) => sink.message(message),
        damage: (...about) => sink.damage(...about),
      },
      state,
    );
  }
}

/** A message's text ends in a NUL, and a line of a log does not. */
function isLogText(bytes: string): boolean {
  const name = findName(bytes, 0);
  return name >= 0 && /^[^\0\n]*\n[^\0]/.test(bytes.slice(name));
}
