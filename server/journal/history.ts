import type { ChangeKind, ChangesResponse, ListedProblem, OperationsResponse } from '@/lib/api/responses';
import type { ProblemGroupsResponse, ProblemsResponse, ReasonGroup } from '@/lib/api/responses';
import type { RunResult } from '@/lib/api/trends';
import type { Labels } from '@/lib/events/labels';
import type { JournalEvent, Problem } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import type { Run, Verdict } from '@/lib/run/run';
import { searchKey } from '../engine/database/keys';
import { queryPage, type PagedQuery, type PageRequest } from '../sqlite/paged-query';
import type { Statements } from '../sqlite/statements';

import { parseResult } from './results';

/** A page of events ends early at this size, so that large events cannot make a huge answer. */
const PAGE_BYTES = 4 << 20;

/** An event as the JSON text in which it is stored. */
export interface StoredEvent {
  seq: number;
  event: string;
}

export interface RunFilter {
  verdict?: Verdict;
  /** A run must have them all. */
  labels?: Labels;
}

export interface ProblemFilter {
  q?: string;
  outcome?: Problem['outcome'];
  pass?: number;
  folderid?: number;
  kind?: string;
  reason?: string;
}

type Row<T extends { setting?: string }> = Omit<T, 'setting'> & { setting: string | null };

export function parseEvent(stored: StoredEvent): JournalEvent {
  return JSON.parse(stored.event) as JournalEvent;
}

/** Reads what the journal holds. */
export class History {
  constructor(private readonly sql: Statements) {
    sql.db.function('search_key', { deterministic: true }, (text) => searchKey(String(text)));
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

  /** The event after which a run has `count` more before `before`. */
  seqBefore(run: number, before: number, count: number): number {
    return this.sql.count(
      'SELECT seq FROM events WHERE run = ? AND seq < ? ORDER BY seq DESC LIMIT 1 OFFSET ?',
      run,
      before,
      count,
    );
  }

  has(run: number): boolean {
    return this.sql.count('SELECT count(*) FROM operations WHERE id = ?', run) > 0;
  }

  run(id: number): Run | undefined {
    const summary = this.sql.value<string>('SELECT summary FROM operations WHERE id = ?', id);
    return summary === undefined ? undefined : parseRun(summary);
  }

  openRuns(): Run[] {
    const query = "SELECT summary FROM operations WHERE state IN ('pending', 'running', 'suspended')";
    return this.sql.column<string>(query).map(parseRun);
  }

  runs(store: string | undefined, page: PageRequest, { verdict, labels = {} }: RunFilter = {}): OperationsResponse {
    const where: PagedQuery['where'] = [
      ['store = ?', store],
      ['verdict = ?', verdict],
      ...Object.entries(labels).map((label): [string, string] => [
        'id IN (SELECT run FROM labels WHERE label = ?)',
        label.join('='),
      ]),
    ];
    const query = { select: 'summary', from: 'operations', where, orderBy: 'id DESC' };
    const { rows, ...rest } = queryPage<{ summary: string }>(this.sql, query, page);
    return { operations: rows.map((row) => parseRun(row.summary)), ...rest };
  }

  problems(run: number, filter: ProblemFilter, page: PageRequest): ProblemsResponse {
    const select = 'path, folderid, pass, outcome, kind, reason, setting';
    const query = { select, from: 'problems', where: problemConditions(run, filter), orderBy: 'rowid' };
    const { rows, ...rest } = queryPage<Row<ListedProblem>>(this.sql, query, page);
    return { problems: rows.map(withoutNullSetting), ...rest };
  }

  /** Failures first, then the largest. The counts are stored, unless the filter tells one group's problems apart. */
  problemGroups(run: number, filter: ProblemFilter, page: PageRequest): ProblemGroupsResponse {
    const { q, pass, folderid } = filter;
    const given = problemConditions(run, filter).filter(([, value]) => value !== undefined);
    const where = given.map(([condition]) => condition).join(' AND ');
    const source =
      (q ?? pass ?? folderid) === undefined
        ? `count FROM problem_groups WHERE ${where}`
        : `count(*) AS count FROM problems WHERE ${where} GROUP BY outcome, kind, reason`;
    const all = this.sql.all<Row<ReasonGroup>>(
      `SELECT outcome, kind, reason, setting, ${source} ORDER BY outcome, count DESC, reason`,
      ...given.map(([, value]) => value ?? null),
    );
    const { offset, limit } = page;
    return { groups: all.slice(offset, offset + limit).map(withoutNullSetting), total: all.length, offset, limit };
  }

  changes(run: Run, filter: { change?: ChangeKind; q?: string }, page: PageRequest): ChangesResponse {
    const { rows, ...rest } = queryPage<ChangesResponse['changes'][number]>(
      this.sql,
      {
        select: 'paths.value AS path, change',
        from: "changes CROSS JOIN events USING (seq) CROSS JOIN json_each(event, '$.data.paths') AS paths",
        where: [
          ['changes.run = ?', run.id],
          ['change = ?', filter.change],
          ['instr(search_key(paths.value), ?)', filter.q ? searchKey(filter.q) : undefined],
        ],
        orderBy: 'changes.seq',
      },
      page,
    );
    const { added, changed, removed } = run.counts;
    return { changes: rows, counts: { added, changed, removed }, ...rest };
  }

  /** Finished runs, pruned ones too, in the order of their newest events. A run that gains an event comes again. */
  results(afterSeq: number, limit: number): RunResult[] {
    return this.sql
      .column<string>('SELECT result FROM results WHERE seq > ? ORDER BY seq LIMIT ?', afterSeq, limit)
      .map(parseResult);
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

function problemConditions(run: number, filter: ProblemFilter): PagedQuery['where'] {
  return [
    ['run = ?', run],
    ['outcome = ?', filter.outcome],
    ['pass = ?', filter.pass],
    ['folderid = ?', filter.folderid],
    ['kind = ?', filter.kind],
    ['reason = ?', filter.reason],
    ["instr(search_key(path || ' ' || reason), ?)", filter.q ? searchKey(filter.q) : undefined],
  ];
}

function withoutNullSetting<T extends { setting: string | null }>({
  setting,
  ...row
}: T): Omit<T, 'setting'> & { setting?: string } {
  return setting === null ? row : { ...row, setting };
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
