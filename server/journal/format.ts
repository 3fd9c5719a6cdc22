import type { Format } from '../sqlite/open';

/** `events` is the record. The other tables are folded from it in the same transaction, and outlive its retention. */
export const JOURNAL_FORMAT: Format = {
  name: 'journal',
  applicationId: 0x53594e4a,
  migrations: [
    `
    CREATE TABLE journal (id TEXT NOT NULL, head INTEGER NOT NULL, floor INTEGER NOT NULL, last_run INTEGER NOT NULL);
    INSERT INTO journal VALUES (lower(hex(randomblob(8))), 0, 0, 0);

    CREATE TABLE events (seq INTEGER PRIMARY KEY, run INTEGER, event TEXT NOT NULL);
    CREATE INDEX events_by_run ON events (run);

    CREATE TABLE mediastores (
      id TEXT PRIMARY KEY,
      identity TEXT NOT NULL,
      name TEXT NOT NULL,
      mountpath TEXT,
      state TEXT NOT NULL,
      list_order INTEGER,
      summary TEXT NOT NULL
    );

    CREATE TABLE operations (
      id INTEGER PRIMARY KEY,
      store TEXT NOT NULL,
      imported INTEGER NOT NULL,
      state TEXT NOT NULL,
      summary TEXT NOT NULL
    );
    CREATE INDEX operations_by_store ON operations (store);
    CREATE INDEX operations_by_origin ON operations (imported);
    CREATE INDEX open_operations ON operations (store) WHERE state IN ('pending', 'running', 'suspended');

    CREATE TABLE problems (
      run INTEGER NOT NULL,
      path TEXT NOT NULL,
      folderid INTEGER NOT NULL,
      pass INTEGER NOT NULL,
      outcome TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL
    );
    CREATE INDEX problems_by_run ON problems (run);

    CREATE TABLE bookmarks (store TEXT PRIMARY KEY, value TEXT NOT NULL);
    `,
  ],
};
