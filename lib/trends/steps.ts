// Finds lasting steps in a series of times: a Hampel filter takes out lone outliers, and binary segmentation with a
// two-sample t statistic splits the rest. Both work on logarithms, as the noise of a time grows with the time.
import { cumsum, greatest, median, sum } from 'd3-array';

/** A level lasts when this many runs hold it. */
export const LASTING_RUNS = 3;
const HAMPEL_REACH = 2;
const HAMPEL_SIGMAS = 4;
/** The t statistic of the best split in pure noise is about √(2 ln n). With this on top, under 1% of such series pass. */
const T_MARGIN = 1;
/** The median distance between two draws of a normal distribution, in standard deviations. */
const MEDIAN_DISTANCE = 0.954;

export interface Step {
  /** The first value on the new level. */
  index: number;
  /** The median of each level. */
  before: number;
  after: number;
}

/** `matters` says whether a change between two levels is large enough to name, however certain it is. */
export function findSteps(values: readonly number[], matters: (before: number, after: number) => boolean): Step[] {
  const logs = withoutOutliers(values.map((value) => Math.log1p(value)));
  const cuts = splits(logs);
  const stepAt = (index: number, place: number): Step => ({
    index,
    before: median(values.slice(cuts[place - 1] ?? 0, index)) ?? 0,
    after: median(values.slice(index, cuts[place + 1])) ?? 0,
  });
  return cuts.map(stepAt).filter(({ before, after }) => matters(before, after));
}

function withoutOutliers(values: readonly number[]): number[] {
  const distances = values.slice(1).map((value, index) => Math.abs(value - (values[index] ?? 0)));
  const sigma = (median(distances) ?? 0) / MEDIAN_DISTANCE;
  const width = 2 * HAMPEL_REACH + 1;
  return values.map((value, index) => {
    const from = Math.max(0, Math.min(index - HAMPEL_REACH, values.length - width));
    const usual = values.slice(from, from + width).sort((a, b) => a - b)[HAMPEL_REACH] ?? value;
    return Math.abs(value - usual) > HAMPEL_SIGMAS * sigma ? usual : value;
  });
}

function splits(values: readonly number[]): number[] {
  const threshold = Math.sqrt(2 * Math.log(values.length)) + T_MARGIN;
  const cuts: number[] = [];
  const stretches: [from: number, to: number][] = [[0, values.length]];
  for (let stretch; (stretch = stretches.pop());) {
    const [from, to] = stretch;
    const split = bestSplit(values.slice(from, to));
    // Few values say little about their own noise, so a short stretch needs more, as in Student's distribution.
    if (!split || split.t <= threshold * (1 + threshold ** 2 / (4 * (to - from - 2)))) continue;
    cuts.push(from + split.index);
    stretches.push([from, from + split.index], [from + split.index, to]);
  }
  return cuts.sort((a, b) => a - b);
}

/** Where one split fits best, and its t statistic. */
function bestSplit(values: readonly number[]): { index: number; t: number } | null {
  const count = values.length;
  const mean = sum(values) / count;
  const squares = sum(values, (value) => (value - mean) ** 2);
  const candidates = Array.from(cumsum(values, (value) => value - mean))
    .map((drift, last) => ({ index: last + 1, explained: (drift ** 2 * count) / ((last + 1) * (count - last - 1)) }))
    .slice(LASTING_RUNS - 1, -LASTING_RUNS);
  const best = greatest(candidates, ({ explained }) => explained);
  if (!best) return null;
  const variance = Math.max(1e-12, squares - best.explained) / (count - 2);
  // Where neighbouring splits fit about as well, their mean by likelihood is more often right than the best alone.
  const near = candidates.filter(({ index }) => Math.abs(index - best.index) <= LASTING_RUNS);
  const likelihood = ({ explained }: typeof best): number => Math.exp((explained - best.explained) / (2 * variance));
  const index = Math.round(sum(near, (split) => split.index * likelihood(split)) / sum(near, likelihood));
  return { index, t: Math.sqrt(best.explained / variance) };
}
