import { Database } from './driver';
import { isBusy } from './open';

export interface FileLock {
  release(): void;
}

/**
 * Takes an exclusive lock on an empty file, or returns null if it is taken. Node has no file locks, and SQLite's
 * end with their process, however it dies.
 */
export function tryLock(path: string): FileLock | null {
  const db = new Database(path, { timeout: 0 });
  try {
    db.pragma('journal_mode = MEMORY');
    db.exec('BEGIN EXCLUSIVE');
    return { release: () => void db.close() };
  } catch (error) {
    db.close();
    if (isBusy(error)) return null;
    throw error;
  }
}
