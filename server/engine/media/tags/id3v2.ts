import { decodeText } from '@/server/text/decode';
import { Damage, FileWindow, ifIntact, memorySource } from '../file-window';
import type { AudioTag } from '@/lib/media/fields';
import { MAX_TAG_BYTES, type Findings } from '../findings';
import { id3Genre } from './genres';

const HEADER_BYTES = 10;
const UNSYNCHRONISED = 0x80;
const EXTENDED_HEADER = 0x40;
const FOOTER = 0x10;
const LATIN1 = 0;
/** A tag that is unsynchronised as a whole cannot be stepped through. Its text nearly always precedes its cover. */
const UNSYNCHRONISED_READS = [8 * 1024, 8 * 1024 * 1024];
const PADDING_BYTES = 6 * 1024;
const FIRST_FRAME_BYTES = 512;
const MAX_FRAMES = 4096;

// prettier-ignore
const FIELD_BY_FRAME = new Map<string, AudioTag>([
  ['TIT2', 'title'], ['TT2', 'title'],
  ['TPE1', 'artist'], ['TP1', 'artist'],
  ['TPE2', 'albumArtist'], ['TP2', 'albumArtist'],
  ['TALB', 'album'], ['TAL', 'album'],
  ['TCON', 'genre'], ['TCO', 'genre'],
  ['TCOM', 'composer'], ['TCM', 'composer'],
  ['TDRC', 'year'], ['TYER', 'year'], ['TYE', 'year'],
  ['TRCK', 'track'], ['TRK', 'track'],
  ['TPOS', 'disc'], ['TPA', 'disc'],
]);

/** Seven bits of each byte count. */
export function fromSyncsafe(value: number): number {
  return ((value & 0x7f000000) >> 3) | ((value & 0x7f0000) >> 2) | ((value & 0x7f00) >> 1) | (value & 0x7f);
}

/** Drops the zero that was put after each FF. */
function resynchronise(bytes: Buffer): Buffer {
  const result = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== 0 || bytes[at - 1] !== 0xff) result[length++] = bytes[at] ?? 0;
  }
  return result.subarray(0, length);
}

function unicodeText(file: FileWindow, start: number, length: number): string {
  const encoding = file.u8(start);
  if (encoding === 3) return file.text(start + 1, length - 1, 'utf8');
  if (encoding > 3 || length < 3) return '';
  const mark = file.u16be(start + 1);
  const from = start + (mark === 0xfeff || mark === 0xfffe ? 3 : 1);
  if (mark === 0xfeff || (encoding === 2 && mark !== 0xfffe)) {
    return decodeText(file.bytes(from, start + length - from), 'utf-16be');
  }
  return file.text(from, start + length - from, 'utf16le');
}

function readText(file: FileWindow, start: number, length: number, field: AudioTag, found: Findings): void {
  const convert = field === 'genre' ? id3Genre : undefined;
  if (file.u8(start) === LATIN1) {
    found.offerUnmarked(field, file.bytes(start + 1, length - 1), MAX_TAG_BYTES - 1, convert);
  } else {
    const text = unicodeText(file, start, length);
    found.offer(field, convert?.(text) ?? text);
  }
}

/** The content of a frame that is grouped, unsynchronised or compressed; empty if it is encrypted or broken. */
function unpackFrame(stored: Buffer, version: number, flags: number): Buffer {
  const [grouped, compressed, encrypted, withLength] = version === 4 ? [0x40, 8, 4, 1] : [0x20, 0x80, 0x40, 0x80];
  const plain = version === 4 && flags & 2 ? resynchronise(stored) : stored;
  const body = plain.subarray((flags & grouped ? 1 : 0) + (flags & withLength ? 4 : 0));
  if (flags & encrypted) return Buffer.alloc(0);
  if (!(flags & compressed)) return body;
  try {
    return process.getBuiltinModule('node:zlib').inflateSync(body, { maxOutputLength: MAX_TAG_BYTES });
  } catch {
    return Buffer.alloc(0);
  }
}

function isFrameBoundary(file: FileWindow, position: number, end: number): boolean {
  return position + 4 > end ? position <= end : /^([A-Z][A-Z0-9]{2}[A-Z0-9\0]|\0{4})$/.test(file.id(position));
}

/** Version 2.4 asks for syncsafe sizes, but old iTunes wrote plain ones. Where the next frame lies tells which. */
function frameSize24(file: FileWindow, frame: number, end: number): number {
  const plain = file.u32be(frame + 4);
  const syncsafe = fromSyncsafe(plain);
  if (plain & 0x80808080) return plain;
  if (plain === syncsafe || isFrameBoundary(file, frame + HEADER_BYTES + syncsafe, end)) return syncsafe;
  return isFrameBoundary(file, frame + HEADER_BYTES + plain, end) ? plain : syncsafe;
}

function readFrames(
  file: FileWindow,
  start: number,
  end: number,
  version: number,
  tagFlags: number,
  found: Findings,
): void {
  const headerBytes = version === 2 ? 6 : HEADER_BYTES;
  let at = start;
  // Some writers set the flag and write no extended header.
  if (tagFlags & EXTENDED_HEADER && file.u8(at) === 0) {
    at += version === 4 ? fromSyncsafe(file.u32be(at)) : file.u32be(at) + 4;
  }
  for (let count = 0; count < MAX_FRAMES && at + headerBytes <= end; count++) {
    // After a cover, one read takes the padding and the first frame of the audio.
    if (end - at < PADDING_BYTES) file.readAhead(at, 1, end - at + FIRST_FRAME_BYTES);
    if (file.u8(at) === 0) break;
    // iTunes has written the three letters of version 2.2, and a NUL, into later versions.
    const field = FIELD_BY_FRAME.get(
      version === 2 || file.u8(at + 3) <= 0x20 ? file.text(at, 3, 'latin1') : file.id(at),
    );
    let flags = version === 2 ? 0 : file.u8(at + 9);
    if (version === 4 && tagFlags & UNSYNCHRONISED) flags |= 2;
    const size = version === 2 ? file.uint(at + 3, 3) : version === 3 ? file.u32be(at + 4) : frameSize24(file, at, end);
    const body = at + headerBytes;
    at = body + size;
    if (field === undefined || size < 2 || at > end) continue;

    const length = Math.min(size, MAX_TAG_BYTES);
    if (flags === 0) readText(file, body, length, field, found);
    else {
      const frame = new FileWindow(memorySource(unpackFrame(file.bytes(body, length), version, flags)));
      if (frame.size > 1) readText(frame, 0, frame.size, field, found);
    }
  }
}

/** Reads the ID3v2 tag at `start`, and returns where it ends: `start` itself if there is none. */
export function readId3v2(file: FileWindow, start: number, found: Findings): number {
  if (!file.has(start, 'ID3')) return start;
  const version = file.u8(start + 3);
  const flags = file.u8(start + 5);
  const size = fromSyncsafe(file.u32be(start + 6));
  const body = start + HEADER_BYTES;
  if (body + size > file.size) {
    if (version >= 2 && version <= 4) ifIntact(() => readFrames(file, body, file.size, version, flags, found));
    const claimed = size.toLocaleString('en-US');
    throw new Damage(`Its ID3 tag claims ${claimed} bytes, more than the file has: it is cut off or corrupt.`);
  }
  if (version < 2 || version > 4) return body + size;

  if (version === 4 || !(flags & UNSYNCHRONISED)) {
    ifIntact(() => readFrames(file, body, body + size, version, flags, found));
  } else {
    for (const length of UNSYNCHRONISED_READS) {
      const tag = new FileWindow(memorySource(resynchronise(file.bytes(body, Math.min(size, length)))));
      ifIntact(() => readFrames(tag, 0, tag.size, version, flags, found));
      if (size <= length || found.hasMainTags) break;
    }
  }
  return body + size + (version === 4 && flags & FOOTER ? HEADER_BYTES : 0);
}
