import { child, children, type Box } from '../structure/boxes';
import { Damage, ifIntact, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import type { PhotoMetadata } from '../types';
import { isHeifCut } from './endings';
import { asPhoto, readExif, type Exif } from './exif';

/** Exif's orientation by quarter turns anticlockwise: plain, then mirrored top to bottom, then left to right. */
const ORIENTATIONS = [
  [1, 8, 3, 6],
  [4, 5, 2, 7],
  [2, 7, 4, 5],
];

/** Reads fields of varying width, one after the other, within a box. */
function fieldReader(file: FileWindow, box: Box): (width: number) => number {
  let at = box.body;
  return (width) => {
    at += width;
    if (at > box.end) throw new Damage('Its HEIF headers are corrupt.');
    return file.uint(at - width, width);
  };
}

/** The properties of one item. The others belong to its tiles, its thumbnail or a depth map. */
function propertiesOf(file: FileWindow, meta: Box, item: number): Box[] {
  const container = child(file, meta, 'iprp', 4);
  const all = children(file, child(file, container, 'ipco'));
  const associations = child(file, container, 'ipma');
  if (!associations) return [];
  const next = fieldReader(file, associations);
  const idBytes = next(1) === 0 ? 2 : 4;
  const indexBytes = next(3) & 1 ? 2 : 1;
  for (let left = next(4); left > 0; left--) {
    const id = next(idBytes);
    const indexes = Array.from({ length: next(1) }, () => next(indexBytes) & (indexBytes === 2 ? 0x7fff : 0x7f));
    if (id === item) return indexes.flatMap((index) => all[index - 1] ?? []);
  }
  return [];
}

function exifItem(file: FileWindow, meta: Box): number | null {
  const list = child(file, meta, 'iinf', 4);
  for (const { body } of children(file, list, list && file.u8(list.body) === 0 ? 6 : 8)) {
    const idBytes = file.u8(body) === 2 ? 2 : 4;
    if (file.has(body + 6 + idBytes, 'Exif')) return file.uint(body + 4, idBytes);
  }
  return null;
}

/** Where an item's data starts in the file. */
function locate(file: FileWindow, meta: Box, item: number): number | null {
  const locations = child(file, meta, 'iloc', 4);
  if (!locations) return null;
  const next = fieldReader(file, locations);
  const version = next(4) >>> 24;
  const widths = next(2);
  const [offsetBytes, lengthBytes, baseBytes] = [widths >> 12, (widths >> 8) & 15, (widths >> 4) & 15];
  const indexBytes = version > 0 ? widths & 15 : 0;
  const idBytes = version < 2 ? 2 : 4;
  for (let left = next(idBytes); left > 0; left--) {
    const id = next(idBytes);
    const isInline = version > 0 && (next(2) & 15) === 1;
    next(2);
    const base = next(baseBytes) + (isInline && id === item ? (child(file, meta, 'idat', 4)?.body ?? 0) : 0);
    const extents = next(2);
    if (id === item) {
      next(indexBytes);
      return base + next(offsetBytes);
    }
    next(extents * (indexBytes + offsetBytes + lengthBytes));
  }
  return null;
}

/** HEIC and AVIF. */
export function readHeif(file: FileWindow, found: Findings): PhotoMetadata {
  const meta = child(file, { type: 'file', body: 0, end: file.size }, 'meta');
  const primary = child(file, meta, 'pitm', 4);
  if (!meta || !primary) return asPhoto(0, 0);
  const properties = propertiesOf(file, meta, file.uint(primary.body + 4, file.u8(primary.body) === 0 ? 2 : 4));
  const [size, crop, rotation, mirror] = ['ispe', 'clap', 'irot', 'imir'].map((type) =>
    properties.find((box) => box.type === type),
  );
  if (!size) return asPhoto(0, 0);

  if (isHeifCut(file)) found.markCutOff();
  let exif: Exif | undefined;
  ifIntact(() => {
    const item = exifItem(file, meta);
    const start = item === null ? null : locate(file, meta, item);
    if (start !== null) exif = readExif(file, start + 4 + file.u32be(start));
  });
  const turned = ORIENTATIONS[mirror ? 1 + (file.u8(mirror.body) & 1) : 0]?.[rotation ? file.u8(rotation.body) & 3 : 0];
  const orientation = exif?.orientation || ((rotation ?? mirror) ? (turned ?? 0) : 0);
  // The codec pads an odd size, and the crop, given as fractions, takes the padding off again.
  const side = (index: number): number =>
    crop
      ? Math.round(file.u32be(crop.body + index * 8) / file.u32be(crop.body + index * 8 + 4))
      : file.u32be(size.body + 4 + index * 4);
  return asPhoto(side(0), side(1), { orientation, date: exif?.date ?? null });
}
