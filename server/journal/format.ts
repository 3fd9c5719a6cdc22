import type { Format } from '../sqlite/open';

/** `events` is the record. The other tables are folded from it in the same transaction. */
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
    `
    -- The build whose fold made the summaries. Another build folds them again.
    ALTER TABLE journal ADD COLUMN folded_by TEXT;

    ALTER TABLE operations ADD COLUMN verdict TEXT;
    CREATE INDEX operations_by_verdict ON operations (verdict);
    CREATE TABLE labels (run INTEGER NOT NULL, label TEXT NOT NULL, PRIMARY KEY (run, label)) WITHOUT ROWID;

    -- A unit's error may have no known pass.
    DROP TABLE problems;
    CREATE TABLE problems (
      run INTEGER NOT NULL,
      path TEXT NOT NULL,
      folderid INTEGER NOT NULL,
      pass INTEGER,
      outcome TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL,
      setting TEXT
    );
    CREATE INDEX problems_by_run ON problems (run);
    CREATE TABLE problem_groups (
      run INTEGER NOT NULL,
      outcome TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL,
      setting TEXT,
      count INTEGER NOT NULL,
      UNIQUE (run, outcome, kind, reason)
    );

    -- The paths stay in their event.
    CREATE TABLE changes (
      run INTEGER NOT NULL,
      seq INTEGER NOT NULL,
      change TEXT NOT NULL,
      PRIMARY KEY (run, seq)
    ) WITHOUT ROWID;

    -- What is kept of a finished run after its events have gone. \`series\` is the same for like work.
    CREATE TABLE results (
      run INTEGER PRIMARY KEY,
      seq INTEGER NOT NULL,
      series TEXT NOT NULL,
      result TEXT NOT NULL
    );
    CREATE INDEX results_by_seq ON results (seq);
    CREATE INDEX results_by_series ON results (series);
    CREATE TABLE baselines (series TEXT PRIMARY KEY, run INTEGER NOT NULL);

    -- Deleted runs whose rows are still being swept away.
    CREATE TABLE unswept (run INTEGER PRIMARY KEY);

    -- Version 1 counted a log's unreadable lines for its store alone. Any of its runs may have lost an event to them.
    WITH statuses AS (
      SELECT id AS store, summary -> '$.log' AS log FROM mediastores
      UNION ALL
      SELECT event ->> '$.store', event -> '$.data' FROM events
      WHERE run IS NULL AND event ->> '$.type' = 'SYNCSCOPE_LOG_STATUS'
    ), unread AS (
      SELECT store, max(log ->> '$.unreadable') AS count, log -> '$.unreadableLines[0]' AS first
      FROM statuses GROUP BY store HAVING count > 0
    ), marked AS (
      SELECT (SELECT head FROM journal) + row_number() OVER (ORDER BY id) AS seq, * FROM operations JOIN unread USING (store)
    )
    INSERT INTO events SELECT seq, id, json_object(
      'seq', seq, 'time', summary ->> '$.openedAt', 'store', store, 'run', id, 'type', 'SYNCSCOPE_LINES_UNREAD',
      'data', json_object(
        'count', count, 'line', coalesce(first ->> '$.line', 0), 'reason', coalesce(first ->> '$.reason', 'it is damaged')
      )
    ) FROM marked;
    UPDATE journal SET head = max(head, coalesce((SELECT max(seq) FROM events), 0));
    `,
  ],
};
