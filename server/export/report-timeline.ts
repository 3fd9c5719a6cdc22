// The dashboard's drawing of a timeline, as HTML that needs no script.
import { PASSES, type Pass } from '@/lib/events/passes';
import { formatDuration, formatPosition } from '@/lib/format/time';
import type { Run } from '@/lib/run/run';
import { wholeView, type Box } from '@/lib/run/timeline';
import { drawTimeline } from '@/lib/run/timeline-drawing';
import { clip, markup, type Markup } from './markup';

/** The plot's width on paper, and the places that the stylesheet gives its lanes. */
const WIDTH_PX = 500;
const AXIS_PX = 22;
const LANE_PX = 28;
/** A label further right would stand outside the page. */
const LAST_LABEL_PERCENT = 93;
const MOST_LABELS_A_MARK = 3;

const left = (percent: number): string => `left:${percent.toFixed(2)}%`;
const across = ({ leftPercent, widthPercent }: Box): string => `${left(leftPercent)};width:${widthPercent.toFixed(2)}%`;
const laneOf = (pass: Pass): string => `top:${AXIS_PX + PASSES.indexOf(pass) * LANE_PX}px`;

export function reportTimeline(run: Run): Markup {
  const { ticks, lanes, pauses, budgets, marks } = drawTimeline(
    run,
    wholeView(run, run.position),
    run.position,
    WIDTH_PX,
  );
  const names = lanes.map(
    ({ pass, label, figure, state }) =>
      markup`<div><span class="toned pass-${pass}">${label}</span> <span class="muted">${state === 'done' ? figure : state}</span></div>`,
  );
  const shapes = [
    ticks.map(
      ({ percent, label }) =>
        markup`<span class="tick" style="${left(percent)}">${percent < LAST_LABEL_PERCENT && label}</span>`,
    ),
    lanes.map(
      ({ pass, box }) => box && markup`<span class="bar pass-${pass}" style="${across(box)};${laneOf(pass)}"></span>`,
    ),
    pauses.map(
      ({ kind, label, box }) =>
        markup`<span class="pause ${kind}" style="${across(box)}">${box.widthPercent > 12 && label}</span>`,
    ),
    budgets.map(({ pass, percent, missed }) => {
      const extent = pass && `;${laneOf(pass)};height:${LANE_PX}px`;
      return markup`<span class="budget${missed && ' missed'}" style="${left(percent)}${extent}"></span>`;
    }),
    marks.map(({ percent }, index) => markup`<span class="mark" style="${left(percent)}">${index + 1}</span>`),
  ];
  const legend = marks.map(({ items }, index) => {
    const told = items.slice(0, MOST_LABELS_A_MARK).map(({ at, label }) => {
      return `At ${run.timed ? formatDuration(at, run.resolutionMs) : formatPosition(at, false)}: ${clip(label)}`;
    });
    const more = items.length > told.length && ` · and ${items.length - told.length} more`;
    return markup`<li><span class="mark">${index + 1}</span> ${told.join(' · ')}${more}</li>`;
  });
  return markup`${!run.timed && markup`<p class="muted">The log has no times, so its events are drawn in their order.</p>`}
<div class="timeline"><div class="names">${names}</div><div class="plot" aria-hidden="true">${shapes}</div></div>
<ol class="legend">${legend}</ol>`;
}
