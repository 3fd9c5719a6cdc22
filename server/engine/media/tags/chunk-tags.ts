import { ifIntact, type FileWindow } from '../file-window';
import type { AudioTag } from '@/lib/media/fields';
import { MAX_TAG_BYTES, type Findings } from '../findings';
import { eachChunk, type ByteOrder } from '../structure/chunks';
import { readId3v2 } from './id3v2';

// prettier-ignore
const FIELD_BY_CHUNK = new Map<string, AudioTag>([
  ['INAM', 'title'], ['NAME', 'title'],
  ['IART', 'artist'], ['AUTH', 'artist'],
  ['IPRD', 'album'],
  ['IGNR', 'genre'],
  ['IMUS', 'composer'],
  ['ICRD', 'year'],
  ['ITRK', 'track'], ['IPRT', 'track'], ['TRCK', 'track'],
]);

/** The tags of a WAV, AVI or AIFF file: an ID3 chunk wins over the plain text chunks, wherever each lies. */
export class ChunkTags {
  private readonly texts = new Map<AudioTag, Buffer>();

  constructor(
    private readonly file: FileWindow,
    private readonly found: Findings,
    private readonly order: ByteOrder,
  ) {}

  visit(id: string, body: number, size: number): void {
    const { file } = this;
    if (id === 'id3 ' || id === 'ID3 ') ifIntact(() => readId3v2(file, body, this.found));
    else if (id === 'LIST' && file.has(body, 'INFO')) {
      eachChunk(file, body + 4, body + size, this.order, (...chunk) => this.keepText(...chunk));
    } else this.keepText(id, body, size);
  }

  /** These chunks name no encoding: Windows writes its code page, and FFmpeg UTF-8. */
  finish(): void {
    for (const [field, text] of this.texts) this.found.offerUnmarked(field, text, MAX_TAG_BYTES);
  }

  private keepText(id: string, body: number, size: number): void {
    const field = FIELD_BY_CHUNK.get(id);
    if (!field || this.texts.has(field) || body + size > this.file.size) return;
    this.texts.set(field, this.file.bytes(body, Math.min(size, MAX_TAG_BYTES)));
  }
}
