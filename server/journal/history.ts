import type { OperationsResponse, ProblemsResponse } from '@/lib/api/responses';
import type { JournalEvent, Problem } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { queryPage, type PageRequest } from '../sqlite/paged-query';
import type { Statements } from '../sqlite/statements';
import { matchKey } from '../text/match-key';

/** A page of events ends early at this size, so that large events cannot make a huge answer. */
const PAGE_BYTES = 4 << 20;

/** An event as the JSON text in which it is stored. */
export interface StoredEvent {
  seq: number;
  event: string;
}

export interface ProblemFilter {
  q?: string;
  outcome?: Problem['outcome'];
  pass?: number;
  folderid?: number;
}

export function parseEvent(stored: StoredEvent): JournalEvent {
  return JSON.parse(stored.event) as JournalEvent;
}

/** Reads what the journal holds. */
export class History {
  constructor(private readonly sql: Statements) {
    sql.db.function('match_key', { deterministic: true }, (text) => matchKey(String(text)));
  }

  events(after: number, limit: number, maxBytes = PAGE_BYTES): StoredEvent[] {
    const query = 'SELECT seq, event FROM events WHERE seq > max(?, (SELECT floor FROM journal)) ORDER BY seq LIMIT ?';
    return takeBytes(this.sql.iterate<StoredEvent>(query, after, limit), maxBytes);
  }

  eventBytes(after: number): number {
    const query = 'SELECT sum(octet_length(event)) FROM events WHERE seq > max(?, (SELECT floor FROM journal))';
    return this.sql.count(query, after);
  }

  runEvents(run: number, after: number, limit: number): StoredEvent[] {
    const query = 'SELECT seq, event FROM events WHERE run = ? AND seq > ? ORDER BY seq LIMIT ?';
    return takeBytes(this.sql.iterate<StoredEvent>(query, run, after, limit), PAGE_BYTES);
  }

  run(id: number): Run | undefined {
    const summary = this.sql.value<string>('SELECT summary FROM operations WHERE id = ?', id);
    return summary === undefined ? undefined : parseRun(summary);
  }

  openRuns(): Run[] {
    const query = "SELECT summary FROM operations WHERE state IN ('pending', 'running', 'suspended')";
    return this.sql.column<string>(query).map(parseRun);
  }

  runs(store: string | undefined, page: PageRequest): OperationsResponse {
    const { rows, ...rest } = queryPage<{ summary: string }>(
      this.sql,
      { select: 'summary', from: 'operations', where: [['store = ?', store]], orderBy: 'id DESC' },
      page,
    );
    return { operations: rows.map((row) => parseRun(row.summary)), ...rest };
  }

  problems(run: number, filter: ProblemFilter, page: PageRequest): ProblemsResponse {
    const { rows, ...rest } = queryPage<Problem>(
      this.sql,
      {
        select: 'path, folderid, pass, outcome, kind, reason',
        from: 'problems',
        where: [
          ['run = ?', run],
          ['outcome = ?', filter.outcome],
          ['pass = ?', filter.pass],
          ['folderid = ?', filter.folderid],
          ["instr(match_key(path || ' ' || reason), ?)", filter.q ? matchKey(filter.q) : undefined],
        ],
        orderBy: 'rowid',
      },
      page,
    );
    return { problems: rows, ...rest };
  }

  listedStores(): Store[] {
    const query = 'SELECT summary FROM mediastores WHERE list_order IS NOT NULL ORDER BY list_order';
    return this.sql.column<string>(query).map((summary) => {
      const store = JSON.parse(summary) as Omit<Store, 'runs'> & { runs: number[] };
      return { ...store, runs: store.runs.flatMap((id) => this.run(id) ?? []) };
    });
  }

  /** The id that this identity has had before, or else a free one made from its name. */
  storeId(identity: string, name: string): string {
    const known = this.sql.value<string>('SELECT id FROM mediastores WHERE identity = ?', identity);
    if (known !== undefined) return known;
    const words = name
      .normalize('NFKD')
      .toLowerCase()
      .replace(/\p{M}/gu, '')
      .slice(0, 40)
      .match(/[a-z0-9]+/g);
    const slug = words?.join('-') ?? 'store';
    for (let number = 1; ; number += 1) {
      const id = number === 1 ? slug : `${slug}-${number}`;
      if (this.sql.count('SELECT count(*) FROM mediastores WHERE id = ?', id) === 0) return id;
    }
  }

  /** What a source last stored along with its events, to go on from there. */
  bookmark(store: string): string | undefined {
    return this.sql.value<string>('SELECT value FROM bookmarks WHERE store = ?', store);
  }
}

function parseRun(summary: string): Run {
  return JSON.parse(summary) as Run;
}

function takeBytes(rows: Iterable<StoredEvent>, maxBytes: number): StoredEvent[] {
  const taken: StoredEvent[] = [];
  let bytes = 0;
  for (const row of rows) {
    taken.push(row);
    if ((bytes += row.event.length) >= maxBytes) break;
  }
  return taken;
}
