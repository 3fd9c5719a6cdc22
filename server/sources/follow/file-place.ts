// Knows a log by its content, since names move when it is rotated and an inode stays when it is cut.
import type { BigIntStats } from 'node:fs';
import { open, readdir, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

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
}

export function startOf(stats: BigIntStats): FilePlace {
  return { inode: String(stats.ino), offset: 0, modifiedMs: Number(stats.mtimeMs), head: '', tail: '' };
}

export function advance(place: FilePlace, chunk: Buffer, stats: BigIntStats): FilePlace {
  const head = place.head + chunk.toString('latin1', 0, SAMPLE_BYTES - place.head.length);
  const tail = (place.tail + chunk.subarray(-SAMPLE_BYTES).toString('latin1')).slice(-SAMPLE_BYTES);
  return { ...startOf(stats), offset: place.offset + chunk.length, head, tail };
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

/**
 * Where the unread lines of a log went when it was rotated: first the file that was being read, under its new name
 * or as a copy, then the numbered or dated files that were rotated after it, oldest first.
 */
export async function rotatedFiles(path: string, place: FilePlace): Promise<string[]> {
  const [dir, base] = [dirname(path), basename(path)];
  const files: { path: string; renamed: boolean; numbered: boolean; modified: bigint }[] = [];
  for (const name of await readdir(dir).catch(() => [])) {
    const stats = name === base ? null : await stat(join(dir, name), { bigint: true }).catch(() => null);
    // A file from before the last read is an earlier log, however alike its lines are.
    if (!stats?.isFile() || stats.mtimeMs < place.modifiedMs) continue;
    const renamed = String(stats.ino) === place.inode;
    const numbered = name.startsWith(base) && /^[._-](\d[\d._-]*|old|bak)$/.test(name.slice(base.length));
    if (renamed || numbered) files.push({ path: join(dir, name), renamed, numbered, modified: stats.mtimeNs });
  }
  files.sort((a, b) => Number(a.modified - b.modified) || byRotation(a.path, b.path));
  const renamed = files.filter((file) => file.renamed);
  // Any file holds the nothing that has been read of an empty one.
  for (const first of place.offset === 0 ? renamed : [...renamed, ...files]) {
    if (!(await fileHolds(first.path, place))) continue;
    const later = files.slice(files.indexOf(first) + 1).filter((file) => file.numbered);
    return [first, ...later].map((file) => file.path);
  }
  return [];
}

/** For files of one tick of the clock. A higher number is older, and a higher date newer. */
function byRotation(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => /\.(\d{1,3})$/.exec(path)?.[1]);
  return first && second ? Number(second) - Number(first) : a.localeCompare(b);
}

async function fileHolds(path: string, place: FilePlace): Promise<boolean> {
  const file = await open(path).catch(() => null);
  try {
    return file !== null && (await holds(file, place));
  } finally {
    await file?.close();
  }
}
