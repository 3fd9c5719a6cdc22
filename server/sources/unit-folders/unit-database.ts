import { existsSync } from 'node:fs';
import { chmod, copyFile, mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Database } from '@/server/sqlite/driver';
import { formatCount } from '@/lib/format/numbers';
import type { NamedFolder } from '@/lib/unit-log/folder-names';
import { Refusal } from '../../refusal';
import type { Sqlite } from '../../sqlite/open';
import { describeError, errorCode } from '../../system-error';
import { checkFileSize } from '../capture/limits';

const MAX_FOLDERS = 200_000;
const MAX_PATH_LENGTH = 4096;
const MAX_PATH_BYTES_IN_ALL = 32 << 20;
const ROWS_A_TURN = 5000;
const COLUMNS = ['folderid', 'parentid', 'basepath'];

/** The folders in a copy of a unit's database. `subject` is what an error calls the file. */
export function readUnitFolders(path: string, subject: string): Promise<NamedFolder[]> {
  return withUnitDatabase(path, subject, (db) => {
    checkTable(db, subject);
    return readRows(db, subject);
  });
}

/** Opens a copy of a unit's database for `read`. Whatever SQLite objects to becomes a Refusal. */
export async function withUnitDatabase<T>(
  path: string,
  subject: string,
  read: (db: Sqlite) => Promise<T> | T,
): Promise<T> {
  let db: Sqlite | undefined;
  try {
    db = new Database(path, { fileMustExist: true });
    db.pragma('trusted_schema = OFF');
    db.pragma('query_only = ON');
    return await read(db);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const cause =
      errorCode(error) === 'SQLITE_NOTADB' ? 'is not a SQLite database' : `cannot be read: ${describeError(error)}`;
    throw new Refusal('bad-file', `${subject} ${cause}. Expected a whole copy of the mediastore's database.`);
  } finally {
    db?.close();
  }
}

/** SQLite makes files beside one that it opens, and may replay its write-ahead log or its journal into it. */
export async function copyUnitDatabase(file: string, copy: string): Promise<void> {
  try {
    const stats = await stat(file);
    if (!stats.isFile()) throw new Error('it is not a plain file');
    checkFileSize(`"${file}"`, stats.size);
    await copyFile(file, copy);
    // The copy of a read-only file is read-only too, and SQLite could not replay into it.
    await chmod(copy, 0o600);
    for (const suffix of ['-wal', '-journal']) {
      if (existsSync(file + suffix))
        await copyFile(file + suffix, copy + suffix).then(() => chmod(copy + suffix, 0o600));
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal('bad-path', `Cannot read "${file}": ${describeError(error)}.`);
  }
}

export async function readCopyOf(file: string): Promise<NamedFolder[]> {
  const dir = await mkdtemp(join(tmpdir(), 'syncscope-unit-'));
  try {
    const copy = join(dir, 'unit.db');
    await copyUnitDatabase(file, copy);
    return await readUnitFolders(copy, `"${file}"`);
  } finally {
    await rm(dir, { recursive: true, force: true });
  }
}

/** In lower case, or null if there is no such table. A view or a computed column could run without end, so none counts. */
export function storedColumns(db: Sqlite, table: string): string[] | null {
  const isTable = "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND lower(name) = ? AND rootpage > 0";
  if (db.prepare(isTable).get(table) === undefined) return null;
  return db
    .prepare<[string], string>('SELECT lower(name) FROM pragma_table_xinfo(?) WHERE hidden = 0')
    .pluck()
    .all(table);
}

function checkTable(db: Sqlite, subject: string): void {
  const columns = storedColumns(db, 'folders');
  const missing = COLUMNS.find((name) => !columns?.includes(name));
  if (missing === undefined) return;
  const lack = columns ? `has no ${missing} column in its folders table` : 'has no folders table';
  throw new Refusal('bad-file', `${subject} ${lack}. Expected a mediastore's database, with ${COLUMNS.join(', ')}.`);
}

async function readRows(db: Sqlite, subject: string): Promise<NamedFolder[]> {
  const query = `SELECT CAST(folderid AS INTEGER), CAST(parentid AS INTEGER),
    substr(CAST(basepath AS TEXT), 1, ${MAX_PATH_LENGTH}) FROM folders`;
  const folders: NamedFolder[] = [];
  let [rows, bytes] = [0, 0];
  const all = db.prepare<[], [number | null, number | null, string | null]>(query).raw();
  for (const [folderid, parentid, basepath] of all.iterate()) {
    if (++rows > MAX_FOLDERS || (bytes += basepath?.length ?? 0) > MAX_PATH_BYTES_IN_ALL) {
      const limit = `${formatCount(MAX_FOLDERS)} folders or ${MAX_PATH_BYTES_IN_ALL >> 20} MB of paths`;
      throw new Refusal('too-large', `${subject} holds more than the limit of ${limit}.`);
    }
    if (rows % ROWS_A_TURN === 0) await nextTurn();
    if (!isId(folderid) || basepath === null) continue;
    folders.push({ folderid, parentid: isId(parentid) ? parentid : 0, path: `/${basepath}/`.replace(/\/+/g, '/') });
  }
  if (folders.length > 0) return folders;
  throw new Refusal('bad-file', `${subject} has no folder in its folders table. Copy it after the unit has synced.`);
}

function isId(value: number | null): value is number {
  return value !== null && value >= 0 && Number.isSafeInteger(value);
}
