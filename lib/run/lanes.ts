// Several runs side by side on one axis.
import type { Run } from './run';
import { wholeView, type View } from './timeline';
import { livePosition } from './timing';

export interface Lane {
  run: Run;
  /** The whole axis, as positions on this run's own timeline. */
  view: View;
  edge: number;
}

export interface Lanes {
  /** In milliseconds. Null when no run has timing. */
  axis: View | null;
  lanes: Lane[];
}

/** Runs of one source, each where it happened. They are all timed, or none is. */
export function concurrentLanes(runs: readonly Run[], now: number): Lanes {
  const timed = runs.every((run) => run.timed);
  const placed = runs.map((run) => {
    const edge = livePosition(run, now);
    if (timed) return { run, edge, start: run.openedAt, length: wholeView(run, edge).to, scale: 1 };
    // Only the journal's numbers say how the events of two runs without times lie among each other.
    const length = Math.max(1, run.positionSeq - run.firstSeq);
    return { run, edge, start: run.firstSeq, length, scale: Math.max(1, edge) / length };
  });
  const from = Math.min(...placed.map(({ start }) => start));
  const to = Math.max(...placed.map(({ start, length }) => start + length));
  return {
    axis: timed ? { from: 0, to: to - from } : null,
    lanes: placed.map(({ run, edge, start, scale }) => {
      return { run, edge, view: { from: (from - start) * scale, to: (to - start) * scale } };
    }),
  };
}

/** The same, on the axis of one of them: `view` is a stretch of `shown`'s own timeline. */
export function lanesAround(shown: Run, view: View, runs: readonly Run[], now: number): Lane[] {
  const { lanes } = concurrentLanes(runs, now);
  const own = lanes.find(({ run }) => run.id === shown.id)?.view ?? view;
  return lanes.map((lane) => {
    const scale = (lane.view.to - lane.view.from) / (own.to - own.from);
    const place = (at: number): number => lane.view.from + (at - own.from) * scale;
    return { ...lane, view: { from: place(view.from), to: place(view.to) } };
  });
}

/** Runs laid over each other from the moment that each started, for comparison. */
export function alignedLanes(runs: readonly Run[]): Lanes {
  const timed = runs.filter((run) => run.timed);
  const length = Math.max(1, ...(timed.length > 0 ? timed : runs).map((run) => run.position - (run.startedAt ?? 0)));
  return {
    axis: timed.length > 0 ? { from: 0, to: length } : null,
    lanes: runs.map((run) => {
      const from = run.startedAt ?? 0;
      return { run: { ...run, waiting: null }, edge: run.position, view: { from, to: from + length } };
    }),
  };
}
