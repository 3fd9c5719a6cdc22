import { ifIntact, type FileWindow } from '../file-window';
import type { AudioTag } from '@/lib/media/fields';
import { MAX_TAG_BYTES, type Findings } from '../findings';
import { fieldNamed } from './field-names';
import { genreName } from './genres';
import { fromSyncsafe, readId3v2 } from './id3v2';

const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;
const MAX_APE_ITEMS = 1024;

function readId3v1(tag: Buffer, found: Findings): void {
  const offer = (field: AudioTag, start: number, length: number): void => {
    const text = tag.subarray(start, start + length);
    // What follows a NUL is left over from an older value.
    found.offerUnmarked(field, text.includes(0) ? text.subarray(0, text.indexOf(0)) : text, length);
  };
  offer('title', 3, 30);
  offer('artist', 33, 30);
  offer('album', 63, 30);
  offer('year', 93, 4);
  if (tag[125] === 0) found.offer('track', String(tag[126]));
  // Genre 0 is Blues, but not in a tag that is all zeros.
  const genre = tag.subarray(3).some((byte) => byte !== 0) ? genreName(tag[127] ?? 255) : '';
  found.offerUnmarked('genre', Buffer.from(genre), Infinity);
}

function readApeItems(file: FileWindow, start: number, end: number, found: Findings): void {
  for (let at = start, count = 0; at + 10 < end && count < MAX_APE_ITEMS; count++) {
    const length = file.u32le(at);
    const isText = (file.u32le(at + 4) & 6) === 0;
    const name = file.text(at + 8, Math.min(256, end - at - 8), 'latin1').split('\0', 1)[0] ?? '';
    const value = at + 9 + name.length;
    const field = fieldNamed(name);
    at = value + length;
    if (field && isText && at <= end) found.offer(field, file.text(value, Math.min(length, MAX_TAG_BYTES), 'utf8'));
  }
}

/** Reads the tag that ends at `end`, and returns its length: 0 if there is none. */
function readTagBefore(file: FileWindow, end: number, found: Findings): number {
  const footer = end - APE_FOOTER_BYTES;
  if (file.has(footer, 'APETAGEX')) {
    const length = file.u32le(footer + 12);
    const hasHeader = file.u32le(footer + 20) >>> 31 === 1;
    ifIntact(() => readApeItems(file, end - length, footer, found));
    return length + (hasHeader ? APE_FOOTER_BYTES : 0);
  }
  if (end >= 15 && file.has(end - 9, 'LYRICS200')) return Number(file.text(end - 15, 6, 'latin1')) + 15;
  if (!file.has(end - 10, '3DI')) return 0;
  const length = fromSyncsafe(file.u32be(end - 4)) + 20;
  ifIntact(() => readId3v2(file, end - length, found));
  return length;
}

/** Reads the tags after the audio, and returns where the audio ends. ID3v1 goes last, as the others are Unicode. */
export function readTrailingTags(file: FileWindow, audioStart: number, found: Findings): number {
  const id3v1 = file.size - ID3V1_BYTES;
  const hasId3v1 = id3v1 >= audioStart && file.has(id3v1, 'TAG') && !file.has(id3v1 - 3, 'APETAGEX');
  const id3v1Tag = hasId3v1 ? file.bytes(id3v1, ID3V1_BYTES) : null;
  let end = hasId3v1 ? id3v1 : file.size;
  for (let count = 0; count < 3; count++) {
    const length = readTagBefore(file, end, found);
    if (!(Number.isInteger(length) && length > 0 && end - length >= audioStart)) break;
    end -= length;
  }
  if (id3v1Tag) readId3v1(id3v1Tag, found);
  return end;
}
