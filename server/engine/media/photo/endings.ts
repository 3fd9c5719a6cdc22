// Whether a picture's file holds all of it. Pixels are not decoded: a whole file usually shows it in its last bytes.
import type { FileWindow } from '../file-window';
import { boxAt } from '../structure/boxes';

/** Phones append their own data after the picture, up to a whole video. */
const JPEG_TRAILER_REACH = 256 * 1024;
/** Restart marks, and the tables and scan headers between the scans of a progressive picture. */
const INSIDE_JPEG_SCANS = /^[\0\xc4\xd0-\xd7\xda\xdd\xff]$/;
const BMP_UNCOMPRESSED = [0, 3, 6];

/** Inside the compressed pixels an FF is followed by very few values, so any other shows that they have ended. */
export function isJpegCut(file: FileWindow, scan: number): boolean {
  const endsScans = (at: number): boolean => !INSIDE_JPEG_SCANS.test(file.text(at + 1, 1, 'latin1'));
  return file.findLast('\xff', file.size - 1, Math.min(JPEG_TRAILER_REACH, file.size - 1 - scan), endsScans) < 0;
}

export function isPngCut(file: FileWindow): boolean {
  if (file.has(file.size - 8, 'IEND')) return false;
  for (let at = 8; at + 12 <= file.size; at += 12 + file.u32be(at)) {
    file.countPart();
    if (file.has(at + 4, 'IEND')) return false;
  }
  return true;
}

/** Some writers leave out the trailer, so a file that ends between two blocks is whole. */
export function isGifCut(file: FileWindow): boolean {
  if (file.has(file.size - 2, '\0;')) return false;
  const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let at = 13 + paletteBytes(file.u8(10));
  while (at < file.size && !file.has(at, ';')) {
    if (at + 10 > file.size) return true;
    at += file.has(at, ',') ? 11 + paletteBytes(file.u8(at + 9)) : 2;
    while (at < file.size && file.u8(at) !== 0) at += 1 + file.u8(at);
    at++;
  }
  return at > file.size;
}

export function isBmpCut(file: FileWindow, width: number, height: number): boolean {
  const isOs2 = file.u32le(14) === 12;
  const rowBytes = Math.ceil((width * file.u16le(isOs2 ? 24 : 28)) / 32) * 4;
  const isPlain = file.u32le(14) < 40 || BMP_UNCOMPRESSED.includes(file.u32le(30));
  // The last row may lack its padding.
  return file.u32le(10) + (isPlain ? rowBytes * height - 3 : file.u32le(34)) > file.size;
}

export function isHeifCut(file: FileWindow): boolean {
  for (let box = boxAt(file, 0, file.size); box; box = boxAt(file, box.end, file.size)) {
    if (box.type === 'mdat' && box.end > file.size) return true;
  }
  return false;
}
