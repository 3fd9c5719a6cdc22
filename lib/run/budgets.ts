// Holds a run against its budgets. A budget that cannot be checked is missed: a gate never passes for lack of data.
import { PASS, passName, type Pass } from '../events/passes';
import type { Budgets } from '../events/types';
import { formatCount } from '../format/numbers';
import { isOpen, lacksStart, type Run } from './run';
import { passMs } from './timing';

export type BudgetKey = keyof Budgets;

export interface BudgetResult {
  key: BudgetKey;
  label: string;
  budget: number;
  /** What the run took, or has taken so far. Null where its events do not tell. */
  figure: number | null;
  /** `open` lasts only while the run does. */
  result: 'met' | 'missed' | 'open';
  /** Why a missed budget could not be checked. Null when the figure decided. */
  lack: string | null;
  /** The figure and the budget side by side. */
  message: string;
  /** Where the budget runs out on the timeline, for those that have a place there. */
  at: number | null;
}

interface Measure {
  figure: number | null;
  /** The figure can grow no more. */
  isFinal: boolean;
  /** Where on the timeline it is counted from. */
  from: number | null;
  /** Said of a figure that is not counted from the start, as those on screen are. */
  since?: string;
  /** Why a run that completed has no final figure. */
  absence?: string;
}

/** A time read from stamps this fine is taken as exact. */
const EXACT_MS = 1;

/** Our engine's timeline begins at its first event, a moment after the request. */
const requestedAt = (run: Run): number => run.requestedAt - run.openedAt;

function sinceRequest(run: Run, at: number | undefined, absence?: string): Measure {
  const from = requestedAt(run);
  return { figure: (at ?? run.position) - from, isFinal: at !== undefined, from, since: ' from the request', absence };
}

function ofPass(run: Run, pass: Pass): Measure {
  const span = run.passes.find((candidate) => candidate.pass === pass);
  const absence = `the ${passName(pass)} pass did not run`;
  return { figure: passMs(run, pass), isFinal: span?.complete ?? false, from: span?.from ?? null, absence };
}

const ofWholeRun = (run: Run, figure: number): Measure => ({ figure, isFinal: run.state === 'complete', from: null });

const MEASURES: Record<BudgetKey, [label: string, measure: (run: Run) => Measure]> = {
  firstPlayableMs: ['First playable', (run) => sinceRequest(run, run.firstPlayable?.at, 'no playable file was found')],
  filesPassMs: ['Files pass', (run) => ofPass(run, PASS.files)],
  metadataPassMs: ['Metadata pass', (run) => ofPass(run, PASS.metadata)],
  playlistsPassMs: ['Playlists pass', (run) => ofPass(run, PASS.playlists)],
  totalMs: ['Whole sync', (run) => sinceRequest(run, run.state === 'complete' ? run.position : undefined)],
  maxStallMs: ['Longest stall', (run) => ofWholeRun(run, run.longestSilence?.ms ?? 0)],
  maxFailed: ['Failures', (run) => ofWholeRun(run, run.counts.failed)],
};

/** One result for each budget that the run was given. */
export function judgeBudgets(run: Run): BudgetResult[] {
  return (Object.keys(MEASURES) as BudgetKey[]).flatMap((key) => {
    const budget = run.budgets[key];
    return budget === undefined ? [] : judgeBudget(run, key, budget);
  });
}

function judgeBudget(run: Run, key: BudgetKey, budget: number): BudgetResult {
  const [label, measureOf] = MEASURES[key];
  const measure = measureOf(run);
  const isTime = key !== 'maxFailed';
  const isKnown = measure.figure !== null && (!isTime || run.timed);
  const figure = isKnown ? Math.round((measure.figure ?? 0) * 10) / 10 : null;
  const doubt = isTime && run.resolutionMs > EXACT_MS ? run.resolutionMs : 0;
  // In the budget's own unit and to the last digit, so that a narrow miss does not read "4.0 s against 4.0 s".
  const amount = (value: number): string =>
    formatCount(Math.floor(value)) + (value % 1).toFixed(1).slice(1).replace('.0', '') + (isTime ? ' ms' : '');
  const at = run.timed && measure.from !== null ? measure.from + budget : null;
  const allowed = `a budget of ${amount(budget)} (budgets.${key})`;
  const hedge = !measure.isFinal ? 'at least ' : doubt > 0 ? 'about ' : '';
  const sideBySide = `${label}: ${figure === null ? 'no figure' : hedge + amount(figure) + (measure.since ?? '')} against ${allowed}`;
  const base = { key, label, budget, figure, at, lack: null, message: `${sideBySide}.` };

  const isOver = figure !== null && figure - doubt > budget;
  if (isOver && (measure.isFinal || !measure.absence || isOpen(run))) return { ...base, result: 'missed' };
  if (isOpen(run)) return { ...base, result: 'open' };
  const lack =
    lackOfData(run, isTime, measure) ??
    ((figure ?? Infinity) + doubt > budget ? `the log's times, in steps of ${amount(doubt)}, are too coarse` : null);
  if (lack === null) return { ...base, result: 'met' };
  const told = measure.isFinal && figure !== null ? sideBySide : `${label}, with ${allowed}`;
  return { ...base, result: 'missed', lack, message: `${told}, could not be checked: ${lack}.` };
}

function lackOfData(run: Run, isTime: boolean, { isFinal, absence }: Measure): string | null {
  if (run.state === 'incomplete') return 'the operation has no end';
  if (isTime && !run.timed) return 'the log has no times';
  if (isTime && run.notes.some(({ timeLost }) => timeLost)) return "some of the log's times are not known";
  if (lacksStart(run)) return 'the log starts in mid-operation';
  if (run.unreadLines) return 'the log has lines that could not be read';
  if (isFinal) return null;
  return run.state === 'aborted' ? 'the sync aborted first' : (absence ?? null);
}
