import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client';
import { PASS_NAMES, passCompletedBy, passName } from '@/lib/events/passes';
import { SYNC_ERRORS } from '@/lib/events/sync-errors';
import type { JournalEvent } from '@/lib/events/types';
import { currentRun } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { VERDICTS, VERDICT_OF } from '@/lib/run/verdict';
import type { Journal } from '../journal/journal';

export type Metrics = Pick<Registry, 'metrics' | 'contentType'>;

const FILE_OUTCOMES = ['indexed', 'skipped', 'failed'] as const;
const SOURCES = ['engine', 'unit'] as const;
const LAG_SAMPLE_MS = 20;
const SECONDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900];

/** Counts from the journal since this start. No label holds a store or a path, so the number of series is fixed. */
export function createMetrics(journal: Journal, clients: () => number): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 1000 });
  measureLag(registry);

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
  const verdicts = counter('verdicts', 'Runs that ended, by their verdict at that moment.', 'verdict');
  const findings = counter('findings', 'Findings of runs that ended.', 'kind');
  const errors = counter('sync_errors', 'SYNC_ERROR events.', 'type');
  // Prometheus sees no increase in a series whose first sample is already above zero.
  for (const source of SOURCES) {
    for (const outcome of ['complete', 'aborted']) operations.inc({ source, outcome }, 0);
    for (const outcome of FILE_OUTCOMES) files.inc({ source, outcome }, 0);
    for (const verdict of VERDICTS) verdicts.inc({ source, verdict }, 0);
    for (const kind of Object.keys(VERDICT_OF)) findings.inc({ source, kind }, 0);
    for (const type of SYNC_ERRORS.filter((name) => name !== 'NONE')) errors.inc({ source, type }, 0);
    for (const pass of PASS_NAMES) passes.zero({ source, pass });
    playable.zero({ source });
  }

  const inState = (state: Run['state']) => (): number =>
    journal.history.openRuns().filter((run) => !run.imported && run.state === state).length;
  gauge('queue_length', 'Operations that wait for a thread.', inState('pending'));
  gauge('running_operations', 'Operations at work.', inState('running'));
  gauge('suspended_operations', 'Operations that are paused.', inState('suspended'));
  gauge('stores', 'Stores on the list.', () => journal.overview.stores.length);
  const latest: Gauge = new Gauge({
    name: 'syncscope_store_verdicts',
    help: 'Stores on the list, by the verdict of their current run.',
    labelNames: ['verdict'],
    registers,
    collect: () => {
      const shown = journal.overview.stores.map((store) => currentRun(store)?.verdict);
      for (const verdict of VERDICTS) latest.set({ verdict }, shown.filter((it) => it === verdict).length);
    },
  });
  gauge('socket_clients', 'Connected socket clients.', clients);
  gauge('journal_seq', 'The number of the newest event.', () => journal.overview.seq);

  const count = (event: JournalEvent, run: Run): void => {
    const { source, timed, startedAt, firstPlayable } = run;
    // A log may end an operation twice, and only the first end counts.
    const isEnd =
      event.type === 'SYNCSCOPE_RUN_CLOSED'
        ? run.state === 'incomplete'
        : event.seq === run.positionSeq && run.state !== 'incomplete';
    if (isEnd && run.verdict !== null) {
      verdicts.inc({ source, verdict: run.verdict });
      for (const { kind } of run.findings) findings.inc({ source, kind });
    }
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

/** Replaces prom-client's figures under their own names. It reports the time between samples, not how late they were. */
function measureLag(registry: Registry): void {
  const samples = monitorEventLoopDelay({ resolution: LAG_SAMPLE_MS });
  samples.enable();
  const lateBy = (ns: number): number => (samples.count > 0 ? Math.max(0, ns / 1e9 - LAG_SAMPLE_MS / 1000) : 0);
  const figures: Record<string, () => number> = {
    min: () => lateBy(samples.min),
    max: () => lateBy(samples.max),
    mean: () => lateBy(samples.mean),
    stddev: () => samples.stddev / 1e9 || 0,
    p50: () => lateBy(samples.percentile(50)),
    p90: () => lateBy(samples.percentile(90)),
    p99: () => lateBy(samples.percentile(99)),
  };
  for (const [figure, read] of Object.entries(figures)) {
    const name = `nodejs_eventloop_lag_${figure}_seconds`;
    registry.removeSingleMetric(name);
    const metric: Gauge = new Gauge({
      name,
      help: `The event loop's lag since the last scrape: ${figure}.`,
      registers: [registry],
      collect: () => {
        metric.set(read());
        // They are collected in this order, and this is the last.
        if (figure === 'p99') samples.reset();
      },
    });
  }
}
