import { closeSync, constants, fstatSync, lstatSync, openSync, opendirSync, readSync, readdirSync } from 'node:fs';
import type { Dirent, Stats } from 'node:fs';
import type { Faults } from '@/lib/events/types';
import type { Settings } from '../../settings/settings';
import { errorCode } from '../../system-error';
import { WINDOW_BYTES } from '../media/file-window';
import type { ByteSource } from '../media/types';
import { ColdReads } from './cold-reads';
import { escapedBytes, pathText, rawName, type RawName, type RawPath } from './raw-names';

export interface Entry {
  raw: RawName;
  type: 'file' | 'folder' | 'link' | 'special';
}

export interface FileStat {
  size: number;
  /** Whole milliseconds since the epoch. */
  modified: number;
}

export interface OpenFile extends ByteSource {
  close(): void;
}

/** The name may have become a link or a pipe since it was listed. */
const READ_ONLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
/** More than most files need. */
const KEPT_BUFFERS = 16;

export function systemPath(mountpath: string, path: RawPath): string | Buffer {
  const bytes = escapedBytes(path);
  return bytes ? Buffer.concat([Buffer.from(mountpath), bytes]) : mountpath + path;
}

/** Windows lists every reparse point as a link, mounted volumes and cloud files too: only `lstat` tells a real one. */
export function entryType(entry: Dirent<string | Buffer> | Stats): Entry['type'] {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'special';
}

/**
 * All that a sync does to a mediastore. Nothing here can write, and each call throws the system's own error, or the one
 * that an injected fault stands for. One file may be open at a time, since each reads into the buffers of the last.
 */
export class FileSystem {
  /** Rises by the time of each call. */
  spentMs = 0;
  private readonly kept = Array.from({ length: KEPT_BUFFERS }, () => Buffer.alloc(WINDOW_BYTES));
  private readonly cold = new ColdReads();

  /** `onStat` is called as each `stat` returns, of which a listing may take many. */
  constructor(
    private readonly mount: { mountpath: string; faults: Faults; settings: Settings },
    private readonly onStat: () => void,
  ) {}

  /** In no particular order, and no more than `most`. */
  list(folder: RawPath, most: number): Entry[] {
    const path = this.reach(folder, true);
    return this.timed(() => {
      const entries = listAsText(path, most) ?? listAsBytes(path).slice(0, most);
      for (const entry of entries) if (entry.type === 'link') entry.type = this.typeOfLink(folder + entry.raw);
      return entries;
    });
  }

  stat(path: RawPath): FileStat {
    const { size, mtimeMs } = this.timed(() => lstatSync(this.reach(path, false)));
    this.onStat();
    return { size, modified: Math.round(mtimeMs) };
  }

  /** Null if it is not there, or cannot be read. */
  find(path: RawPath): FileStat | null {
    try {
      return this.stat(path);
    } catch {
      return null;
    }
  }

  open(path: RawPath, mustReachMedium = false): OpenFile {
    const place = this.reach(path, true);
    const direct = this.timed(() => this.cold.open(place, READ_ONLY, mustReachMedium));
    const fd = direct?.fd ?? this.timed(() => openSync(place, READ_ONLY));
    try {
      const stats = this.timed(() => fstatSync(fd));
      if (!stats.isFile()) throw Object.assign(new Error('it is no longer a regular file'), { code: 'EFTYPE' });
      let used = 0;
      return {
        size: stats.size,
        read: (position, length) => {
          if (direct) return this.timed(() => direct.read(position, length));
          const bytes = (length === WINDOW_BYTES ? this.kept[used++] : undefined) ?? Buffer.allocUnsafe(length);
          return this.timed(() => readAt(fd, position, bytes));
        },
        close: () => this.timed(() => closeSync(fd)),
      };
    } catch (error) {
      closeSync(fd);
      throw error;
    }
  }

  /** Returns once the medium itself has answered, if only with an error. */
  touch(path: RawPath): void {
    try {
      const file = this.open(path, true);
      try {
        file.read(0, 1);
      } finally {
        file.close();
      }
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
    }
  }

  private typeOfLink(path: RawPath): Entry['type'] {
    const stats = lstatSync(systemPath(this.mount.mountpath, path), { throwIfNoEntry: false });
    return stats ? entryType(stats) : 'link';
  }

  /** As with real permissions, a file that a fault makes unreadable still has a size and a time. */
  private reach(path: RawPath, isOpened: boolean): string | Buffer {
    const { mountpath, faults, settings } = this.mount;
    for (const denied of faults.unreadable) {
      const [text, name] = [pathText(path, settings.fallbackEncoding), denied.replace(/\/$/, '')];
      if (text.startsWith(`${name}/`) || (text === name && isOpened)) {
        throw Object.assign(new Error(`EACCES: ${path}`), { code: 'EACCES' });
      }
    }
    return systemPath(mountpath, path);
  }

  private timed<T>(call: () => T): T {
    const start = performance.now();
    try {
      return call();
    } finally {
      this.spentMs += performance.now() - start;
    }
  }
}

/** Null if decoding lost something. Names as bytes are slow, and needed only then. */
function listAsText(path: string | Buffer, most: number): Entry[] | null {
  try {
    const entries = most === Infinity ? readdirSync(path, { withFileTypes: true }) : firstEntries(path, most);
    if (entries.some(({ name }) => name.includes('\ufffd'))) return null;
    return entries.map((entry) => ({ raw: entry.name, type: entryType(entry) }));
  } catch (error) {
    // Where a file system lists no types, Node looks each one up by the decoded name.
    if (errorCode(error) === 'ENOENT' || typeof path !== 'string') return null;
    throw error;
  }
}

function listAsBytes(path: string | Buffer): Entry[] {
  const entries = readdirSync(path, { withFileTypes: true, encoding: 'buffer' });
  return entries.map((entry) => ({ raw: rawName(entry.name), type: entryType(entry) }));
}

function firstEntries(path: string | Buffer, most: number): Dirent[] {
  const folder = opendirSync(path);
  try {
    const entries: Dirent[] = [];
    for (let entry; entries.length < most && (entry = folder.readSync());) entries.push(entry);
    return entries;
  } finally {
    folder.closeSync();
  }
}

function readAt(fd: number, position: number, bytes: Buffer): Buffer {
  const { length } = bytes;
  let filled = 0;
  while (filled < length) {
    const read = readSync(fd, bytes, filled, length - filled, position + filled);
    if (read === 0) return bytes.subarray(0, filled);
    filled += read;
  }
  return bytes;
}
