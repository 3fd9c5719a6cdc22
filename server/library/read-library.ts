import { existsSync } from 'node:fs';
import Database from 'better-sqlite3';
import { STORE_FORMAT } from '../engine/database/format';
import { JOURNAL_FORMAT } from '../journal/format';
import { Refusal } from '../refusal';
import { checkFormat, isCorrupt } from '../sqlite/open';
import { Statements } from '../sqlite/statements';
import { describeError } from '../system-error';
import { runQuery } from './queries';
import type { LibraryAnswer, LibraryQuery } from './types';

/** The file is opened for one query only, so the engine stays free to replace or delete it. */
export function readLibrary(database: string | undefined, query: LibraryQuery): LibraryAnswer {
  if (database === undefined) return runQuery(null, query);
  const format = query.list === 'problems' ? JOURNAL_FORMAT : STORE_FORMAT;
  let db: Database.Database | undefined;
  try {
    db = new Database(database, { readonly: true, timeout: 2000 });
    // One snapshot, so that a page and its total agree during a sync.
    db.exec('BEGIN');
    return runQuery(checkFormat(db, format) === 0 ? null : new Statements(db), query);
  } catch (error) {
    if (!existsSync(database)) return runQuery(null, query);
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
