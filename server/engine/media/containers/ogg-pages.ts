import { Damage, cutOff, type FileWindow } from '../file-window';
import type { ByteStream } from '../tags/vorbis-comments';

const HEADER_BYTES = 27;
const FIRST_OF_STREAM = 2;
const LAST_OF_STREAM = 4;
/** Players step over zeros and stray bytes between two pages. */
const MAX_GAP_BYTES = 64 * 1024;
const MAX_MISSED_JUMPS = 16;
/** Several pages of the largest size, with room for a tag or junk after them. */
const LAST_PAGE_REACH = 512 * 1024;

export interface Page {
  start: number;
  body: number;
  end: number;
  serial: number;
  sequence: number;
  /** Samples so far; negative on a page where no packet ends. */
  granule: number;
  segments: number;
  isFirst: boolean;
}

function granuleAt(file: FileWindow, page: number): number {
  return file.u8(page + 13) & 0x80 ? -1 : file.u64le(page + 6);
}

/** The page at this position, or after a gap that starts there. */
export function pageAt(file: FileWindow, position: number): Page {
  const start = file.id(position) === 'OggS' ? position : file.findFirst('OggS', position, MAX_GAP_BYTES);
  if (start < 0) throw new Damage('Its Ogg pages are corrupt.');
  file.countPart();
  const segments = file.u8(start + 26);
  const body = start + HEADER_BYTES + segments;
  const sizes = file.bytes(start + HEADER_BYTES, segments);
  let end = body;
  for (let index = 0; index < segments; index++) end += sizes[index] ?? 0;
  return {
    start,
    body,
    end,
    serial: file.u32le(start + 14),
    sequence: file.u32le(start + 18),
    granule: granuleAt(file, start),
    segments,
    isFirst: (file.u8(start + 5) & FIRST_OF_STREAM) !== 0,
  };
}

/** The next page of the same stream. */
export function pageAfter(file: FileWindow, page: Page): Page {
  let next = pageAt(file, page.end);
  while (next.serial !== page.serial) next = pageAt(file, next.end);
  return next;
}

function isWholePage(file: FileWindow, at: number): boolean {
  if (at + HEADER_BYTES > file.size || file.u8(at + 4) !== 0) return false;
  return at + HEADER_BYTES + file.u8(at + 26) <= file.size && pageAt(file, at).end <= file.size;
}

export interface Ending {
  /** The stream's length in samples, or -1 if none of its whole pages is near the end of the file. */
  granule: number;
  isCut: boolean;
}

/** A recording of a broadcast lacks the closing page too, so only an unfinished page or packet shows a cut. */
function isCutAfter(file: FileWindow, last: Page): boolean {
  // Junk may follow a closing page, but so may the pages of another stream.
  if (file.u8(last.start + 5) & LAST_OF_STREAM) return file.has(last.end, 'OggS\0');
  return last.end < file.size || (last.segments > 0 && file.u8(last.body - 1) === 255);
}

export function readEnding(file: FileWindow, serial: number): Ending {
  let isCut: boolean | undefined;
  const last = file.findLast('OggS', file.size, LAST_PAGE_REACH, (at) => {
    if (!isWholePage(file, at)) return false;
    const page = pageAt(file, at);
    isCut ??= isCutAfter(file, page);
    return page.serial === serial && page.granule >= 0;
  });
  return { granule: last < 0 ? -1 : granuleAt(file, last), isCut: isCut ?? true };
}

/** The content of one stream's pages, from the start of a page on. */
export class PageStream implements ByteStream {
  private position: number;
  private missedJumps = 0;

  constructor(
    private readonly file: FileWindow,
    public page: Page,
  ) {
    this.position = page.body;
  }

  take(length: number): Buffer {
    const pieces: Buffer[] = [];
    for (let left = length; ; this.enter(pageAfter(this.file, this.page))) {
      const piece = this.file.bytes(this.position, Math.min(left, this.page.end - this.position));
      this.position += piece.length;
      if (piece.length === length) return piece;
      pieces.push(piece);
      left -= piece.length;
      if (left === 0) return Buffer.concat(pieces);
    }
  }

  skip(length: number): void {
    if (this.position + length > this.file.size) throw cutOff();
    let left = this.position - this.page.body + length;
    while (left > this.page.end - this.page.body) {
      left -= this.jump(left) || this.step();
    }
    this.position = this.page.body + left;
  }

  /** Returns the bytes of content passed. */
  private step(): number {
    const { page } = this;
    this.enter(pageAfter(this.file, page));
    return page.end - page.body;
  }

  private enter(page: Page): void {
    this.page = page;
    this.position = page.body;
  }

  /**
   * A cover spans hundreds of pages, which writers make all one size. If the page with the expected number is where
   * that size predicts, those between need no look. Returns the bytes of content passed.
   */
  private jump(left: number): number {
    const { file, page } = this;
    const content = page.end - page.body;
    if (content === 0 || content !== page.segments * 255) return 0;
    // One page short, as a writer may let the last page grow to hold the packet's end.
    let pages = Math.floor(left / content) - 1;
    for (; pages > 1 && this.missedJumps < MAX_MISSED_JUMPS; pages >>= 1, this.missedJumps++) {
      const target = page.start + pages * (page.end - page.start);
      if (target + HEADER_BYTES > file.size || !file.has(target, 'OggS')) continue;
      if (file.u32le(target + 14) !== page.serial || file.u32le(target + 18) !== page.sequence + pages) continue;
      this.enter(pageAt(file, target));
      return pages * content;
    }
    return 0;
  }
}
