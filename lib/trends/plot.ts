// One figure of a trend as SVG paths. A path holds any number of points, so 10,000 runs draw as fast as ten.
import { extent, groups, max, range, tickStep } from 'd3-array';
import type { FigureKey, TrendPoint } from '../api/trends';
import { formatTick } from '../format/time';
import type { Verdict } from '../run/run';
import { VERDICTS } from '../run/verdict';
import type { Trend } from './trend';

const MARGIN = { left: 52, right: 12, top: 10, bottom: 34 };
const LABEL_SPACING_PX = 80;
/** A budget or a baseline further above the runs than this would flatten them, and is only named. */
const HEADROOM = 3;

/** Each verdict's shape, around the pen. */
export const MARK_SHAPES: Record<Verdict, string> = {
  clean: 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z',
  warnings: 'm0-5l5 8.5h-10z',
  failed: 'm-4-4h8v8h-8z',
  unknown: 'm0-5l5 5-5 5-5-5z',
};

export interface Plot {
  box: { left: number; right: number; top: number; bottom: number };
  yTicks: { y: number; label: string }[];
  xTicks: { x: number; label: string }[];
  line: string;
  /** A run that lacks the figure has its mark under the axis. */
  marks: { verdict: Verdict; path: string }[];
  /** Each run's own budget, so a change of budget shows as a step. */
  budget: string;
  baselineY: number | null;
  /** Each step's edge, and the levels on its two sides. */
  steps: string;
  pointAt(index: number): { x: number; y: number };
  indexAt(x: number): number;
}

export function plotFigure(
  { results, steps }: Trend,
  key: FigureKey,
  size: { widthPx: number; heightPx: number },
  baselineMs: number | null,
): Plot {
  const box = { ...MARGIN, right: size.widthPx - MARGIN.right, bottom: size.heightPx - MARGIN.bottom };
  const slotPx = (box.right - box.left) / Math.max(1, results.length);
  const longest = max(results, ({ figures }) => figures[key]) || 1;
  const limits = [baselineMs ?? 0, ...new Set(results.map(({ budgets }) => budgets[key] ?? 0))];
  const highest = Math.max(longest, max(limits.filter((ms) => ms <= longest * HEADROOM)) ?? 0) * 1.05;
  const stepMs = tickStep(0, highest, Math.round(size.heightPx / 55));
  const topMs = Math.ceil(highest / stepMs) * stepMs;

  const round = (px: number): number => Math.round(px * 2) / 2;
  const xOf = (index: number): number => round(box.left + (index + 0.5) * slotPx);
  const yOf = (ms: number): number => round(box.bottom - (ms / topMs) * (box.bottom - box.top));
  const pointAt = (index: number): { x: number; y: number } => {
    const ms = results[index]?.figures[key] ?? null;
    return { x: xOf(index), y: ms === null ? box.bottom + 9 : yOf(ms) };
  };
  /** In a crowd, marks go on a grid, so that those which would hide each other are drawn once. */
  const snap = (px: number): number => (slotPx < 1 ? Math.round(px / 4) * 4 : px);
  const placeOf = (index: number): string => `${snap(xOf(index))} ${snap(pointAt(index).y)}`;
  const indexes = (wanted: (result: TrendPoint) => boolean): number[] =>
    range(results.length).filter((index) => results[index] && wanted(results[index]));
  /** From the left edge of one run's slot to that of another's. */
  const level = (from: number, to: number, ms: number): string => `M${xOf(from - 0.5)} ${yOf(ms)}H${xOf(to - 0.5)}`;

  const budgetOf = (index: number): number => results[index]?.budgets[key] ?? Infinity;
  const budgetStarts = range(results.length).filter((index) => index === 0 || budgetOf(index) !== budgetOf(index - 1));
  const own = steps
    .filter(({ figure }) => figure === key)
    .map((step) => ({ ...step, index: results.findIndex(({ id }) => id === step.run) }));
  // Of the runs that share a pixel's column, the two extremes draw the same line.
  const columns = groups(
    indexes(({ figures }) => figures[key] !== null),
    (index) => Math.floor(xOf(index)),
  );
  const line = columns.map(([, column]) =>
    extent(column, (index) => pointAt(index).y)
      .map((y) => `${xOf(column[0] ?? 0)} ${y}`)
      .join('L'),
  );

  return {
    box,
    yTicks: range(0, topMs + stepMs / 2, stepMs).map((ms) => ({ y: yOf(ms), label: formatTick(ms, stepMs) })),
    xTicks: range(0, results.length, Math.ceil(LABEL_SPACING_PX / Math.max(1e-3, slotPx))).map((index) => {
      const label = results[index]?.labels.build ?? `#${results[index]?.id}`;
      return { x: xOf(index), label: label.length > 10 ? `…${label.slice(-9)}` : label };
    }),
    line: line.length > 0 ? `M${line.join('L')}` : '',
    // The worst are drawn last, and so on top. In a crowd, clean runs are left to the line.
    marks: [...VERDICTS].reverse().map((verdict) => {
      const marked = verdict === 'clean' && slotPx < 9 ? [] : indexes((result) => result.verdict === verdict);
      const places = Array.from(new Set(marked.map(placeOf)));
      return { verdict, path: places.map((place) => `M${place}${MARK_SHAPES[verdict]}`).join('') };
    }),
    budget: budgetStarts
      .map((from, place) =>
        budgetOf(from) > topMs ? '' : level(from, budgetStarts[place + 1] ?? results.length, budgetOf(from)),
      )
      .join(''),
    baselineY: baselineMs === null || baselineMs > topMs ? null : yOf(baselineMs),
    steps: own
      .map(({ index, beforeMs, afterMs }, place) => {
        const [from, to] = [own[place - 1]?.index ?? 0, own[place + 1]?.index ?? results.length];
        return `${level(from, index, beforeMs)}V${yOf(afterMs)}H${xOf(to - 0.5)}`;
      })
      .join(''),
    pointAt,
    indexAt: (x) => Math.max(0, Math.min(results.length - 1, Math.floor((x - box.left) / slotPx))),
  };
}
