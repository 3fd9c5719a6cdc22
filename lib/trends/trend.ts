// The runs of one kind of work, over builds.
import { greatest } from 'd3-array';
import type { FigureKey, TrendPoint, TrendsResponse } from '../api/trends';
import { plural } from '../format/numbers';
import { formatDuration } from '../format/time';
import { runName } from '../run/words';
import { LASTING_RUNS, findSteps } from './steps';

export const FIGURE_LABEL: Record<FigureKey, string> = {
  totalMs: 'Whole sync',
  firstPlayableMs: 'First playable',
  filesPassMs: 'Files pass',
  metadataPassMs: 'Metadata pass',
  playlistsPassMs: 'Playlists pass',
};
export const FIGURE_KEYS = Object.keys(FIGURE_LABEL) as FigureKey[];

/** Fewer cannot hold a step. */
export const LEAST_RUNS = 2 * LASTING_RUNS;
/** A smaller step is not named, however sure it is. */
const LEAST_STEP = { share: 0.1, ms: 10 };

export type Trend = Pick<TrendsResponse, 'results' | 'steps'>;
export type TrendStep = Trend['steps'][number];

/** "build 4711", or the run's own name without that label. A unit numbers its operations anew in each log. */
export function buildName(result: TrendPoint): string {
  const { labels, source, storeName } = result;
  if (labels.build !== undefined) return `build ${labels.build}`;
  return runName(result) + (source === 'unit' ? ` of ${storeName}` : '');
}

/** `given` is like work, oldest first. Builds that are all numbered go by number, so old logs can be added late. */
export function trendOf(given: readonly TrendPoint[]): Trend {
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

/** The step to tell first: the whole sync's latest, or else the latest of any figure. */
export function headlineOf({ results, steps }: Trend): { step?: TrendStep; text: string; more: string } {
  const place = ({ run }: TrendStep): number => results.findIndex(({ id }) => id === run);
  const whole = steps.filter(({ figure }) => figure === 'totalMs');
  const step = greatest(whole.length > 0 ? whole : steps, place);
  if (step) {
    const earlier = whole.filter((other) => other !== step).slice(-3);
    const more = earlier.length > 0 ? `Before that: ${earlier.map(describeStep).join('; ')}.` : '';
    return { step, text: `${FIGURE_LABEL[step.figure]}: ${describeStep(step)}`, more };
  }
  const timed = results.filter(({ figures }) => figures.totalMs !== null).length;
  return timed < LEAST_RUNS
    ? { text: 'Too few runs to tell a step from noise', more: `It takes ${LEAST_RUNS} that have a whole time.` }
    : {
        text: `No lasting step in ${plural(timed, 'run')}`,
        more: `A new level counts once ${LASTING_RUNS} runs hold it.`,
      };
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
