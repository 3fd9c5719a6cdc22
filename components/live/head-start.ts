// On a head unit React takes a second to start. What the first screen needs is fetched meanwhile, as this script loads.
import type { EventsResponse, StoresResponse } from '@/lib/api/responses';
import type { JournalEvent } from '@/lib/events/types';
import { currentRun } from '@/lib/run/overview';
import { runApi } from './commands';
import { get } from './http';

const SNAPSHOT_TIMEOUT_MS = 10_000;
const FIRST_EVENTS_PATIENCE_MS = 1000;
/** Enough for a screenful of folders. */
export const FIRST_PAGE_EVENTS = 300;

export interface Answer {
  snapshot: StoresResponse;
  /** The server's clock less `performance.now()`, taken as the answer came. */
  clockOffset: number;
}

export interface SnapshotAttempt {
  abort: () => void;
  /** It never rejects, since it may fail before anyone is listening. */
  answer: Promise<Answer | Error>;
}

function askForSnapshot(): SnapshotAttempt {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timeout = window.setTimeout(abort, SNAPSHOT_TIMEOUT_MS);
  const answer = get<StoresResponse>('/api/stores', {}, controller.signal).then(
    (snapshot) => ({ snapshot, clockOffset: snapshot.now - performance.now() }),
    (error: Error) => error,
  );
  return { abort, answer: answer.finally(() => window.clearTimeout(timeout)) };
}

let firstEvents: { journal: string; run: number; events: JournalEvent[] } | undefined;

async function fetchFirstEvents({ stores, journal }: StoresResponse): Promise<void> {
  const store = stores.find(({ id }) => window.location.pathname === `/stores/${id}`);
  const run = store && currentRun(store)?.id;
  if (run === undefined) return;
  const { events } = await get<EventsResponse>(`${runApi(run)}/events`, { limit: FIRST_PAGE_EVENTS });
  firstEvents = { journal, run, events };
}

/** A screen drawn a moment before its events come is drawn twice. If they fail or are late, it asks for itself. */
async function withFirstEvents(answer: Answer | Error): Promise<Answer | Error> {
  if (answer instanceof Error) return answer;
  await new Promise((resolve) => {
    window.setTimeout(resolve, FIRST_EVENTS_PATIENCE_MS);
    fetchFirstEvents(answer.snapshot).then(resolve, resolve);
  });
  return answer;
}

let firstAttempt = typeof window === 'undefined' ? undefined : askForSnapshot();
if (firstAttempt) firstAttempt.answer = firstAttempt.answer.then(withFirstEvents);

/** The first call gets the request that is already on its way. */
export function nextSnapshot(): SnapshotAttempt {
  const attempt = firstAttempt ?? askForSnapshot();
  firstAttempt = undefined;
  return attempt;
}

/** The start of the run that the page was opened on. */
export function earlyEventsOf(journal: string, run: number): JournalEvent[] | undefined {
  return firstEvents?.journal === journal && firstEvents.run === run ? firstEvents.events : undefined;
}
