// Finds where a log's unread lines are, while a rotation may be moving them.
import { constants, type BigIntStats } from 'node:fs';
import { open, readdir, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '../../system-error';
import { CHUNK_BYTES } from '../capture/limits';
import { holds, readAt, type FilePlace } from './file-place';

/** Without these, a named pipe would hold a thread until it had a writer, and a serial port could take the terminal. */
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
const MAX_TRIES = 20;

export interface OpenLog {
  /** What is at the path, and its first chunk. */
  file: FileHandle;
  stats: BigIntStats;
  head: Buffer;
  /** It is the file that was being read, or a longer copy of it. */
  continues: boolean;
  /** The file that was being read, renamed or copied, and then those that were rotated after it, oldest first. */
  rotated: FileHandle[];
}

interface Sibling {
  path: string;
  inode: bigint;
  modified: bigint;
  renamed: boolean;
  numbered: boolean;
}

/** Opens the files as they stood at one moment: if a name has moved meanwhile, it starts again. */
export async function openLog(path: string, place: FilePlace | null): Promise<OpenLog> {
  for (let tries = 1; ; tries += 1) {
    const handles: FileHandle[] = [];
    const openOne = async (name: string): Promise<FileHandle> => {
      const file = await open(name, OPEN_FLAGS);
      handles.push(file);
      return file;
    };
    let kept: FileHandle[] = [];
    try {
      const before = await siblings(path, place);
      const log = await openAll(path, place, before, openOne);
      if (tries === MAX_TRIES || sameFiles(before, await siblings(path, place))) {
        kept = [log.file, ...log.rotated];
        return log;
      }
    } catch (error) {
      if (errorCode(error) !== 'ENOENT' || tries === MAX_TRIES) throw error;
    } finally {
      await Promise.all(handles.filter((file) => !kept.includes(file)).map((file) => file.close()));
    }
  }
}

async function openAll(
  path: string,
  place: FilePlace | null,
  files: Sibling[],
  openOne: (path: string) => Promise<FileHandle>,
): Promise<OpenLog> {
  const file = await openOne(path);
  const stats = await file.stat({ bigint: true });
  const head = stats.isFile() ? await readAt(file, 0, CHUNK_BYTES) : Buffer.alloc(0);
  const log: OpenLog = { file, stats, head, continues: false, rotated: [] };
  if (!place || !stats.isFile()) return log;
  if (place.offset === 0) {
    // Nothing has been read to know the file by, so all that was rotated since it was seen empty is new.
    const isNew = ({ modified }: Sibling): boolean => modified / 1_000_000n > place.modifiedMs;
    for (const one of files) if (one.renamed || isNew(one)) log.rotated.push(await openOne(one.path));
    return log;
  }
  const isAlike = !place.left && (await holds(file, place));
  if (isAlike && String(stats.ino) === place.inode) return { ...log, continues: true };

  const renamed = files.filter((one) => one.renamed);
  for (const first of isAlike ? renamed : [...renamed, ...files]) {
    const old = await openOne(first.path);
    if (!(await holds(old, place))) continue;
    log.rotated.push(old);
    for (const later of files.slice(files.indexOf(first) + 1)) {
      if (later.numbered) log.rotated.push(await openOne(later.path));
    }
    return log;
  }
  return { ...log, continues: isAlike };
}

/** The files beside the log that it may have been rotated to since it was last read, oldest first. */
async function siblings(path: string, place: FilePlace | null): Promise<Sibling[]> {
  if (!place) return [];
  const [dir, base] = [dirname(path), basename(path)];
  const names = (await readdir(dir).catch(() => [])).filter((name) => name !== base);
  const found = await Promise.all(
    names.map(async (name): Promise<Sibling[]> => {
      const stats = await stat(join(dir, name), { bigint: true }).catch(() => null);
      // A file from before the last read is an earlier log, however alike its lines are.
      if (!stats?.isFile() || stats.mtimeMs < place.modifiedMs) return [];
      const renamed = String(stats.ino) === place.inode;
      const numbered = name.startsWith(base) && /^[._-](\d[\d._-]*|old|bak)$/.test(name.slice(base.length));
      const sibling = { path: join(dir, name), inode: stats.ino, modified: stats.mtimeNs, renamed, numbered };
      return renamed || numbered ? [sibling] : [];
    }),
  );
  return found.flat().sort((a, b) => Number(a.modified - b.modified) || byRotation(a.path, b.path));
}

/** For files of one tick of the clock. A higher number is older, and a higher date newer. */
function byRotation(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => /\.(\d{1,3})$/.exec(path)?.[1]);
  return first && second ? Number(second) - Number(first) : a.localeCompare(b);
}

function sameFiles(a: Sibling[], b: Sibling[]): boolean {
  return a.length === b.length && a.every(({ path, inode }, at) => path === b[at]?.path && inode === b[at].inode);
}
