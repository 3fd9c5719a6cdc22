import { isUtf8 } from 'node:buffer';
import { decodeText, wideEncodingOf } from '../../text/decode';

/** Enough to tell the encoding, and less than the shortest event. */
const HEAD_BYTES = 16;
const NARROW = 'narrow';
const BEYOND_ASCII = /[\x80-\xff]/;
const EVENT_MARK = /MMSYNC|MS_SYNC/gi;

/** Plain data, so that a followed log can go on after a restart. Its strings hold one byte in each character. */
export interface SplitterState {
  /** Null until the first bytes have told. */
  encoding: string | null;
  /** Bytes that do not make a whole character yet. */
  undecoded: string;
  /** The line so far. */
  pending: string;
  /** The line so far is too long, and its rest is dropped. */
  skipping: boolean;
  /** How many lines have ended. */
  lines: number;
  /** Once a file has shown an LF, a CR on its own only moves a terminal's cursor. */
  sawLf: boolean;
  /** Until then: the CRs since the last text. */
  returns: number;
}

export interface LineSink {
  line(text: string, number: number): void;
  tooLong(number: number): void;
}

/** Cuts bytes into numbered lines, whatever their encoding and line ends and wherever the chunks break. Drops NULs. */
export class LineSplitter {
  readonly state: SplitterState;

  constructor(
    private readonly sink: LineSink,
    public maxLineBytes: number,
    state?: SplitterState,
  ) {
    const empty = { undecoded: '', pending: '', skipping: false, lines: 0, sawLf: false, returns: 0 };
    this.state = state ?? { encoding: null, ...empty };
  }

  /** The last line, while it has no end. */
  get unfinished(): string {
    return decodeLine(this.state.pending);
  }

  push(chunk: Buffer): void {
    this.split(this.narrow(chunk, false));
  }

  /** Takes the unfinished line out. Whatever follows it keeps the same number. */
  takeUnfinished(): string {
    this.split(this.narrow(Buffer.alloc(0), true));
    const text = this.unfinished;
    this.state.pending = '';
    return text;
  }

  end(): void {
    const text = this.takeUnfinished();
    if (text !== '') this.sink.line(text, ++this.state.lines);
  }

  /** UTF-16 and UTF-32 become UTF-8. Other bytes stay as they are, to be decoded line by line. */
  private narrow(chunk: Buffer, isLast: boolean): string {
    const { state } = this;
    const bytes = state.undecoded === '' ? chunk : Buffer.concat([Buffer.from(state.undecoded, 'latin1'), chunk]);
    if (state.encoding === null && (bytes.length === 0 || (bytes.length < HEAD_BYTES && !isLast))) {
      state.undecoded = bytes.toString('latin1');
      return '';
    }
    state.encoding ??= wideEncodingOf(bytes) ?? NARROW;
    if (state.encoding !== NARROW) {
      const whole = bytes.subarray(0, wholeCharacters(bytes, state.encoding));
      const text = decodeText(whole, state.encoding);
      // Another program has appended single bytes. Without its NULs, an event reads the same in either width.
      if (countMarks(withoutNuls(whole.toString('latin1'))) <= countMarks(withoutNuls(text))) {
        state.undecoded = bytes.toString('latin1', whole.length);
        return withoutNuls(Buffer.from(text).toString('latin1'));
      }
      state.encoding = NARROW;
    }
    state.undecoded = '';
    return withoutNuls(bytes.toString('latin1'));
  }

  private split(text: string): void {
    const { state } = this;
    let from = 0;
    while (from < text.length) {
      const end = state.sawLf ? text.indexOf('\n', from) : firstBreak(text, from);
      this.append(end < 0 ? text.slice(from) : text.slice(from, end));
      if (end < 0) return;
      if (state.returns === 0) this.endLine();
      state.sawLf = text[end] === '\n';
      state.returns = state.sawLf ? 0 : state.returns + 1;
      from = end + 1;
    }
  }

  private append(text: string): void {
    const { state } = this;
    if (text === '' || state.skipping) return;
    // CR CR LF is one line end, but CR CR before text is a blank line.
    state.lines += Math.max(0, state.returns - 1);
    state.returns = 0;
    state.pending += text;
    if (state.pending.length <= this.maxLineBytes) return;
    state.pending = '';
    state.skipping = true;
    this.sink.tooLong(state.lines + 1);
  }

  private endLine(): void {
    const { state } = this;
    const { pending } = state;
    let end = pending.length;
    while (pending[end - 1] === '\r') end -= 1;
    state.pending = '';
    state.skipping = false;
    this.sink.line(decodeLine(pending.slice(0, end)), ++state.lines);
  }
}

function firstBreak(text: string, from: number): number {
  const lineBreak = /[\r\n]/g;
  lineBreak.lastIndex = from;
  return lineBreak.exec(text)?.index ?? -1;
}

function withoutNuls(text: string): string {
  return text.includes('\0') ? text.replace(/\0+/g, '') : text;
}

function countMarks(text: string): number {
  return text.match(EVENT_MARK)?.length ?? 0;
}

function wholeCharacters(bytes: Buffer, encoding: string): number {
  if (encoding.startsWith('utf-32')) return bytes.length & ~3;
  const end = bytes.length & ~1;
  const isHighSurrogate = ((bytes[encoding === 'utf-16le' ? end - 1 : end - 2] ?? 0) & 0xfc) === 0xd8;
  return isHighSurrogate ? end - 2 : end;
}

/** Line by line, because the programs that share a console need not share an encoding. */
function decodeLine(bytes: string): string {
  if (!BEYOND_ASCII.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return decodeText(buffer, isUtf8(buffer) ? 'utf-8' : 'windows-1252').replace(/^\ufeff/, '');
}
