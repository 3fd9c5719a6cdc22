import { eventCode } from '@/lib/events/catalogue';
import type { EventDraft, JournalEvent, Problem } from '@/lib/events/types';
import { applyEvent, openRun } from '@/lib/run/fold-run';
import { catchUpWith, foldOverview, type Overview, type Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import type { SqlValue, Statements } from '../sqlite/statements';
import type { History } from './history';

export interface Written {
  events: JournalEvent[];
  /** Each event as JSON. */
  texts: string[];
  overview: Overview;
  /** The runs that these events belong to, as they now are. */
  runs: Run[];
}

/** Numbers and stores drafts, with all that is folded from them. The caller holds the transaction. */
export function writeEvents(
  sql: Statements,
  history: History,
  before: Overview,
  drafts: readonly EventDraft[],
): Written {
  const runs = new Map<number, Run>();
  const events: JournalEvent[] = [];
  const texts: string[] = [];
  const rows: SqlValue[][] = [];
  let overview = before;
  let { seq } = before;
  /** Events come in long stretches of one run, which share a copy of it. */
  let run: Run | undefined;

  for (const { time, store, run: id, type, data, detail } of drafts) {
    if (id !== run?.id) {
      if (run) overview = catchUpWith(overview, run);
      const known = id === undefined || type === 'SYNCSCOPE_RUN_OPENED' ? undefined : (runs.get(id) ?? history.run(id));
      run = known && { ...known };
      if (run) runs.set(run.id, run);
    }
    seq += 1;
    // The system's clock may be set back, and threads read it apart.
    const steadyTime = run?.timed ? Math.max(time, Math.round((run.openedAt + run.position) * 10) / 10) : time;
    const event = { seq, time: steadyTime, store, run: id, type, code: eventCode(type), data, detail } as JournalEvent;
    const text = JSON.stringify(event);
    rows.push([seq, id ?? null, text]);
    events.push(event);
    texts.push(text);
    if (run) applyEvent(run, event);
    else overview = foldOverview(overview, event);

    if (event.type === 'SYNCSCOPE_RUN_OPENED' && id !== undefined) runs.set(id, openRun(event));
    else if (event.type === 'SYNCSCOPE_PROBLEMS' && run) saveProblems(sql, run.id, event.data.problems);
    else if (event.type === 'SYNCSCOPE_STORE_FORGOTTEN') {
      sql.run('UPDATE mediastores SET list_order = NULL WHERE id = ?', store);
    }
  }
  if (run) overview = catchUpWith(overview, run);

  for (const run of runs.values()) {
    const insert = 'INSERT OR REPLACE INTO operations VALUES (?, ?, ?, ?, ?)';
    sql.run(insert, run.id, run.store, Number(run.imported), run.state, JSON.stringify(run));
  }
  for (const store of overview.stores) {
    if (!before.stores.includes(store)) saveStore(sql, store);
  }
  for (const row of rows) sql.gather('INSERT INTO events VALUES (?, ?, ?)', ...row);
  // This also writes the last gathered rows, which the caller's commit would not.
  sql.run('UPDATE journal SET head = ?', overview.seq);
  return { events, texts, overview, runs: [...runs.values()] };
}

function saveProblems(sql: Statements, run: number, problems: readonly Problem[]): void {
  for (const { path, folderid, pass, outcome, kind, reason } of problems) {
    sql.run('INSERT INTO problems VALUES (?, ?, ?, ?, ?, ?, ?)', run, path, folderid, pass, outcome, kind, reason);
  }
}

function saveStore(sql: Statements, store: Store): void {
  sql.run(
    `INSERT INTO mediastores VALUES (?, ?, ?, ?, ?, (SELECT coalesce(max(list_order), 0) + 1 FROM mediastores), ?)
     ON CONFLICT (id) DO UPDATE SET
       name = excluded.name, mountpath = excluded.mountpath, state = excluded.state, summary = excluded.summary,
       list_order = coalesce(list_order, excluded.list_order)`,
    store.id,
    store.identity,
    store.name,
    store.mountpath,
    store.state,
    JSON.stringify({ ...store, runs: store.runs.map((run) => run.id) }),
  );
}
