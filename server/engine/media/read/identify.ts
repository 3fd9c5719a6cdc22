import type { FileWindow } from '../file-window';

export type PhotoFormat = 'JPEG' | 'PNG' | 'GIF' | 'BMP' | 'WebP' | 'TIFF' | 'HEIF';
export type PlayableFormat = 'FLAC' | 'Ogg' | 'MP4' | 'ASF' | 'WAV' | 'AIFF' | 'AVI' | 'Matroska' | 'APE';

const FORMAT_BY_START = new Map<string, PlayableFormat>([
  ['fLaC', 'FLAC'],
  ['MAC ', 'APE'],
  ['OggS', 'Ogg'],
  ['\x30\x26\xb2\x75', 'ASF'],
  ['\x1a\x45\xdf\xa3', 'Matroska'],
]);
/** Old QuickTime files have no `ftyp`. */
const FIRST_BOXES = ['ftyp', 'moov', 'mdat', 'wide', 'free', 'skip', 'pnot'];
const HEIF_BRAND = /^(hei[cxms]|hev[cx]|m[is]f[12]|avi[fs])$/;
const BMP_HEADER_SIZES = [12, 16, 40, 52, 56, 64, 108, 124];

// prettier-ignore
const FOREIGN: readonly (readonly [start: string, name: string])[] = [
  ['PK\x03\x04', 'a ZIP archive'], ['Rar!', 'a RAR archive'], ['7z\xbc\xaf', 'a 7-Zip archive'],
  ['\x1f\x8b\x08', 'a gzip archive'], ['%PDF', 'a PDF document'], ['\x7fELF', 'a program'], ['MZ', 'a program'],
  ['\0\x05\x16\x07', 'a macOS resource fork'], ['SQLite format', 'a database'],
];

/** By the file's first bytes. MP3 and ADTS have no signature, and are searched for instead. */
export function playableFormat(file: FileWindow, start: number): PlayableFormat | null {
  if (start + 12 > file.size || file.u8(start) === 0xff) return null;
  const first = file.id(start);
  const form = file.id(start + 8);
  if (first === 'RIFF' || first === 'RIFX' || first === 'RF64' || first === 'BW64') {
    return form === 'WAVE' ? 'WAV' : form === 'AVI ' ? 'AVI' : null;
  }
  if (first === 'FORM') return form === 'AIFF' || form === 'AIFC' ? 'AIFF' : null;
  return (
    FORMAT_BY_START.get(first) ?? (FIRST_BOXES.includes(file.id(start + 4)) && !HEIF_BRAND.test(form) ? 'MP4' : null)
  );
}

export function photoFormat(file: FileWindow): PhotoFormat | null {
  if (file.has(0, '\xff\xd8\xff')) return 'JPEG';
  if (file.has(0, '\x89PNG\r\n\x1a\n')) return 'PNG';
  if (file.has(0, 'GIF87a') || file.has(0, 'GIF89a')) return 'GIF';
  if (file.size < 18) return null;
  if (file.has(0, 'BM') && BMP_HEADER_SIZES.includes(file.u32le(14))) return 'BMP';
  if (file.has(0, 'RIFF') && file.has(8, 'WEBP')) return 'WebP';
  if (['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].includes(file.id(0))) return 'TIFF';
  return file.has(4, 'ftyp') && HEIF_BRAND.test(file.id(8)) ? 'HEIF' : null;
}

/** What a file that is known not to be media is, as in "It is a ZIP archive". */
export function foreignFormat(file: FileWindow): string | null {
  return FOREIGN.find(([start]) => file.has(0, start))?.[1] ?? null;
}

/** Why a file in which no format was found is of no use. */
export function describeUnknown(file: FileWindow, wanted: string): string {
  const head = file.bytes(0, Math.min(file.size, 2048));
  if (head.every((byte) => byte === 0xff))
    return `It is erased flash memory (every byte at its start is FF), not ${wanted}.`;
  if (head.every((byte) => byte === 0)) return `It is blank (every byte at its start is zero), not ${wanted}.`;
  if (/^\W{0,64}<(!doctype|html|head|body)/i.test(head.toString('latin1'))) return `It is a web page, not ${wanted}.`;
  if (head.every((byte) => byte >= 0x20 || (byte >= 9 && byte <= 13))) return `It is text, not ${wanted}.`;
  return `Its content is not ${wanted} in any known format.`;
}
