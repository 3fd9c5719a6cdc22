// The runs of one kind of work, over builds.
import type { FigureKey, RunResult, TrendsResponse } from '../api/trends';
import { formatDuration } from '../format/time';
import { findSteps } from './steps';

export const FIGURE_LABEL: Record<FigureKey, string> = {
  totalMs: 'Whole sync',
  firstPlayableMs: 'First playable',
  filesPassMs: 'Files pass',
  metadataPassMs: 'Metadata pass',
  playlistsPassMs: 'Playlists pass',
};
export const FIGURE_KEYS = Object.keys(FIGURE_LABEL) as FigureKey[];

/** A smaller step is not named, however sure it is. */
const LEAST_STEP = { share: 0.1, ms: 10 };

export type Trend = Pick<TrendsResponse, 'results' | 'steps'>;
export type TrendStep = Trend['steps'][number];

/** "build 4711", or the run's own name without that label. */
export function buildName({ id, labels }: RunResult): string {
  return labels.build === undefined ? `run ${id}` : `build ${labels.build}`;
}

/** `given` is like work, oldest first. Builds that are all numbered go by number, so old logs can be added late. */
export function trendOf(given: readonly RunResult[]): Trend {
  const results = [...given];
  if (results.every(({ labels }) => /^\d+$/.test(labels.build ?? ''))) {
    results.sort((a, b) => Number(a.labels.build) - Number(b.labels.build));
  }
  const leastMs = results.reduce((most, { resolutionMs }) => Math.max(most, resolutionMs), LEAST_STEP.ms);
  const matters = (before: number, after: number): boolean =>
    Math.abs(after - before) >= Math.max(leastMs, before * LEAST_STEP.share);

  const steps = FIGURE_KEYS.flatMap((figure) => {
    const timed = results.filter(({ figures }) => figures[figure] !== null);
    const times = timed.map(({ figures }) => figures[figure] ?? 0);
    return findSteps(times, matters).flatMap(({ index, before, after }) => {
      const first = timed[index];
      return first ? { figure, run: first.id, build: buildName(first), beforeMs: before, afterMs: after } : [];
    });
  });
  return { results, steps };
}

/** "32% slower from build 4711: 1.0 s to 1.3 s" */
export function describeStep({ build, beforeMs, afterMs }: TrendStep): string {
  return `${describeRatio(beforeMs, afterMs)} from ${build}: ${formatDuration(beforeMs)} to ${formatDuration(afterMs)}`;
}

function describeRatio(beforeMs: number, afterMs: number): string {
  if (beforeMs === 0) return 'Slower';
  const ratio = afterMs / beforeMs;
  if (ratio >= 2) return `${ratio.toFixed(1)} times as slow`;
  return `${Math.round(Math.abs(ratio - 1) * 100)}% ${ratio > 1 ? 'slower' : 'faster'}`;
}
