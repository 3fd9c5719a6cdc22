import {
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdtempSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Database } from './driver';
import { Refusal } from '../refusal';
import { describeError, errorCode } from '../system-error';

export type Sqlite = InstanceType<typeof Database>;

/** The start of a SQLite file. */
const HEADER = { bytes: 100, magic: 'SQLite format 3\0', schemaChangesAt: 40, versionAt: 60, applicationIdAt: 68 };
const PROBE_BYTES = 65_536;

export interface Format {
  name: string;
  applicationId: number;
  /** Step n takes a file from version n to n + 1, by SQL or by code. A released step is never edited. */
  migrations: readonly (string | ((db: Sqlite) => void))[];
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
    if (version < format.migrations.length) migrate(db, format);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function migrate(db: Sqlite, format: Format): void {
  db.transaction(() => {
    // Another connection may have done it while this one waited for the lock.
    for (const step of format.migrations.slice(checkFormat(db, format))) {
      if (typeof step === 'string') db.exec(step);
      else step(db);
    }
    db.pragma(`application_id = ${format.applicationId}`);
    db.pragma(`user_version = ${format.migrations.length}`);
  }).immediate();
}

/** Returns the file's version, 0 for a new one. */
export function checkFormat(db: Sqlite, format: Format, path = db.name): number {
  const version = Number(db.pragma('user_version', { simple: true }));
  const isEmpty = db.prepare('SELECT 1 FROM sqlite_schema LIMIT 1').get() === undefined;
  if (!isEmpty) assertStamp(path, format, Number(db.pragma('application_id', { simple: true })), version);
  return isEmpty ? 0 : version;
}

function assertStamp(path: string, format: Format, applicationId: number, version: number): void {
  if (applicationId !== format.applicationId) {
    throw new Refusal('bad-file', `${path} is a SQLite database, but not a Syncscope ${format.name}.`);
  }
  if (version > format.migrations.length) {
    const versions = `format ${version}; this one reads up to ${format.migrations.length}`;
    throw new Refusal('bad-file', `${path} was written by a newer Syncscope (${versions}). Upgrade to open it.`);
  }
}

/**
 * Refuses a file that is not known to be of this format, without opening it in SQLite, which would fold another
 * program's log into it. One that is no database at all passes only if `isKnownOurs`, and is set aside when opened.
 * Call it before this process opens the file: closing any descriptor drops the process's locks on it.
 */
export function assertFormat(path: string, format: Format, isKnownOurs = existsSync(`${path}-lock`)): void {
  const header = readHeader(path);
  if (header.length === 0) return;
  if (header.length < HEADER.bytes || header.toString('latin1', 0, HEADER.magic.length) !== HEADER.magic) {
    if (isKnownOurs) return;
    throw new Refusal('bad-file', `${path} is not a Syncscope ${format.name}, and was left as it is.`);
  }
  const applicationId = header.readUInt32BE(HEADER.applicationIdAt);
  if (applicationId !== 0 || header.readUInt32BE(HEADER.schemaChangesAt) !== 0) {
    return assertStamp(path, format, applicationId, header.readUInt32BE(HEADER.versionAt));
  }
  if (existsSync(`${path}-wal`)) assertCopy(path, format);
}

function readHeader(path: string): Buffer {
  const header = Buffer.alloc(HEADER.bytes);
  let fd: number | undefined;
  try {
    if (!statSync(path).isFile()) throw new Error('it is not a file');
    return header.subarray(0, readSync((fd = openSync(path, 'r')), header));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return Buffer.alloc(0);
    throw new Refusal('bad-file', `Cannot open ${path}: ${describeError(error)}.`);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** A database that was never closed may have all its tables, and its stamp, in the log alone. */
function assertCopy(path: string, format: Format): void {
  const copy = join(mkdtempSync(join(tmpdir(), 'syncscope-')), 'copy');
  let db: Sqlite | undefined;
  try {
    for (const suffix of ['', '-wal']) copyFileSync(path + suffix, copy + suffix);
    checkFormat((db = new Database(copy)), format, path);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal('bad-file', `Cannot open ${path}: ${describeError(error)}.`);
  } finally {
    db?.close();
    rmSync(dirname(copy), { recursive: true });
  }
}

export function isCorrupt(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '');
}

export function isBusy(error: unknown): boolean {
  return /^SQLITE_(BUSY|LOCKED)/.test(errorCode(error) ?? '');
}

/** Whether the disk, or the user's quota on it, has no room for the database at `path`. Ask before closing it. */
export function isDiskFull(error: unknown, path?: string): boolean {
  const code = errorCode(error) ?? '';
  // SQLite tells only ENOSPC apart, and keeps the system's code for any other failed write to itself.
  if (path !== undefined && /^SQLITE_IOERR_(WRITE|FSYNC)$/.test(code)) return isDiskFull(tryWriting(path));
  return /^(SQLITE_(FULL|IOERR_SHMSIZE)|ENOSPC|EDQUOT|EFBIG)$/.test(code);
}

/** The error, if any, of a write like the one that makes the database or its log longer. */
function tryWriting(path: string): unknown {
  const probe = `${path}-probe`;
  let fd: number | undefined;
  try {
    const end = Math.max(
      ...['', '-wal'].map((suffix) => statSync(path + suffix, { throwIfNoEntry: false })?.size ?? 0),
    );
    fd = openSync(probe, 'w');
    for (let done = 0; done < PROBE_BYTES;) done += writeSync(fd, Buffer.alloc(4096, 1), 0, 4096, end + done);
    fsyncSync(fd);
    return null;
  } catch (error) {
    return error;
  } finally {
    if (fd !== undefined) closeSync(fd);
    rmSync(probe, { force: true });
  }
}

/** Renames a closed database out of the way, and returns its new path. */
export function setAside(path: string): string {
  const target = `${path}.corrupt-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  for (const suffix of ['-wal', '-shm', '']) {
    if (existsSync(path + suffix)) renameSync(path + suffix, target + suffix);
  }
  return target;
}
