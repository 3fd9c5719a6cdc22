import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { BenchRun, BenchRunsResponse, LabTrendsResponse } from '@/lib/lab/benches';
import type { RunMessage, StateMessage } from '@/lib/lab/messages';
import { Refusal } from '../refusal';
import { isCorrupt, openDatabase, setAside, type Format, type Sqlite } from '../sqlite/open';
import { queryPage, type PageRequest } from '../sqlite/paged-query';
import { Statements } from '../sqlite/statements';
import { describeError } from '../system-error';
import type { LabAddress } from './address';
import { RUNS_KEPT } from './streams';

const WALL_FORMAT: Format = {
  name: 'wall',
  applicationId: 0x53594e57,
  migrations: [
    `
    CREATE TABLE benches (name TEXT PRIMARY KEY, heard_at REAL NOT NULL, state TEXT NOT NULL);

    CREATE TABLE runs (
      bench TEXT NOT NULL,
      journal TEXT NOT NULL,
      id INTEGER NOT NULL,
      opened_at REAL NOT NULL,
      work TEXT NOT NULL,
      run TEXT NOT NULL,
      UNIQUE (bench, journal, id)
    );
    CREATE INDEX runs_by_arrival ON runs (bench);
    CREATE INDEX runs_by_work ON runs (work, bench, opened_at);
    `,
  ],
};

const MOST_WORKS = 200;

function shortId(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** A bench's last state, and when it sent it, on the wall's clock. */
export interface Heard {
  at: number;
  state: Omit<StateMessage, 'version' | 'url'> & { url: string | null };
}

/**
 * A wall's copy of a lab. It keeps the runs out of memory, and a dead bench on the wall after the broker has lost it.
 * Every write can be repeated, so walls on one machine may share it.
 */
export class WallDatabase {
  private readonly sql: Statements;

  constructor(folder: string, lab: LabAddress) {
    const path = join(folder, `wall-${shortId(lab.shown)}.db`);
    const open = (): Sqlite => openDatabase(path, WALL_FORMAT, { verify: true, busyMs: 2000 });
    try {
      this.sql = new Statements(open());
    } catch (error) {
      if (error instanceof Refusal) throw error;
      if (!isCorrupt(error)) throw new Refusal('storage', `Cannot open ${path}: ${describeError(error)}.`);
      // The broker has the rest.
      setAside(path);
      this.sql = new Statements(open());
    }
  }

  benches(): Map<string, Heard> {
    const rows = this.sql.all<{ name: string; heard_at: number; state: string }>('SELECT * FROM benches');
    return new Map(rows.map((row) => [row.name, { at: row.heard_at, state: JSON.parse(row.state) as Heard['state'] }]));
  }

  saveBenches(benches: Map<string, Heard>): void {
    const rows = Array.from(benches, ([name, { at, state }]) => [name, at, JSON.stringify(state)]);
    this.write(() => this.sql.runRows('INSERT OR REPLACE INTO benches VALUES (?, ?, ?)', rows));
  }

  forget(bench: string): void {
    this.write(() => {
      this.sql.run('DELETE FROM benches WHERE name = ?', bench);
      this.sql.run('DELETE FROM runs WHERE bench = ?', bench);
    });
  }

  /** A run that comes again takes its own place. Like the stream, each bench keeps those that came last. */
  saveRuns(messages: readonly [bench: string, message: RunMessage][]): void {
    if (messages.length === 0) return;
    const rows = messages.map(([bench, { journal, run }]) => {
      const text = JSON.stringify({ ...run, bench, journal } satisfies BenchRun);
      return [bench, journal, run.id, run.openedAt, shortId(run.work.key), text];
    });
    const oldestKept = 'SELECT rowid FROM runs WHERE bench = ? ORDER BY rowid DESC LIMIT 1 OFFSET ?';
    this.write(() => {
      this.sql.runRows('INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)', rows);
      for (const bench of new Set(messages.map(([bench]) => bench))) {
        this.sql.run(`DELETE FROM runs WHERE bench = ? AND rowid < (${oldestKept})`, bench, bench, RUNS_KEPT - 1);
      }
    });
  }

  runs(bench: string, page: PageRequest): BenchRunsResponse {
    const { rows, ...rest } = queryPage<{ run: string }>(
      this.sql,
      { select: 'run', from: 'runs', where: [['bench = ?', bench]], orderBy: 'opened_at DESC, id DESC' },
      page,
    );
    return { runs: rows.map(({ run }) => JSON.parse(run) as BenchRun), ...rest };
  }

  works(): LabTrendsResponse['works'] {
    return this.sql.all(
      `SELECT kind.work AS id, run ->> '$.work.title' AS title, benches, kind.runs
       FROM (SELECT work, count(DISTINCT bench) AS benches, count(*) AS runs, max(opened_at) AS latest, rowid AS sample
             FROM runs GROUP BY work ORDER BY latest DESC LIMIT ?) AS kind
       JOIN runs ON runs.rowid = sample ORDER BY latest DESC`,
      MOST_WORKS,
    );
  }

  benchesWith(work: string): string[] {
    return this.sql.column('SELECT DISTINCT bench FROM runs WHERE work = ?', work);
  }

  /** The newest runs of one bench and work, oldest first. */
  series(work: string, bench: string, most: number): BenchRun[] {
    const query = 'SELECT run FROM runs WHERE work = ? AND bench = ? ORDER BY opened_at DESC LIMIT ?';
    return this.sql
      .column<string>(query, work, bench, most)
      .map((run) => JSON.parse(run) as BenchRun)
      .reverse();
  }

  close(): void {
    this.sql.db.close();
  }

  private write(statements: () => void): void {
    this.sql.db.transaction(statements).immediate();
  }
}
