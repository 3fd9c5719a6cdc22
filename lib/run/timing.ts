import type { Pass } from '../events/passes';
import { isOpen, type Run, type Span } from './run';

/** A log's times may come from another clock. One whose last event is not this recent is not on ours. */
const SAME_CLOCK_MS = 10 * 60_000;

/** Where the run's leading edge is at `now`, which is past its last event while it is live. */
export function livePosition(run: Run, now: number): number {
  if (!isOpen(run) || !run.timed || run.imported) return run.position;
  const position = Math.max(run.position, now - run.openedAt);
  return run.source === 'unit' && position - run.position > SAME_CLOCK_MS ? run.position : position;
}

/** The span's length, less the time that the run spent suspended. */
export function workMs(run: Run, span: Span, position: number): number {
  const to = span.to ?? position;
  const overlap = (pause: Span): number =>
    Math.max(0, Math.min(to, pause.to ?? position) - Math.max(span.from, pause.from));
  return Math.max(0, to - span.from - run.suspensions.reduce((sum, pause) => sum + overlap(pause), 0));
}

/** Null when the pass did not run, or the log does not show when it began. */
export function passMs(run: Run, pass: Pass, position = run.position): number | null {
  const span = run.passes.find((candidate) => candidate.pass === pass);
  if (!span || !run.timed || (run.startedAt === null && span === run.passes[0])) return null;
  return workMs(run, span, position);
}

export function firstPlayableMs({ timed, firstPlayable, startedAt }: Run): number | null {
  return timed && firstPlayable && startedAt !== null ? firstPlayable.at - startedAt : null;
}

export function elapsedMs(run: Run, position: number): number | null {
  if (!isOpen(run)) return run.durationMs;
  return run.timed && run.startedAt !== null ? position - run.startedAt : null;
}

/** Milliseconds since the epoch. */
export function lastEventTime(run: Run): number {
  return run.openedAt + (run.timed ? run.position : 0);
}

/** The runs that were open at the same time as `run`, itself among them, in the order given. */
export function overlappingRuns(run: Run, runs: readonly Run[]): Run[] {
  const extent = (one: Run): [number, number] => {
    const [from, to] = run.timed ? [one.openedAt, lastEventTime(one)] : [one.firstSeq, one.positionSeq];
    return [from, isOpen(one) ? Infinity : to];
  };
  const [from, to] = extent(run);
  return runs.filter((other) => {
    const [otherFrom, otherTo] = extent(other);
    return other.id === run.id || (other.timed === run.timed && otherFrom < to && from < otherTo);
  });
}
