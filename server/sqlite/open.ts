import { existsSync, renameSync } from 'node:fs';
import Database from 'better-sqlite3';
import { Refusal } from '../refusal';
import { describeError, errorCode } from '../system-error';

export type Sqlite = Database.Database;

export interface Format {
  name: string;
  applicationId: number;
  /** Step n takes a file from version n to n + 1. A released step is never edited. */
  migrations: readonly string[];
}

/** Opens or creates a database, and brings it to the format's newest version. Any other file is left untouched. */
export function openDatabase(path: string, format: Format, options: { verify: boolean; busyMs: number }): Sqlite {
  const db = new Database(path, { timeout: options.busyMs });
  try {
    const version = checkFormat(db, format);
    if (options.verify && db.pragma('quick_check(1)', { simple: true }) !== 'ok') {
      throw new Database.SqliteError('database disk image is malformed', 'SQLITE_CORRUPT');
    }
    // With WAL, other programs can read during a write. NORMAL survives a kill; a power cut may undo the last commits.
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = NORMAL');
    db.pragma('cache_size = -8000');
    if (version < format.migrations.length) {
      db.transaction(() => {
        for (const step of format.migrations.slice(version)) db.exec(step);
        db.pragma(`application_id = ${format.applicationId}`);
        db.pragma(`user_version = ${format.migrations.length}`);
      }).immediate();
    }
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Returns the file's version, 0 for a new one. */
export function checkFormat(db: Sqlite, format: Format): number {
  const version = Number(db.pragma('user_version', { simple: true }));
  const isEmpty = db.prepare('SELECT 1 FROM sqlite_schema LIMIT 1').get() === undefined;
  if (!isEmpty && db.pragma('application_id', { simple: true }) !== format.applicationId) {
    throw new Refusal('bad-file', `${db.name} is a SQLite database, but not a Syncscope ${format.name}.`);
  }
  if (version > format.migrations.length) {
    const versions = `format ${version}; this one reads up to ${format.migrations.length}`;
    throw new Refusal('bad-file', `${db.name} was written by a newer Syncscope (${versions}). Upgrade to open it.`);
  }
  return isEmpty ? 0 : version;
}

/** Refuses a file that a user named, if it is not of this format. A corrupt one passes, and is set aside when opened. */
export function assertFormat(path: string, format: Format): void {
  let db: Sqlite | undefined;
  try {
    checkFormat((db = new Database(path, { fileMustExist: true, timeout: 0 })), format);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (!isCorrupt(error) && !isBusy(error))
      throw new Refusal('bad-file', `Cannot open ${path}: ${describeError(error)}.`);
  } finally {
    db?.close();
  }
}

export function isCorrupt(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '');
}

export function isBusy(error: unknown): boolean {
  return /^SQLITE_(BUSY|LOCKED)/.test(errorCode(error) ?? '');
}

export function isDiskFull(error: unknown): boolean {
  return /^(SQLITE_(FULL|IOERR_SHMSIZE)|ENOSPC|EDQUOT)$/.test(errorCode(error) ?? '');
}

/** Renames a closed database out of the way, and returns its new path. */
export function setAside(path: string): string {
  const target = `${path}.corrupt-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  for (const suffix of ['-wal', '-shm', '']) {
    if (existsSync(path + suffix)) renameSync(path + suffix, target + suffix);
  }
  return target;
}
