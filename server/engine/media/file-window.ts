import type { ByteSource } from './types';

/** Large enough for the text of most tags. */
export const WINDOW_BYTES = 2048;
const MAX_READ_MB = 32;
const MAX_PARTS = 200_000;
const EMPTY = Buffer.alloc(0);

/** The content is at fault. The message is a sentence for a tester. */
export class Damage extends Error {}

export function cutOff(): Damage {
  return new Damage('It is cut off: the file ends in the middle of its headers. Copy it again.');
}

/** Runs a reader of something that the file can do without, such as a tag. A failing medium still throws. */
export function ifIntact(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
  }
}

export function memorySource(bytes: Buffer): ByteSource {
  return { size: bytes.length, read: (position, length) => bytes.subarray(position, position + length) };
}

/**
 * Values at absolute positions in a file, through one small window, so that what a reader steps over is never read.
 * A position outside the file throws `Damage`, and so does reading too much: readers need only keep moving forward.
 */
export class FileWindow {
  readonly size: number;
  private window: Buffer = EMPTY;
  private start = 0;
  private end = 0;
  private bytesRead = 0;
  private parts = 0;

  constructor(private readonly source: ByteSource) {
    this.size = source.size;
  }

  /** Called for each box, chunk, page or element, so that no nesting of them takes unbounded time or memory. */
  countPart(): void {
    if (++this.parts <= MAX_PARTS) return;
    throw new Damage(`Its headers have more than ${MAX_PARTS.toLocaleString('en-US')} parts, which is the limit.`);
  }

  /** Unless the window holds `needed` bytes from here, reads `wanted` at once, or as many as the file has. */
  readAhead(position: number, needed: number, wanted: number): void {
    if (position < this.start || position + needed > this.end)
      this.load(position, Math.min(wanted, this.size - position));
  }

  u8(position: number): number {
    const at = this.offsetOf(position, 1);
    return this.window[at] ?? 0;
  }

  u16be(position: number): number {
    const at = this.offsetOf(position, 2);
    return ((this.window[at] ?? 0) << 8) | (this.window[at + 1] ?? 0);
  }

  u16le(position: number): number {
    const at = this.offsetOf(position, 2);
    return (this.window[at] ?? 0) | ((this.window[at + 1] ?? 0) << 8);
  }

  u32be(position: number): number {
    const at = this.offsetOf(position, 4);
    const { window } = this;
    return (
      (window[at] ?? 0) * 2 ** 24 +
      (((window[at + 1] ?? 0) << 16) | ((window[at + 2] ?? 0) << 8) | (window[at + 3] ?? 0))
    );
  }

  u32le(position: number): number {
    const at = this.offsetOf(position, 4);
    return this.window.readUInt32LE(at);
  }

  /** Exact up to 2^53, which is beyond any real size or time. */
  u64be(position: number): number {
    return this.u32be(position) * 2 ** 32 + this.u32be(position + 4);
  }

  u64le(position: number): number {
    return this.u32le(position) + this.u32le(position + 4) * 2 ** 32;
  }

  /** A big-endian integer of any width, zero included. */
  uint(position: number, width: number): number {
    let value = 0;
    for (let at = position; at < position + width; at++) value = value * 256 + this.u8(at);
    return value;
  }

  uintLe(position: number, width: number): number {
    let value = 0;
    for (let at = position + width - 1; at >= position; at--) value = value * 256 + this.u8(at);
    return value;
  }

  /** The four characters that name a box, chunk or frame. */
  id(position: number): string {
    const at = this.offsetOf(position, 4);
    const { window } = this;
    return String.fromCharCode(window[at] ?? 0, window[at + 1] ?? 0, window[at + 2] ?? 0, window[at + 3] ?? 0);
  }

  /** Whether these Latin-1 characters are at the position. False outside the file. */
  has(position: number, marker: string): boolean {
    if (position < 0 || position + marker.length > this.size) return false;
    const at = this.offsetOf(position, marker.length);
    for (let index = 0; index < marker.length; index++) {
      if (this.window[at + index] !== marker.charCodeAt(index)) return false;
    }
    return true;
  }

  text(position: number, length: number, encoding: BufferEncoding): string {
    const at = this.offsetOf(position, length);
    return this.window.toString(encoding, at, at + length);
  }

  bytes(position: number, length: number): Buffer {
    const at = this.offsetOf(position, length);
    return this.window.subarray(at, at + length);
  }

  /** Where the marker last starts within `reach` bytes before `end` and is accepted, or -1. */
  findLast(marker: string, end: number, reach: number, accept: (position: number) => boolean): number {
    const floor = Math.max(0, end - reach);
    for (let to = end, step = WINDOW_BYTES; to > floor; to -= step, step = Math.min(step * 2, 65536)) {
      const from = Math.max(floor, to - step);
      const piece = this.bytes(from, Math.min(end, to + marker.length - 1) - from);
      for (let at = piece.length; at > 0;) {
        at = piece.lastIndexOf(marker, at - 1, 'latin1');
        if (at >= 0 && accept(from + at)) return from + at;
      }
    }
    return -1;
  }

  /** Where the marker first starts within `reach` bytes from `from`, or -1. */
  findFirst(marker: string, from: number, reach: number): number {
    for (let at = from; at < Math.min(this.size, from + reach); at += WINDOW_BYTES - marker.length) {
      const offset = this.bytes(at, Math.min(WINDOW_BYTES, this.size - at)).indexOf(marker, 0, 'latin1');
      if (offset >= 0) return at + offset;
    }
    return -1;
  }

  private offsetOf(position: number, length: number): number {
    if (position >= this.start && position + length <= this.end && length >= 0) return position - this.start;
    return this.load(position, length);
  }

  private load(position: number, length: number): number {
    if (!(position >= 0 && length >= 0 && position + length <= this.size)) throw cutOff();
    const wanted = Math.min(this.size, Math.max(length, WINDOW_BYTES));
    // Near the end the window reaches back instead, because what is there is read from the end.
    const start = Math.min(position, this.size - wanted);
    this.bytesRead += wanted;
    if (this.bytesRead > MAX_READ_MB * 1024 * 1024) {
      throw new Damage(`Its headers take more than ${MAX_READ_MB} MB to read, which is the limit.`);
    }
    this.window = this.source.read(start, wanted);
    this.start = start;
    this.end = start + this.window.length;
    if (position + length > this.end) throw cutOff();
    return position - start;
  }
}
