import type { FileWindow } from '../file-window';

export type ByteOrder = 'le' | 'be';

const MAX_CHUNKS = 4096;
const CHUNK_ID = /^[A-Za-z_][\w ]{3}$/;
/** What writers that cannot go back put for a size: all ones, or for SoX and arecord about 2 GB. */
const PLACEHOLDER_SIZES = [0xffffffff, 0x80000000, 0x7fffffff];
const SOX_PLACEHOLDERS = [0x7ffff000, 0x7f000008];

export function isPlaceholderSize(size: number): boolean {
  // SoX rounds its own down to a whole number of samples.
  return PLACEHOLDER_SIZES.includes(size) || SOX_PLACEHOLDERS.some((top) => size <= top && size > top - 64);
}

export function isChunkId(id: string): boolean {
  return CHUNK_ID.test(id);
}

/**
 * Visits the chunks of RIFF or AIFF. The visitor may return a truer size than the header's.
 * Returns the position of a chunk that runs past the end of the file, or else Infinity.
 */
export function eachChunk(
  file: FileWindow,
  start: number,
  end: number,
  order: ByteOrder,
  visit: (id: string, body: number, size: number) => number | void,
): number {
  const limit = Math.min(end, file.size);
  for (let at = start, count = 0; at + 8 <= limit && count < MAX_CHUNKS; count++) {
    file.countPart();
    const stated = order === 'le' ? file.u32le(at + 4) : file.u32be(at + 4);
    const id = file.id(at);
    const size = visit(id, at + 8, stated) ?? stated;
    // A size may count a padding byte that was not written.
    if (at + 7 + size > file.size && isChunkId(id) && !isPlaceholderSize(size)) return at;
    at += 8 + size;
    // An odd chunk is followed by a zero, which some writers leave out.
    if (size % 2 === 1 && at < limit && (file.u8(at) <= 0x20 || file.u8(at) > 0x7e)) at++;
  }
  return Infinity;
}
