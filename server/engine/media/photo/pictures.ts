import { eachChunk } from '../structure/chunks';
import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import type { PhotoMetadata } from '../types';
import { isBmpCut, isGifCut, isJpegCut, isPngCut } from './endings';
import { asPhoto, isTiffCut, readExif, type Exif } from './exif';

const MAX_STEPS = 16384;
const JPEG_EXIF = 0xe1;
const JPEG_SCAN = 0xda;
/** These lie among the frame markers, C0 to CF, and are not frames. */
const JPEG_TABLES = [0xc4, 0xc8, 0xcc];
const PNG_TRAILING_EXIF_REACH = 16 * 1024;

/** Segments are stepped over by their length, so the thumbnail inside the Exif block is never taken for the photo. */
export function readJpeg(file: FileWindow, found: Findings): PhotoMetadata {
  let exif: Exif | undefined;
  let frame = -1;
  let at = 2;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const marker = file.u8(at) === 0xff ? file.u8(at + 1) : 0;
    if (marker === JPEG_SCAN) break;
    // Fill bytes, stray bytes and markers that have no content.
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd9)) {
      at++;
      continue;
    }
    if (marker === JPEG_EXIF && file.has(at + 4, 'Exif\0')) exif ??= readExif(file, at + 4);
    else if (marker <= 0xcf && !JPEG_TABLES.includes(marker) && frame < 0) frame = at;
    at += 2 + file.u16be(at + 2);
  }
  const photo = frame < 0 ? asPhoto(0, 0) : asPhoto(file.u16be(frame + 7), file.u16be(frame + 5), exif);
  if (isJpegCut(file, at)) found.markCutOff();
  return photo;
}

export function readPng(file: FileWindow, found: Findings): PhotoMetadata {
  let width = 0;
  let height = 0;
  let exif = -1;
  for (let at = 8, steps = 0; steps < MAX_STEPS && file.id(at + 4) !== 'IDAT'; at += 12 + file.u32be(at), steps++) {
    if (file.has(at + 4, 'IHDR')) [width, height] = [file.u32be(at + 8), file.u32be(at + 12)];
    else if (file.has(at + 4, 'eXIf')) exif = at + 4;
  }
  if (isPngCut(file)) found.markCutOff();
  // It may also follow the pixels, whose many chunks cost too much to walk.
  if (exif < 0) exif = file.findLast('eXIf', file.size, PNG_TRAILING_EXIF_REACH, () => true);
  return asPhoto(width, height, exif < 0 ? undefined : readExif(file, exif + 4));
}

export function readGif(file: FileWindow, found: Findings): PhotoMetadata {
  const photo = asPhoto(file.u16le(6), file.u16le(8));
  if (isGifCut(file)) found.markCutOff();
  return photo;
}

export function readBmp(file: FileWindow, found: Findings): PhotoMetadata {
  // A negative height only says that the rows run from the top down.
  const photo =
    file.u32le(14) === 12
      ? asPhoto(file.u16le(18), file.u16le(20))
      : asPhoto(file.u32le(18), Math.abs(file.u32le(22) | 0));
  if (isBmpCut(file, photo.width, photo.height)) found.markCutOff();
  return photo;
}

export function readTiff(file: FileWindow, found: Findings): PhotoMetadata {
  const exif = readExif(file, 0);
  const photo = asPhoto(exif.width, exif.height, exif);
  if (isTiffCut(file)) found.markCutOff();
  return photo;
}

export function readWebp(file: FileWindow, found: Findings): PhotoMetadata {
  // The size may count a padding byte that was not written.
  if (file.u32le(4) + 7 > file.size) found.markCutOff();
  const form = file.id(12);
  if (form === 'VP8 ' && file.has(23, '\x9d\x01\x2a')) return asPhoto(file.u16le(26) & 0x3fff, file.u16le(28) & 0x3fff);
  if (form === 'VP8L' && file.has(20, '\x2f')) {
    return asPhoto((file.u32le(21) & 0x3fff) + 1, ((file.u32le(21) >> 14) & 0x3fff) + 1);
  }
  if (form !== 'VP8X') throw new Damage('Its WebP header is corrupt.');
  const [width, height] = [(file.u32le(23) >>> 8) + 1, (file.u32le(26) >>> 8) + 1];
  let exif: Exif | undefined;
  const hasExif = (file.u8(20) & 8) !== 0;
  eachChunk(file, 12, hasExif ? file.size : 0, 'le', (id, body) => {
    if (id === 'EXIF') exif ??= readExif(file, body);
  });
  return asPhoto(width, height, exif);
}
