import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client';
import { passCompletedBy, passName } from '@/lib/events/passes';
import { SYNC_ERRORS } from '@/lib/events/sync-errors';
import type { JournalEvent } from '@/lib/events/types';
import type { Run } from '@/lib/run/run';
import type { Journal } from '../journal/journal';

export type Metrics = Pick<Registry, 'metrics' | 'contentType'>;

const FILE_OUTCOMES = ['indexed', 'skipped', 'failed'] as const;
const SECONDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900];

/** Counts from the journal since this start. No label holds a store or a path, so the number of series is fixed. */
export function createMetrics(journal: Journal, clients: () => number): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });

  const counter = (name: string, help: string, label: string): Counter =>
    new Counter({ name: `syncscope_${name}_total`, help, labelNames: ['source', label], registers });
  const histogram = (name: string, help: string, labelNames: string[]): Histogram =>
    new Histogram({ name: `syncscope_${name}_seconds`, help, labelNames, buckets: SECONDS, registers });
  const gauge = (name: string, help: string, read: () => number): void => {
    const metric: Gauge = new Gauge({ name: `syncscope_${name}`, help, registers, collect: () => metric.set(read()) });
  };

  const passes = histogram('pass_duration', 'Time that each completed pass took.', ['source', 'pass']);
  const playable = histogram('first_playable', 'Time from the start of a sync to a playable file.', ['source']);
  const operations = counter('operations', 'Operations that ended.', 'outcome');
  const files = counter('files', 'Items found by operations that ended.', 'outcome');
  const errors = counter('sync_errors', 'SYNC_ERROR events.', 'type');
  // Prometheus sees no increase in a series whose first sample is already above zero.
  for (const outcome of ['complete', 'aborted']) operations.inc({ source: 'engine', outcome }, 0);
  for (const outcome of FILE_OUTCOMES) files.inc({ source: 'engine', outcome }, 0);
  for (const type of SYNC_ERRORS.filter((name) => name !== 'NONE')) errors.inc({ source: 'engine', type }, 0);

  const inState = (state: Run['state']) => (): number =>
    journal.history.openRuns().filter((run) => !run.imported && run.state === state).length;
  gauge('queue_length', 'Operations that wait for a thread.', inState('pending'));
  gauge('running_operations', 'Operations at work.', inState('running'));
  gauge('suspended_operations', 'Operations that are paused.', inState('suspended'));
  gauge('stores', 'Stores on the list.', () => journal.overview.stores.length);
  gauge('socket_clients', 'Connected socket clients.', clients);
  gauge('journal_seq', 'The number of the newest event.', () => journal.overview.seq);

  const count = (event: JournalEvent, run: Run): void => {
    const { source, timed, startedAt, firstPlayable } = run;
    if (event.type === 'MMSYNC_EVENT_SYNC_ERROR') {
      errors.inc({ source, type: event.data.type });
    } else if (event.type === 'MMSYNC_EVENT_MS_SYNCCOMPLETE' || event.type === 'MMSYNC_EVENT_SYNCABORTED') {
      operations.inc({ source, outcome: event.type === 'MMSYNC_EVENT_SYNCABORTED' ? 'aborted' : 'complete' });
      for (const outcome of FILE_OUTCOMES) files.inc({ source, outcome }, run.counts[outcome]);
      if (timed && firstPlayable && startedAt !== null) {
        playable.observe({ source }, (firstPlayable.at - startedAt) / 1000);
      }
    } else {
      const pass = passCompletedBy(event.type);
      const span = timed && pass ? run.passes.findLast((candidate) => candidate.pass === pass) : undefined;
      if (span && span.to !== null) passes.observe({ source, pass: passName(span.pass) }, (span.to - span.from) / 1000);
    }
  };

  journal.on('written', ({ events, runs }) => {
    const live = new Map(runs.filter((run) => !run.imported).map((run) => [run.id, run]));
    for (const event of events) {
      const run = event.run === undefined ? undefined : live.get(event.run);
      if (run) count(event, run);
    }
  });
  return registry;
}
