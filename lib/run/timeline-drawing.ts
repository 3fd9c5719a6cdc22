// A run's timeline as shapes and words, placed in percent of the width. The screens and the HTML report both draw this.
import { PASSES, type Pass } from '../events/passes';
import { formatDuration } from '../format/time';
import { judgeBudgets, type BudgetKey } from './budgets';
import { STALL_MS, type Run, type Span } from './run';
import { passState, stalledSpan, type PassState } from './status';
import { boxOf, cluster, percentAt, ticksOf, type Box, type Tick, type View } from './timeline';
import { MARK_LABEL, leadingMark, timelineMarks, type TimelineMark } from './timeline-marks';
import { PASS_LABEL } from './words';

/** The stretches in which nothing was done or, in a unit's log, nothing was said. */
const PAUSE_LABEL = { waiting: 'Waiting', suspended: 'Suspended', stalled: 'Stalled', gap: 'No events' } as const;
const PASS_OF_BUDGET: Partial<Record<BudgetKey, Pass>> = { filesPassMs: 1, metadataPassMs: 2, playlistsPassMs: 4 };

export type PauseKind = keyof typeof PAUSE_LABEL;

export interface Drawing {
  ticks: Tick[];
  /** One for each pass. `box` is null for one that has not begun, or is out of view. */
  lanes: (PassState & { pass: Pass; label: string; box: Box | null })[];
  /** They lie over the lanes. */
  pauses: { kind: PauseKind; label: string; box: Box }[];
  /** Lines: across one pass's lane or, with no `pass`, across all. Each has a mark too. */
  budgets: { key: BudgetKey; pass: Pass | null; percent: number; label: string; missed: boolean }[];
  /** `kind` and `label` are those of the gravest among the marks that share the spot. */
  marks: { percent: number; kind: TimelineMark['kind']; label: string; items: TimelineMark[] }[];
  /** The kinds that this run has, in view or not. */
  legend: { kind: PauseKind | TimelineMark['kind']; label: string }[];
}

function pausesOf(run: Run, edge: number): { kind: PauseKind; span: Span }[] {
  const isOurs = run.source === 'engine';
  const isQuiet = !isOurs && run.timed && run.state === 'running' && edge - run.movedAt >= STALL_MS;
  const lasting = isQuiet ? { from: run.movedAt, to: null } : stalledSpan(run, edge);
  const all = (kind: PauseKind, spans: readonly (Span | null)[]): { kind: PauseKind; span: Span }[] =>
    spans.flatMap((span) => (span ? [{ kind, span }] : []));
  return [
    ...all('waiting', [run.waiting]),
    ...all(isOurs ? 'stalled' : 'gap', [...run.silences, lasting]),
    ...all('suspended', run.suspensions),
  ];
}

/** `edge` is where the run's open spans have got to. Marks closer than `apartPx` share a spot. */
export function drawTimeline(run: Run, view: View, edge: number, widthPx: number, apartPx = 18): Drawing {
  const pauses = pausesOf(run, edge);
  const marks = timelineMarks(run);
  const kinds = new Set<string>([...pauses, ...marks].map(({ kind }) => kind));
  return {
    ticks: ticksOf(view, widthPx, run.timed, run.resolutionMs),
    lanes: PASSES.map((pass) => {
      const span = run.passes.find((candidate) => candidate.pass === pass);
      return {
        pass,
        label: PASS_LABEL[pass],
        ...passState(run, pass, edge),
        box: span ? boxOf(view, span, edge) : null,
      };
    }),
    pauses: pauses.flatMap(({ kind, span }) => {
      const box = boxOf(view, span, edge);
      return box ? [{ kind, label: PAUSE_LABEL[kind], box }] : [];
    }),
    budgets: judgeBudgets(run).flatMap(({ key, label, budget, result, at }) => {
      if (at === null || at < view.from || at > view.to) return [];
      const line = { key, pass: PASS_OF_BUDGET[key] ?? null, percent: percentAt(view, at) };
      return { ...line, label: `${label}: budget ${formatDuration(budget)}`, missed: result === 'missed' };
    }),
    marks: cluster(marks, view, widthPx, apartPx).map(({ percent, items }) => {
      const { kind, label } = leadingMark(items);
      return { percent, kind, label, items };
    }),
    legend: Object.entries({ ...PAUSE_LABEL, ...MARK_LABEL })
      .filter(([kind]) => kinds.has(kind))
      .map(([kind, label]) => ({ kind: kind as Drawing['legend'][number]['kind'], label })),
  };
}
