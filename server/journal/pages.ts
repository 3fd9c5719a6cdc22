import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ListedProblem } from '@/lib/api/responses';
import type { Run } from '@/lib/run/run';
import { Refusal } from '../refusal';
import type { History, StoredEvent } from './history';

const PAGE_EVENTS = 2000;
const PAGE_PROBLEMS = 5000;

/** The events that this summary of a run reflects, a page in each turn of the event loop. */
export async function* eventPages(history: History, run: Run): AsyncGenerator<StoredEvent[]> {
  for (let after = 0; after < run.lastSeq; await nextTurn()) {
    const page = history.runEvents(run.id, after, PAGE_EVENTS).filter(({ seq }) => seq <= run.lastSeq);
    const last = page.at(-1);
    // What is left of a deleted run has holes.
    if (!last || !history.has(run.id)) throw gone(run);
    after = last.seq;
    yield page;
  }
}

export async function* problemPages(history: History, run: Run): AsyncGenerator<ListedProblem[]> {
  for (let offset = 0; ; offset += PAGE_PROBLEMS) {
    if (!history.has(run.id)) throw gone(run);
    const { problems } = history.problems(run.id, {}, { offset, limit: PAGE_PROBLEMS });
    yield problems;
    if (problems.length < PAGE_PROBLEMS) return;
    await nextTurn();
  }
}

function gone({ id }: Run): Refusal {
  return new Refusal('not-found', `Run ${id} left the journal while it was being read.`);
}
