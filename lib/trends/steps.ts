// Finds lasting steps in a series of times: a Hampel filter takes out lone outliers, and seeded binary segmentation
// with a two-sample t statistic splits the rest. Both work on logarithms, as a time's noise grows with it.
import { cumsum, greatest, median, range, sum } from 'd3-array';

/** A level lasts when this many runs hold it. */
export const LASTING_RUNS = 3;
const SHORTEST_WINDOW = 16;
const HAMPEL_REACH = 2;
const HAMPEL_SIGMAS = 4;
/** The t statistic of the best split in pure noise is about √(2 ln n). With this on top, about 1 such series in 100 passes. */
const T_MARGIN = 1;
/** And this, for the many tries that windows give noise. */
const WINDOW_MARGIN = 0.5;
/** That of 0.1% noise. Times that never vary would make any rounding error a certain step. */
const LEAST_VARIANCE = 1e-6;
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
  const sums = cumsum([0, ...values]);
  const squares = cumsum([0, ...values.map((value) => value ** 2)]);
  for (let width = count; width >= 2 * LASTING_RUNS; width = width > SHORTEST_WINDOW ? Math.ceil(width / 2) : 0) {
    const starts = [...range(0, count - width, Math.ceil(width / 2)), count - width];
    const best = greatest(
      starts.map((start) => bestSplit(sums, squares, start, width)),
      ({ t }) => t,
    );
    // Few values say little about their own noise, so a short window needs more, as in Student's distribution.
    const needed = threshold * (1 + threshold ** 2 / (4 * (width - 2))) + (width < count ? WINDOW_MARGIN : 0);
    if (best && best.t > needed) return placeOf(best);
  }
  return undefined;
}

interface Split {
  /** Where its window starts. */
  start: number;
  /** Its place in the window. */
  index: number;
  t: number;
  /** The t statistic's square for a split at any place in the window. */
  fitAt: (index: number) => number;
}

/** Where one split of a window fits best. `sums` and `squares` are running totals, from before the first value. */
function bestSplit(sums: Float64Array, squares: Float64Array, start: number, count: number): Split {
  const over = (totals: Float64Array, length: number): number => (totals[start + length] ?? 0) - (totals[start] ?? 0);
  const mean = over(sums, count) / count;
  const explainedAt = (index: number): number =>
    index < LASTING_RUNS || index > count - LASTING_RUNS
      ? 0
      : ((over(sums, index) - mean * index) ** 2 * count) / (index * (count - index));
  let [best, most] = [LASTING_RUNS, 0];
  for (let index = LASTING_RUNS; index <= count - LASTING_RUNS; index += 1) {
    const explained = explainedAt(index);
    if (explained > most) [best, most] = [index, explained];
  }
  const variance = Math.max(LEAST_VARIANCE, (over(squares, count) - count * mean ** 2 - most) / (count - 2));
  return { start, index: best, t: Math.sqrt(most / variance), fitAt: (index) => explainedAt(index) / variance };
}

/** Where neighbouring splits fit about as well, their mean by likelihood is more often right than the best alone. */
function placeOf({ start, index: best, fitAt }: Split): number {
  const near = range(best - LASTING_RUNS, best + LASTING_RUNS + 1);
  const likelihood = (index: number): number => Math.exp((fitAt(index) - fitAt(best)) / 2);
  return start + Math.round(sum(near, (index) => index * likelihood(index)) / sum(near, likelihood));
}
