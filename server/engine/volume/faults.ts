import type { Faults } from '@/lib/events/types';
import type { FileSystem } from './file-system';
import { pathText, type RawPath } from './raw-names';

export interface FaultSource {
  /** The faults now in force. It blocks while the sync is paused, and first for the latency if `slow`. */
  before(slow: boolean): Faults;
}

function systemError(code: string, path: RawPath): Error {
  return Object.assign(new Error(`${code}: ${path}`), { code });
}

/** The same file system, failing and dawdling as a real one would. The engine cannot tell the difference. */
export function withFaults(fs: FileSystem, source: FaultSource, fallbackEncoding: string): FileSystem {
  function guard(path: RawPath, access: 'list' | 'open' | 'stat' | 'read'): void {
    const { pulled, unreadable } = source.before(access === 'list' || access === 'open');
    if (pulled) throw systemError('ENODEV', path);
    if (unreadable.length === 0) return;
    const text = pathText(path, fallbackEncoding);
    for (const denied of unreadable) {
      const name = denied.replace(/\/$/, '');
      // As with real permissions, an unreadable file still has a size and a time.
      if (text.startsWith(`${name}/`) || (text === name && access !== 'stat')) throw systemError('EACCES', path);
    }
  }

  return {
    list(folder) {
      guard(folder, 'list');
      return fs.list(folder);
    },
    stat(path) {
      guard(path, 'stat');
      return fs.stat(path);
    },
    open(path) {
      guard(path, 'open');
      const file = fs.open(path);
      return {
        size: file.size,
        close: () => file.close(),
        read(position, length) {
          guard(path, 'read');
          return file.read(position, length);
        },
      };
    },
  };
}
