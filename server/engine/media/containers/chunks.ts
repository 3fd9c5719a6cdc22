import { isUtf8 } from 'node:buffer';
import { decodeText } from '@/server/text/decode';
import { ifIntact, type FileWindow } from '../file-window';
import { MAX_TAG_BYTES, type Findings, type TagField } from '../findings';
import { readId3v2 } from '../tags/id3v2';

const MAX_CHUNKS = 4096;

// prettier-ignore
const FIELD_BY_CHUNK = new Map<string, TagField>([
  ['INAM', 'title'], ['NAME', 'title'],
  ['IART', 'artist'], ['AUTH', 'artist'],
  ['IPRD', 'album'],
  ['IGNR', 'genre'],
  ['ICRD', 'year'],
  ['ITRK', 'track'], ['IPRT', 'track'], ['TRCK', 'track'],
]);

/** Visits the chunks of RIFF (little-endian) or AIFF. The visitor may return a truer size than the header's. */
export function eachChunk(
  file: FileWindow,
  start: number,
  end: number,
  order: 'le' | 'be',
  visit: (id: string, body: number, size: number) => number | void,
): void {
  const limit = Math.min(end, file.size);
  for (let at = start, count = 0; at + 8 <= limit && count < MAX_CHUNKS; count++) {
    file.countPart();
    const stated = order === 'le' ? file.u32le(at + 4) : file.u32be(at + 4);
    const size = visit(file.id(at), at + 8, stated) ?? stated;
    at += 8 + size;
    // An odd chunk is followed by a zero, which some writers leave out.
    if (size % 2 === 1 && at < limit && (file.u8(at) <= 0x20 || file.u8(at) > 0x7e)) at++;
  }
}

/** The tags of a WAV, AVI or AIFF file: an ID3 chunk wins over the plain text chunks, wherever each lies. */
export class ChunkTags {
  private readonly texts = new Map<TagField, Buffer>();

  constructor(
    private readonly file: FileWindow,
    private readonly found: Findings,
  ) {}

  visit(id: string, body: number, size: number): void {
    const { file } = this;
    if (id === 'id3 ' || id === 'ID3 ') ifIntact(() => readId3v2(file, body, this.found));
    else if (id === 'LIST' && file.has(body, 'INFO')) {
      eachChunk(file, body + 4, body + size, 'le', (...chunk) => this.keepText(...chunk));
    } else this.keepText(id, body, size);
  }

  /** These chunks name no encoding. Windows writes its code page and FFmpeg UTF-8, so they are judged as one text. */
  finish(): void {
    const encoding = [...this.texts.values()].every((text) => isUtf8(text)) ? 'utf-8' : this.found.fallbackEncoding;
    for (const [field, text] of this.texts) this.found.offer(field, decodeText(text, encoding));
  }

  private keepText(id: string, body: number, size: number): void {
    const field = FIELD_BY_CHUNK.get(id);
    if (!field || this.texts.has(field) || body + size > this.file.size) return;
    this.texts.set(field, this.file.bytes(body, Math.min(size, MAX_TAG_BYTES)));
  }
}
