import { skipToken, useQuery, type QueryFunctionContext } from '@tanstack/react-query';
import type { EventsResponse } from '@/lib/api/responses';
import type { Run } from '@/lib/run/run';
import type { RunMoment } from '@/lib/run/replay';
import { afterPaint } from '../ui/after-paint';
import { runApi } from './commands';
import { get } from './http';
import { HISTORY_KEY, RUN_LOGS_KEY } from './query-keys';
import { RunLog, type RunLogState } from './run-log';
import { useSnapshot } from './use-live';

/** Enough for a screenful of folders. */
const FIRST_PAGE_EVENTS = 300;
/** Small enough that a head unit reads and folds one without a pause that can be felt. */
const PAGE_EVENTS = 1000;
/** A drawing takes longer the more there is, so a large run is drawn less and less often as it loads. */
const GROWTH_PER_DRAWING = 1.25;

export interface LoadedRun {
  /** Known long before the last of a large run's events. */
  run: Run | undefined;
  /** As far as its events have been fetched. */
  moment: RunMoment | undefined;
  loading: boolean;
  /** Set while `moment` is only the start of a large run, whose other events wait until they are asked for. */
  rest?: { loaded: number; total: number; load: () => void } | null;
  error: Error | null;
  retry: () => void;
}

async function loadEvents(id: number, { client, queryKey, signal }: QueryFunctionContext): Promise<RunLogState> {
  const log = client.getQueryData<RunLogState>(queryKey)?.log ?? new RunLog(id);
  let nextDrawing = 0;
  while (log.needsPage) {
    // Once it is in the cache, the feed finds the log and hands it what the socket brings.
    const state = log.state();
    const count = state.moment?.count ?? 0;
    if (count >= nextDrawing) {
      client.setQueryData(queryKey, state);
      nextDrawing = count * GROWTH_PER_DRAWING;
      if (count > 0) await afterPaint();
    }
    const query = { after: log.lastSeq, limit: log.lastSeq === 0 ? FIRST_PAGE_EVENTS : PAGE_EVENTS };
    const page = await get<EventsResponse>(`${runApi(id)}/events`, query, signal);
    // The connection broke while this page was on its way, so it no longer joins up with the socket.
    if (signal.aborted) break;
    log.addPage(page);
  }
  return log.state();
}

/** Any run, live or recorded, kept up to date. */
export function useRun(id: number | undefined): LoadedRun {
  const journal = useSnapshot((snapshot) => snapshot.journal);
  const listed = useSnapshot(({ stores }) => stores.flatMap((store) => store.runs).find((run) => run.id === id));
  const wanted = id !== undefined && journal !== undefined;

  const events = useQuery({
    queryKey: [...RUN_LOGS_KEY, journal, id],
    queryFn: wanted ? (context) => loadEvents(id, context) : skipToken,
    staleTime: ({ state }) => (state.data?.log.needsPage === false ? Infinity : 0),
    refetchOnWindowFocus: false,
  });
  const summary = useQuery({
    queryKey: [...HISTORY_KEY, 'run', journal, id],
    queryFn: wanted ? ({ signal }) => get<Run>(runApi(id), {}, signal) : skipToken,
    enabled: wanted && !listed && !events.data?.whole,
  });

  const { log, moment, whole = false, paused = false } = events.data ?? {};
  const folded = moment?.run;
  const isNewest = whole || (folded && folded.lastSeq >= (summary.data?.lastSeq ?? Infinity));
  const run = listed ?? (isNewest ? folded : summary.data);
  const retry = (): void => void events.refetch();
  const load = (): void => {
    log?.wantAll();
    retry();
  };
  return {
    run,
    moment,
    loading: id !== undefined && !whole && !paused && !events.error,
    rest: paused && moment && run ? { loaded: moment.count, total: run.eventCount, load } : null,
    error: events.error,
    retry,
  };
}
