// Knows a log by its content, since names move when it is rotated and an inode stays when it is cut.
import type { BigIntStats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';

const SAMPLE_BYTES = 1024;

/** How far a file has been read. It is stored in the journal, so a field is never renamed. */
export interface FilePlace {
  inode: string;
  offset: number;
  /** When the file had last changed, as of that read. */
  modifiedMs: number;
  /** The first and the last bytes that were read, one in each character. */
  head: string;
  tail: string;
  /** The file was cut or has left its path, so whatever is at the path now is another, however alike. */
  left: boolean;
}

export function startOf(stats: BigIntStats): FilePlace {
  return { inode: String(stats.ino), offset: 0, modifiedMs: Number(stats.mtimeMs), head: '', tail: '', left: false };
}

export function advance(place: FilePlace, chunk: Buffer, stats: BigIntStats): FilePlace {
  const head = place.head + chunk.toString('latin1', 0, SAMPLE_BYTES - place.head.length);
  const tail = (place.tail + chunk.subarray(-SAMPLE_BYTES).toString('latin1')).slice(-SAMPLE_BYTES);
  return { ...startOf(stats), offset: place.offset + chunk.length, head, tail, left: place.left };
}

export function isReadThrough({ size, mtimeMs }: BigIntStats, place: FilePlace | null): boolean {
  return place ? Number(size) === place.offset && Number(mtimeMs) === place.modifiedMs : size === 0n;
}

export async function readAt(file: FileHandle, position: number | null, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** Whether the file begins with what was read up to this place. */
export async function holds(file: FileHandle, { offset, head, tail }: FilePlace): Promise<boolean> {
  const has = async (at: number, bytes: string): Promise<boolean> =>
    (await readAt(file, at, bytes.length)).toString('latin1') === bytes;
  return (await has(0, head)) && has(offset - tail.length, tail);
}
