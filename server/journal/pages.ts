import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Run } from '@/lib/run/run';
import { Refusal } from '../refusal';
import type { History, StoredEvent } from './history';

const PAGE_EVENTS = 2000;

/** The events that this summary of a run reflects, a page in each turn of the event loop. */
export async function* eventPages(history: History, run: Run): AsyncGenerator<StoredEvent[]> {
  for (let after = 0; after < run.lastSeq; await nextTurn()) {
    const page = history.runEvents(run.id, after, PAGE_EVENTS).filter(({ seq }) => seq <= run.lastSeq);
    const last = page.at(-1);
    if (!last) throw new Refusal('not-found', `Run ${run.id} left the journal while it was being read.`);
    after = last.seq;
    yield page;
  }
}
