import { Damage, ifIntact, type FileWindow } from '../file-window';
import type { PhotoMetadata } from '../types';

const TAGS = { width: 0x100, height: 0x101, orientation: 0x112, exif: 0x8769, taken: 0x9003, digitized: 0x9004 };
/** The tags that give the offsets and the lengths of the pixels: in strips, and in tiles. */
const PIXEL_TAGS = [
  [0x111, 0x117],
  [0x144, 0x145],
] as const;
const BIG_TIFF = 43;
const MAX_ENTRIES = 1024;
/** By field type: BYTE, SHORT, LONG, IFD, LONG8, IFD8. */
const INTEGER_BYTES: Readonly<Record<number, number>> = { 1: 1, 3: 2, 4: 4, 13: 4, 16: 8, 18: 8 };
const DATE = /^([12]\d{3})[:/-](0[1-9]|1[0-2])[:/-](0[1-9]|[12]\d|3[01])[ T]([01]\d|2[0-3]):([0-5]\d):([0-5]\d)/;

/** What a TIFF structure says of its first picture. A number that it lacks is zero. */
export interface Exif {
  width: number;
  height: number;
  orientation: number;
  date: string | null;
}

class Tiff {
  private readonly isLittleEndian: boolean;
  /** The width of counts and offsets. */
  private readonly word: number;

  constructor(
    private readonly file: FileWindow,
    private readonly base: number,
  ) {
    this.isLittleEndian = file.has(base, 'II');
    if (!this.isLittleEndian && !file.has(base, 'MM')) throw new Damage('Its Exif data is corrupt.');
    this.word = this.uint(base + 2, 2) === BIG_TIFF ? 8 : 4;
  }

  firstDirectory(): Map<number, number> {
    return this.directory(this.uint(this.base + this.word, this.word));
  }

  /** The position of each entry, by tag. */
  directory(offset: number): Map<number, number> {
    const entries = new Map<number, number>();
    const countBytes = this.word === 8 ? 8 : 2;
    const count = offset === 0 ? 0 : Math.min(MAX_ENTRIES, this.uint(this.base + offset, countBytes));
    for (let index = 0; index < count; index++) {
      const entry = this.base + offset + countBytes + index * (4 + 2 * this.word);
      entries.set(this.uint(entry, 2), entry);
    }
    return entries;
  }

  integer(entry: number | undefined): number {
    const width = entry === undefined ? undefined : INTEGER_BYTES[this.uint(entry + 2, 2)];
    return entry === undefined || width === undefined ? 0 : this.uint(entry + 4 + this.word, width);
  }

  /** The last of an entry's integers, which lie elsewhere if they do not fit into it. */
  lastInteger(entry: number | undefined): number {
    const width = entry === undefined ? undefined : INTEGER_BYTES[this.uint(entry + 2, 2)];
    if (entry === undefined || width === undefined) return 0;
    const length = this.uint(entry + 4, this.word) * width;
    const field = entry + 4 + this.word;
    return this.uint((length > this.word ? this.base + this.uint(field, this.word) : field) + length - width, width);
  }

  /** Null also for the blanks and zeros of a camera whose clock was never set. */
  date(entry: number | undefined): string | null {
    if (entry === undefined || this.uint(entry + 4, this.word) < 19) return null;
    const text = this.file.text(this.base + this.uint(entry + 4 + this.word, this.word), 19, 'latin1');
    return DATE.test(text) ? text.replace(DATE, '$1-$2-$3T$4:$5:$6') : null;
  }

  private uint(position: number, width: number): number {
    return this.isLittleEndian ? this.file.uintLe(position, width) : this.file.uint(position, width);
  }
}

/** Reads a TIFF file, or the Exif block of another format, as far as it is intact. */
export function readExif(file: FileWindow, start: number): Exif {
  const exif: Exif = { width: 0, height: 0, orientation: 0, date: null };
  ifIntact(() => {
    const tiff = new Tiff(file, file.has(start, 'Exif\0') ? start + 6 : start);
    const main = tiff.firstDirectory();
    exif.width = tiff.integer(main.get(TAGS.width));
    exif.height = tiff.integer(main.get(TAGS.height));
    exif.orientation = tiff.integer(main.get(TAGS.orientation));
    const details = tiff.directory(tiff.integer(main.get(TAGS.exif)));
    exif.date = tiff.date(details.get(TAGS.taken) ?? main.get(TAGS.taken)) ?? tiff.date(details.get(TAGS.digitized));
  });
  return exif;
}

export function isTiffCut(file: FileWindow): boolean {
  const tiff = new Tiff(file, 0);
  const main = tiff.firstDirectory();
  const endOf = (offsets: number, lengths: number): number =>
    tiff.lastInteger(main.get(offsets)) + tiff.lastInteger(main.get(lengths));
  return PIXEL_TAGS.some(([offsets, lengths]) => endOf(offsets, lengths) > file.size);
}

export function asPhoto(width: number, height: number, exif?: Pick<Exif, 'orientation' | 'date'>): PhotoMetadata {
  if (!(width > 0 && height > 0 && width < 2 ** 31 && height < 2 ** 31)) {
    throw new Damage('Its headers give no size for the picture: it is cut off or corrupt.');
  }
  const orientation = exif && exif.orientation >= 1 && exif.orientation <= 8 ? exif.orientation : null;
  return { kind: 'photo', width, height, orientation, dateOriginal: exif?.date ?? null };
}
