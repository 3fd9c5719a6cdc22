import { eventCode } from '@/lib/events/catalogue';
import type { EventDraft, JournalEvent } from '@/lib/events/types';
import { foldBatch, type Overview, type Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import type { Statements } from '../sqlite/statements';
import type { History } from './history';
import { foldEvent, saveRun } from './run-rows';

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

  for (const { time, store, run: id, type, data, detail } of drafts) {
    const known = id === undefined ? undefined : (runs.get(id) ?? history.run(id));
    const seq = before.seq + events.length + 1;
    // The system's clock may be set back, and threads read it apart.
    const steadyTime = known?.timed ? Math.max(time, Math.round((known.openedAt + known.position) * 10) / 10) : time;
    const event = { seq, time: steadyTime, store, run: id, type, code: eventCode(type), data, detail } as JournalEvent;
    events.push(event);

    const run = foldEvent(sql, known, event);
    if (run) runs.set(run.id, run);
    else if (type === 'SYNCSCOPE_STORE_FORGOTTEN')
      sql.run('UPDATE mediastores SET list_order = NULL WHERE id = ?', store);
  }

  const texts = events.map((event) => JSON.stringify(event));
  sql.runRows(
    'INSERT INTO events VALUES (?, ?, ?)',
    events.map(({ seq, run = null }, index) => [seq, run, texts[index] ?? '']),
  );
  const overview = foldBatch(before, events);
  for (const run of runs.values()) saveRun(sql, run);
  for (const store of overview.stores) if (!before.stores.includes(store)) saveStore(sql, store);
  sql.run('UPDATE journal SET head = ?', overview.seq);
  return { events, texts, overview, runs: [...runs.values()] };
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
