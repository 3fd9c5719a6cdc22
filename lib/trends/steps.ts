// Finds lasting steps in a series of times: a Hampel filter takes out lone outliers, and seeded binary segmentation
// with a two-sample t statistic splits the rest. Both work on logarithms, as a time's noise grows with it.
import { greatest, median, range, sum } from 'd3-array';

/** A level lasts when this many runs hold it. */
export const LASTING_RUNS = 3;
const SHORTEST_WINDOW = 16;
const HAMPEL_REACH = 2;
const HAMPEL_SIGMAS = 4;
/** The t statistic of the best split in pure noise is about √(2 ln n). With this on top, about 1 such series in 100 passes. */
const T_MARGIN = 1;
/** And this, for the many tries that windows give noise. */
const WINDOW_MARGIN = 0.5;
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
    const index = clearSplit(values.slice(from, to), threshold);
    if (index === undefined) continue;
    cuts.push(from + index);
    stretches.push([from, from + index], [from + index, to]);
  }
  return cuts.sort((a, b) => a - b);
}

/** A step and the step back hide each other in the whole, so ever shorter windows that overlap are tried after it. */
function clearSplit(values: readonly number[], threshold: number): number | undefined {
  const count = values.length;
  for (let width = count; width >= 2 * LASTING_RUNS; width = width > SHORTEST_WINDOW ? Math.ceil(width / 2) : 0) {
    const starts = [...range(0, count - width, Math.ceil(width / 4)), count - width];
    const best = greatest(
      starts.map((start) => bestSplit(values.slice(start, start + width), start)),
      ({ t }) => t,
    );
    // Few values say little about their own noise, so a short window needs more, as in Student's distribution.
    const needed = threshold * (1 + threshold ** 2 / (4 * (width - 2))) + (width < count ? WINDOW_MARGIN : 0);
    if (best && best.t > needed) return best.index;
  }
  return undefined;
}

/** Where one split of a window fits best, and its t statistic. */
function bestSplit(values: readonly number[], start: number): { index: number; t: number } {
  const count = values.length;
  const mean = values.reduce((total, value) => total + value, 0) / count;
  /** By the index of the split: how much of the sum of squares it explains. */
  const explained = new Float64Array(count);
  let [drift, squares, best] = [0, 0, LASTING_RUNS];
  values.forEach((value, index) => {
    if (index >= LASTING_RUNS && index <= count - LASTING_RUNS) {
      explained[index] = (drift ** 2 * count) / (index * (count - index));
      if ((explained[index] ?? 0) > (explained[best] ?? 0)) best = index;
    }
    drift += value - mean;
    squares += (value - mean) ** 2;
  });
  const most = explained[best] ?? 0;
  const variance = Math.max(1e-12, squares - most) / (count - 2);
  // Where neighbouring splits fit about as well, their mean by likelihood is more often right than the best alone.
  const near = range(best - LASTING_RUNS, best + LASTING_RUNS + 1);
  const likelihood = (index: number): number => Math.exp(((explained[index] ?? 0) - most) / (2 * variance));
  const index = Math.round(sum(near, (split) => split * likelihood(split)) / sum(near, likelihood));
  return { index: start + index, t: Math.sqrt(most / variance) };
}
