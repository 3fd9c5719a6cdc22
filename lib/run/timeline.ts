// The timeline's geometry. Positions are those of `Span`; everything on screen is a share of the view's width.
import { tickStep } from 'd3-array';
import { formatCount } from '../format/numbers';
import { formatTick } from '../format/time';
import { judgeBudgets } from './budgets';
import type { FolderSpan } from './folder-tree';
import type { Folder } from './folders';
import { isOpen, type Run, type Span } from './run';

/** The stretch of the timeline that is on screen. */
export interface View {
  from: number;
  to: number;
}

export interface Box {
  leftPercent: number;
  widthPercent: number;
}

export interface Tick {
  percent: number;
  label: string;
}

const NARROWEST_VIEW = 2;
/** The axis stretches to a budget within this many times the run's length. Any further, and the run would be a sliver. */
const BUDGET_REACH = 3;
const TICK_SPACING_PX = 90;
const NARROWEST_FOLDER_PX = 8;
/** Steps that suit a clock, where the powers of ten would give 1:40 and 3:20. */
const CLOCK_STEPS_MS = [15, 30, 60, 120, 300, 600, 900, 1800, 3600].map((seconds) => seconds * 1000);

/** A live run's axis grows in jumps, so that the bar is seen to grow and the labels hold still. */
export function wholeView(run: Run, position: number): View {
  if (!isOpen(run)) {
    const budgets = judgeBudgets(run).map(({ at }) => (at !== null && at <= position * BUDGET_REACH ? at * 1.02 : 0));
    return { from: 0, to: Math.max(position, NARROWEST_VIEW, ...budgets) };
  }
  const least = run.timed ? 1000 : 8;
  return { from: 0, to: least * 1.5 ** Math.max(0, Math.ceil(Math.log((position * 1.04) / least) / Math.log(1.5))) };
}

export function percentAt(view: View, position: number): number {
  return ((position - view.from) * 100) / (view.to - view.from);
}

/** The part of a span that is in view. `edge` is where an open span has got to. */
export function boxOf(view: View, span: Span, edge: number): Box | null {
  const to = span.to ?? edge;
  if (to < view.from || span.from > view.to) return null;
  const leftPercent = Math.max(0, percentAt(view, span.from));
  return { leftPercent, widthPercent: Math.max(0, Math.min(100, percentAt(view, to)) - leftPercent) };
}

export function ticksOf(view: View, widthPx: number, timed: boolean, resolutionMs = 0): Tick[] {
  const wanted = Math.max(2, Math.floor(widthPx / TICK_SPACING_PX));
  let step = Math.max(resolutionMs, tickStep(0, view.to - view.from, wanted));
  if (!timed) step = Math.max(1, step);
  else if (step > 10_000) step = CLOCK_STEPS_MS.find((ms) => ms >= step) ?? Math.ceil(step / 3_600_000) * 3_600_000;
  const ticks: Tick[] = [];
  for (let index = Math.ceil(view.from / step); index * step <= view.to; index += 1) {
    const at = index * step;
    ticks.push({ percent: percentAt(view, at), label: timed ? formatTick(at, step) : `#${formatCount(at + 1)}` });
  }
  return ticks;
}

function within(whole: View, from: number, length: number): View {
  const fitted = Math.min(length, whole.to - whole.from);
  const start = Math.max(whole.from, Math.min(from, whole.to - fitted));
  return { from: start, to: start + fitted };
}

/** `anchor`, a share of the width from 0 to 1, stays where it is. A factor above 1 zooms in. */
export function zoomView(view: View, whole: View, factor: number, anchor: number): View {
  const before = view.to - view.from;
  const length = Math.max(NARROWEST_VIEW, before / factor);
  return within(whole, view.from + (before - length) * anchor, length);
}

/** Moves by a share of the width. */
export function panView(view: View, whole: View, share: number): View {
  const length = view.to - view.from;
  return within(whole, view.from + length * share, length);
}

/** A view with the span in its middle third. */
export function viewAround(span: View, whole: View): View {
  const length = Math.max(NARROWEST_VIEW, (span.to - span.from) * 3);
  return within(whole, (span.from + span.to - length) / 2, length);
}

/** The folders wide enough to see, so that the width of the screen bounds how many are drawn, and the selected one. */
export function visibleSpans(
  spans: readonly FolderSpan[],
  view: View,
  widthPx: number,
  edge: number,
  selected?: Folder,
): FolderSpan[] {
  const narrowest = ((view.to - view.from) * NARROWEST_FOLDER_PX) / Math.max(1, widthPx);
  return spans.filter(
    ({ folder, from, to }) =>
      Math.min(to ?? edge, view.to) - Math.max(from, view.from) >= (folder === selected ? 0 : narrowest),
  );
}

/** Groups the items in view so that no two groups are closer than `apartPx`. `items` are in order of `at`. */
export function cluster<T extends { at: number }>(
  items: readonly T[],
  view: View,
  widthPx: number,
  apartPx: number,
): { percent: number; items: [T, ...T[]] }[] {
  const groups: { percent: number; items: [T, ...T[]] }[] = [];
  for (const item of items) {
    if (item.at < view.from || item.at > view.to) continue;
    const percent = percentAt(view, item.at);
    const last = groups[groups.length - 1];
    if (last && ((percent - last.percent) * widthPx) / 100 < apartPx) last.items.push(item);
    else groups.push({ percent, items: [item] });
  }
  return groups;
}
