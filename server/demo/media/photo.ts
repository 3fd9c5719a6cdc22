import { deflateSync, gzipSync } from 'node:zlib';
import { be, bytes, zeros, type Part } from './bytes';

export interface Photo {
  width: number;
  height: number;
  /** The Exif value, 1 to 8. */
  orientation?: number;
  /** As `2024-05-01T09:30:00`. */
  dateOriginal?: string;
}

const MAX_SEGMENT_BYTES = 0xffff + 2;

/** A TIFF structure with the photo's Exif values, after any `moreEntries` (tag and 16-bit value, in rising order). */
export function exifOf(photo: Photo, integers = be, moreEntries: [number, number][] = []): Buffer {
  const entry = (tag: number, type: number, count: number, value: Buffer): Buffer =>
    bytes(integers(2, tag, type), integers(4, count), value);
  const shorts = photo.orientation === undefined ? moreEntries : [...moreEntries, [0x112, photo.orientation] as const];
  const entries = shorts.map(([tag, value]) => entry(tag, 3, 1, integers(2, value, 0)));
  let dateDirectory = bytes();
  if (photo.dateOriginal !== undefined) {
    const at = 8 + 2 + (entries.length + 1) * 12 + 4;
    const date = `${photo.dateOriginal.replaceAll('-', ':').replace('T', ' ')}\0`;
    entries.push(entry(0x8769, 4, 1, integers(4, at)));
    dateDirectory = bytes(integers(2, 1), entry(0x9003, 2, date.length, integers(4, at + 18)), zeros(4), date);
  }
  return bytes(
    integers(2, integers === be ? 0x4d4d : 0x4949, 42),
    integers(4, 8),
    integers(2, entries.length),
    ...entries,
    zeros(4),
    dateDirectory,
  );
}

function hasExif(photo: Photo): boolean {
  return photo.orientation !== undefined || photo.dateOriginal !== undefined;
}

function segment(marker: number, ...parts: Part[]): Buffer {
  const body = bytes(...parts);
  return bytes([0xff, marker], be(2, body.length + 2), body);
}

/** Plain grey: each 8 by 8 block is two zero bits, "no change" and "end of block". */
export function makeJpeg(photo: Photo, ...moreSegments: Buffer[]): Buffer {
  const blocks = Math.ceil(photo.width / 8) * Math.ceil(photo.height / 8);
  const oneCode = bytes([1], zeros(16));
  return bytes(
    [0xff, 0xd8],
    hasExif(photo) ? segment(0xe1, 'Exif\0\0', exifOf(photo)) : segment(0xe0, 'JFIF\0', [1, 1, 0], be(2, 1, 1, 0)),
    ...moreSegments,
    segment(0xdb, [0], Buffer.alloc(64, 1)),
    segment(0xc0, [8], be(2, photo.height, photo.width), [1, 1, 0x11, 0]),
    segment(0xc4, [0x00], oneCode, [0x10], oneCode),
    segment(0xda, [1, 1, 0, 0, 63, 0]),
    zeros(Math.ceil(blocks / 4)),
    [0xff, 0xd9],
  );
}

/** A valid JPEG of exactly `size` bytes (200 at least), filled out with comments. */
export function makeCover(size: number): Buffer {
  const picture = { width: 32, height: 32 };
  const comments: Buffer[] = [];
  for (let left = Math.max(size, 200) - makeJpeg(picture).length; left > 0;) {
    // A segment takes four bytes at least, so the last one must be left that many.
    const length = left <= MAX_SEGMENT_BYTES ? left : Math.min(MAX_SEGMENT_BYTES, left - 4);
    comments.push(segment(0xfe, Buffer.alloc(length - 4, 'cover art ')));
    left -= length;
  }
  return makeJpeg(picture, ...comments);
}

function pngChunk(type: string, ...parts: Part[]): Buffer {
  const body = bytes(type, ...parts);
  // A gzip stream ends with the same CRC that PNG uses.
  const crc = gzipSync(body).subarray(-8, -4).reverse();
  return bytes(be(4, body.length - 4), body, crc);
}

/** Black, one bit a pixel. */
export function makePng(photo: Photo): Buffer {
  return bytes(
    '\x89PNG\r\n\x1a\n',
    pngChunk('IHDR', be(4, photo.width, photo.height), [1, 0, 0, 0, 0]),
    hasExif(photo) ? pngChunk('eXIf', exifOf(photo)) : '',
    pngChunk('IDAT', deflateSync(zeros((Math.ceil(photo.width / 8) + 1) * photo.height))),
    pngChunk('IEND'),
  );
}
