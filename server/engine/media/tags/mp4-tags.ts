import { isUtf8 } from 'node:buffer';
import { decodeText } from '@/server/text/decode';
import { boxAt, child, children, type Box } from '../structure/boxes';
import type { FileWindow } from '../file-window';
import type { AudioTag } from '@/lib/media/fields';
import { MAX_TAG_BYTES, type Findings } from '../findings';
import { fieldNamed } from './field-names';
import { genreName } from './genres';

const FIELD_BY_ITEM = new Map<string, AudioTag>([
  ['©nam', 'title'],
  ['©art', 'artist'],
  ['aart', 'albumArtist'],
  ['©alb', 'album'],
  ['©gen', 'genre'],
  ['gnre', 'genre'],
  ['©wrt', 'composer'],
  ['©com', 'composer'],
  ['©day', 'year'],
  ['trkn', 'track'],
  ['disk', 'disc'],
]);
const FIELD_BY_3GP_BOX = new Map<string, AudioTag>([
  ['titl', 'title'],
  ['perf', 'artist'],
  ['auth', 'artist'],
  ['albm', 'album'],
  ['gnre', 'genre'],
]);
const UTF8 = 1;
const UTF16 = 2;
/** QuickTime's language codes below this are those of the classic Mac OS, and so is their text. */
const FIRST_ISO_LANGUAGE = 0x400;

function valueBytes(file: FileWindow, start: number, end: number): Buffer {
  return file.bytes(start, Math.max(0, Math.min(end - start, MAX_TAG_BYTES)));
}

function itemText(file: FileWindow, item: Box): string {
  const data = child(file, item, 'data');
  if (!data || data.end - data.body <= 8) return '';
  const dataType = file.u32be(data.body) & 0xffffff;
  const value = data.body + 8;
  if (dataType === UTF16) return decodeText(valueBytes(file, value, data.end), 'utf-16be');
  if (dataType !== UTF8) {
    if (item.type === 'gnre') return genreName(file.u16be(value) - 1);
    if (item.type === 'trkn' || item.type === 'disk') return String(file.u16be(value + 2));
  }
  return file.text(value, Math.min(data.end - value, MAX_TAG_BYTES), 'utf8');
}

/** iTunes items, and QuickTime's, whose names are numbers that point into a list of keys. */
export function readItemList(file: FileWindow, meta: Box, found: Findings): void {
  // MP4 starts this box with a version, and QuickTime does not.
  const offset = file.has(meta.body + 4, 'hdlr') ? 0 : 4;
  const list = child(file, meta, 'ilst', offset);
  if (!list) return;
  let keys: Box[] | undefined;
  for (
    let item = boxAt(file, list.body, list.end);
    item && item.end <= list.end;
    item = boxAt(file, item.end, list.end)
  ) {
    let field = FIELD_BY_ITEM.get(item.type.toLowerCase());
    if (item.type.startsWith('\0')) {
      keys ??= children(file, child(file, meta, 'keys', offset), 8);
      const key = keys[file.u32be(item.body - 4) - 1];
      field = key && fieldNamed(valueBytes(file, key.body, key.end).toString().replace('com.apple.quicktime.', ''));
    }
    if (field) found.offer(field, itemText(file, item));
  }
}

function readQuickTimeText(file: FileWindow, box: Box, field: AudioTag, found: Findings): void {
  if (file.has(box.body + 4, 'data')) return found.offer(field, itemText(file, box));
  const text = valueBytes(file, box.body + 4, Math.min(box.end, box.body + 4 + file.u16be(box.body)));
  const isMacRoman = file.u16be(box.body + 2) < FIRST_ISO_LANGUAGE && !isUtf8(text);
  found.offer(field, decodeText(text, isMacRoman ? 'macintosh' : 'utf-8'));
}

function read3gpText(file: FileWindow, box: Box, field: AudioTag, found: Findings): void {
  const text = valueBytes(file, box.body + 6, box.end);
  found.offer(field, decodeText(text, text[0] === 0xfe ? 'utf-16be' : 'utf-8'));
  // The album's name may be followed by the track's number.
  if (field === 'album' && text.at(-2) === 0 && text[0] !== 0xfe) found.offer('track', String(text.at(-1)));
}

/** The user data box: an item list, then the older forms of QuickTime and 3GP. */
export function readUserData(file: FileWindow, userData: Box, found: Findings): void {
  const boxes = children(file, userData);
  for (const box of boxes) if (box.type === 'meta') readItemList(file, box, found);
  for (const box of boxes) {
    const quickTimeField = box.type.startsWith('©') && FIELD_BY_ITEM.get(box.type.toLowerCase());
    const field3gp = FIELD_BY_3GP_BOX.get(box.type);
    if (quickTimeField) readQuickTimeText(file, box, quickTimeField, found);
    else if (field3gp) read3gpText(file, box, field3gp, found);
    else if (box.type === 'yrrc') found.offer('year', String(file.u16be(box.body + 4)));
  }
}
