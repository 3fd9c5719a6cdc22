import { closeSync, constants, fstatSync, lstatSync, openSync, readSync, readdirSync, type Dirent } from 'node:fs';
import { WINDOW_BYTES } from '../media/file-window';
import type { ByteSource } from '../media/types';
import { escapedBytes, rawName, type RawName, type RawPath } from './raw-names';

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

/** All that a sync does to a mediastore. Nothing here can write, and each call throws the system's own error. */
export interface FileSystem {
  list(folder: RawPath): Entry[];
  stat(path: RawPath): FileStat;
  open(path: RawPath): OpenFile;
}

/** The name may have become a link or a pipe since it was listed. */
const READ_ONLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export function systemPath(mountpath: string, path: RawPath): string | Buffer {
  const bytes = escapedBytes(path);
  return bytes ? Buffer.concat([Buffer.from(mountpath), bytes]) : mountpath + path;
}

export function entryType(entry: Dirent<string | Buffer>): Entry['type'] {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'special';
}

/** More than most files need. */
const KEPT_BUFFERS = 16;

/** One file may be open at a time, since each reads into the buffers of the last. */
export function realFileSystem(mountpath: string): FileSystem {
  const kept = Array.from({ length: KEPT_BUFFERS }, () => Buffer.alloc(WINDOW_BYTES));
  return {
    list(folder) {
      const path = systemPath(mountpath, folder);
      const entries = readdirSync(path, { withFileTypes: true });
      // Names as bytes are slow, and needed only where decoding lost something.
      if (!entries.some(({ name }) => name.includes('\ufffd'))) {
        return entries.map((entry) => ({ raw: entry.name, type: entryType(entry) }));
      }
      const exact = readdirSync(path, { withFileTypes: true, encoding: 'buffer' });
      return exact.map((entry) => ({ raw: rawName(entry.name), type: entryType(entry) }));
    },

    stat(path) {
      const { size, mtimeMs } = lstatSync(systemPath(mountpath, path));
      return { size, modified: Math.round(mtimeMs) };
    },

    open(path) {
      const fd = openSync(systemPath(mountpath, path), READ_ONLY);
      try {
        const stats = fstatSync(fd);
        if (!stats.isFile()) throw Object.assign(new Error('it is no longer a regular file'), { code: 'EFTYPE' });
        let used = 0;
        return {
          size: stats.size,
          read: (position, length) =>
            readAt(fd, position, (length === WINDOW_BYTES ? kept[used++] : undefined) ?? Buffer.allocUnsafe(length)),
          close: () => closeSync(fd),
        };
      } catch (error) {
        closeSync(fd);
        throw error;
      }
    },
  };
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
