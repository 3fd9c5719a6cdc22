import { NO_FAULTS } from '../events/faults';
import type { EventData, Faults, JournalEvent, LogStatus } from '../events/types';
import { applyEvent, foldRun, openRun } from './fold-run';
import { isOpen, type Run } from './run';

const FINISHED_RUNS_KEPT = 6;
const RUNS_KEPT = 48;

export type StoreKind = EventData<'SYNCSCOPE_STORE_ATTACHED'>['kind'];

/** `idle` covers a store whose last sync completed, and one that has had none. */
type StoreState = 'idle' | 'pending' | 'syncing' | 'suspended' | 'aborted' | 'removed';

export interface Store extends EventData<'SYNCSCOPE_STORE_ATTACHED'> {
  id: string;
  state: StoreState;
  present: boolean;
  /** No sync has been asked for since SYNC_SKIPPED. */
  syncSkipped: boolean;
  /** A unit's own service, as its log last told. */
  unitShutDown: boolean;
  faults: Faults;
  /** Absent until it is given settings of its own. */
  settings?: EventData<'SYNCSCOPE_STORE_SETTINGS_SET'>;
  log: LogStatus | null;
  /** The open runs and the last few finished ones, oldest first. */
  runs: Run[];
}

export interface ServiceStatus extends EventData<'SYNCSCOPE_SERVICE_STARTED'> {
  state: 'running' | 'stopping' | 'stopped';
  /** Set when this start found the journal damaged. */
  notice: string | null;
  /** Absent unless this is a bench in a lab. */
  lab?: EventData<'SYNCSCOPE_LAB_STATUS'>;
}

/** The service and its stores as of event `seq`. The server and the browser fold it with the same function. */
export interface Overview {
  seq: number;
  service: ServiceStatus;
  stores: Store[];
}

export const EMPTY_OVERVIEW: Overview = {
  seq: 0,
  service: { state: 'running', version: '', readOnly: false, demo: false, notice: null },
  stores: [],
};

/** Whether our engine syncs this store, and so whether it takes commands. */
export function isEngineStore(store: Pick<Store, 'kind'>): boolean {
  return store.kind !== 'log' && store.kind !== 'import';
}

/** The run to show: the one at work, else the next in the queue, else the one that ended last. */
export function currentRun({ runs }: Pick<Store, 'runs'>): Run | undefined {
  const working = runs.filter((run) => run.state === 'running' || run.state === 'suspended').pop();
  const endOf = (run: Run): number => run.openedAt + run.position;
  const latest = (a: Run | undefined, b: Run): Run => (a?.source === 'engine' && endOf(a) > endOf(b) ? a : b);
  return working ?? runs.find(isOpen) ?? runs.reduce<Run | undefined>(latest, undefined);
}

/** The store with these runs, cut to those that an overview keeps, and the state that follows from them. */
function withRuns(store: Store, all: Run[]): Store {
  const dropped = all.filter((run) => !isOpen(run)).slice(0, -FINISHED_RUNS_KEPT);
  const runs = all.filter((run) => !dropped.includes(run)).slice(-RUNS_KEPT);
  return { ...store, runs, state: stateOf(store.present, currentRun({ runs })) };
}

function stateOf(present: boolean, run: Run | undefined): StoreState {
  if (!present) return 'removed';
  if (!run || run.state === 'complete' || run.state === 'incomplete') return 'idle';
  return run.state === 'running' ? 'syncing' : run.state;
}

/** Events that the overview already reflects are ignored, so a snapshot and a stream may overlap. */
export function foldOverview(overview: Overview, event: JournalEvent): Overview {
  if (event.seq <= overview.seq) return overview;
  return {
    seq: event.seq,
    service: event.store === null ? foldService(overview.service, event) : overview.service,
    stores: foldStores(overview.stores, event),
  };
}

/** `foldOverview` over a batch, with one copy of a run for each stretch of its events. */
export function foldBatch(before: Overview, events: readonly JournalEvent[]): Overview {
  let overview = before;
  let run: Run | undefined;
  for (const event of events) {
    if (event.seq <= overview.seq) continue;
    if (run && event.run === run.id) {
      applyEvent(run, event);
      continue;
    }
    overview = foldOverview(run ? catchUpWith(overview, run) : overview, event);
    const shown = overview.stores.find(({ id }) => id === event.store)?.runs.find(({ id }) => id === event.run);
    run = shown && { ...shown };
  }
  return run ? catchUpWith(overview, run) : overview;
}

/** The same as folding the newest events, when all of them belong to this run and it has taken them already. */
function catchUpWith(overview: Overview, run: Run): Overview {
  const stores = overview.stores.map((store) => (store.id === run.store ? replaceRun(store, run) : store));
  return { ...overview, seq: run.lastSeq, stores };
}

function replaceRun(store: Store, after: Run): Store {
  const before = store.runs.find(({ id }) => id === after.id);
  if (!before) return store;
  const runs = store.runs.map((run) => (run === before ? after : run));
  return after.state === before.state ? { ...store, runs } : withRuns(store, runs);
}

function foldService(service: ServiceStatus, event: JournalEvent): ServiceStatus {
  switch (event.type) {
    case 'SYNCSCOPE_SERVICE_STARTED':
      return { ...event.data, state: 'running', notice: null };
    case 'SYNCSCOPE_JOURNAL_REPLACED':
      return { ...service, notice: event.data.message };
    case 'SYNCSCOPE_LAB_STATUS':
      return { ...service, lab: event.data };
    case 'MMSYNC_EVENT_SHUTDOWN':
      return { ...service, state: 'stopping' };
    case 'MMSYNC_EVENT_SHUTDOWN_COMPLETED':
      return { ...service, state: 'stopped' };
    default:
      return service;
  }
}

function foldStores(stores: Store[], event: JournalEvent): Store[] {
  if (event.type === 'SYNCSCOPE_RUNS_PRUNED') {
    const pruned = new Set(event.data.runs);
    return stores.map((store) => {
      const runs = store.runs.filter((run) => !pruned.has(run.id));
      return runs.length === store.runs.length ? store : withRuns(store, runs);
    });
  }
  const id = event.store;
  if (id === null) return stores;
  if (event.type === 'SYNCSCOPE_STORE_FORGOTTEN') return stores.filter((store) => store.id !== id);
  if (event.type === 'SYNCSCOPE_STORE_ATTACHED' && !stores.some((store) => store.id === id)) {
    const fresh = { present: true, syncSkipped: false, unitShutDown: false, faults: NO_FAULTS, log: null };
    return [...stores, { id, ...event.data, state: 'idle', ...fresh, runs: [] }];
  }
  return stores.map((store) => (store.id === id ? foldStore(store, event) : store));
}

function foldStore(store: Store, event: JournalEvent): Store {
  if (event.type === 'SYNCSCOPE_RUN_OPENED') {
    return withRuns({ ...store, syncSkipped: false, unitShutDown: false }, [...store.runs, openRun(event)]);
  }
  if (event.run !== undefined) {
    const before = store.runs.find((run) => run.id === event.run);
    return before ? replaceRun(store, foldRun(before, event)) : store;
  }
  switch (event.type) {
    case 'SYNCSCOPE_STORE_ATTACHED':
      return withRuns({ ...store, ...event.data, present: true }, store.runs);
    case 'SYNCSCOPE_STORE_REMOVED':
      return withRuns({ ...store, present: false }, store.runs);
    case 'SYNCSCOPE_FAULTS_SET':
      return { ...store, faults: event.data };
    case 'SYNCSCOPE_STORE_SETTINGS_SET':
      return { ...store, settings: event.data };
    case 'SYNCSCOPE_LOG_STATUS':
      return { ...store, log: event.data };
    case 'MMSYNC_EVENT_SYNC_SKIPPED':
      return { ...store, syncSkipped: true };
    case 'MMSYNC_EVENT_SHUTDOWN':
    case 'MMSYNC_EVENT_SHUTDOWN_COMPLETED':
      return { ...store, unitShutDown: true };
    default:
      return store;
  }
}
