import { statSync } from 'node:fs';
import { Database } from '../sqlite/driver';
import { STORE_FORMAT } from '../engine/database/format';
import { JOURNAL_FORMAT } from '../journal/format';
import { Refusal } from '../refusal';
import { checkFormat, isBusy, isCorrupt, openDatabase, type Format, type Sqlite } from '../sqlite/open';
import { Statements } from '../sqlite/statements';
import { describeError } from '../system-error';
import { runQuery } from './queries';
import type { LibraryAnswer, LibraryQuery } from './types';

const BUSY_MS = 2000;
const MIGRATION_PATIENCE_MS = 60_000;

/** The file is opened for one query only, so the engine stays free to replace or delete it. */
export function readLibrary(database: string | undefined, query: LibraryQuery): LibraryAnswer {
  const file = database === undefined ? null : identityOf(database);
  if (database === undefined || file === null) return runQuery(null, query);
  const format = 'run' in query ? JOURNAL_FORMAT : STORE_FORMAT;
  let db: Sqlite | undefined;
  try {
    db = new Database(database, { readonly: true, timeout: BUSY_MS });
    awaitNewestVersion(db, format);
    // One snapshot, so that a page and its total agree during a sync.
    db.exec('BEGIN');
    return runQuery(checkFormat(db, format) === 0 ? null : new Statements(db), query);
  } catch (error) {
    // It was removed or replaced under the query, and a new one starts empty.
    if (identityOf(database) !== file) return runQuery(null, query);
    if (!(error instanceof Database.SqliteError)) throw error;
    const cause =
      isCorrupt(error) && format === STORE_FORMAT
        ? 'it is damaged. Reset the store to rebuild it'
        : describeError(error);
    throw new Refusal('storage', `Cannot read the database ${database}: ${cause}.`);
  } finally {
    db?.close();
  }
}

/** A store may be browsed before its first sync since an upgrade. If a sync holds the lock, it is migrating the file. */
function awaitNewestVersion(db: Sqlite, format: Format): void {
  const deadline = performance.now() + MIGRATION_PATIENCE_MS;
  while (![0, format.migrations.length].includes(checkFormat(db, format))) {
    try {
      openDatabase(db.name, format, { verify: false, busyMs: 100 }).close();
    } catch (error) {
      if (!isBusy(error) || performance.now() > deadline) throw error;
    }
  }
}

/** Null if there is no such file. A new file may be given the number of a deleted one. */
function identityOf(path: string): string | null {
  try {
    const { ino, birthtimeNs } = statSync(path, { bigint: true });
    return `${ino}:${birthtimeNs}`;
  } catch {
    return null;
  }
}
