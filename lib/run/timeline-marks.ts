import { formatDuration, formatPosition } from '../format/time';
import { judgeBudgets } from './budgets';
import { ERROR_WORDS, capitalise, describeScope, explainAbort } from './words';
import type { Mark, Run } from './run';

/** Each kind's name in a legend. When marks share a spot, the earliest kind here lends its icon. */
export const MARK_LABEL = {
  abort: 'Abort',
  missed: 'Budget missed',
  error: 'Error',
  note: 'Note',
  playable: 'First playable',
  budget: 'Budget',
  priority: 'Synced first',
  suspend: 'Suspend',
  resume: 'Resume',
  reset: 'Reset',
  fault: 'Faults changed',
  scope: 'Scope',
  notice: 'Notice',
} as const;
const KINDS = Object.keys(MARK_LABEL);

export interface TimelineMark {
  kind: keyof typeof MARK_LABEL;
  at: number;
  label: string;
  /** A path, or a folder's id. */
  folder?: string;
}

/** A place on this run's timeline, no finer than its stamps. */
export function describePosition({ timed, resolutionMs }: Run, at: number): string {
  return timed && at > 0 ? formatDuration(at, resolutionMs) : formatPosition(at, timed);
}

function describe({ kind, at, error, path, folderid }: Mark): TimelineMark {
  const folder = path ?? (folderid ? String(folderid) : undefined);
  const where = path ?? (folderid ? `folder ${folderid}` : '');
  const what = {
    priority: 'Synced first',
    error: error ? `${ERROR_WORDS[error].what} (${error})` : 'Error',
    reset: 'Database reset',
    fault: 'Faults changed',
  }[kind];
  return { kind: error === 'DOTNOMEDIAFILE' ? 'notice' : kind, at, label: where ? `${what}: ${where}` : what, folder };
}

/** Everything that happened at a point rather than over a stretch, in order. */
export function timelineMarks(run: Run): TimelineMark[] {
  const marks = run.marks.map(describe);
  const scope = describeScope(run.scope && { ...run.scope, reset: false });
  if (scope.length > 0) marks.push({ kind: 'scope', at: run.startedAt ?? 0, label: capitalise(scope.join(', ')) });
  if (run.firstPlayable) {
    const { at, path, fid, existing } = run.firstPlayable;
    const label = `First playable${existing ? ', known from before' : ''}: ${path ?? `fid ${fid}`}`;
    marks.push({ kind: 'playable', at, label });
  }
  for (const { from, to } of run.suspensions) {
    marks.push({ kind: 'suspend', at: from, label: 'Suspended' });
    const endedThere = to === run.position && run.state === 'aborted';
    if (to !== null && !endedThere) marks.push({ kind: 'resume', at: to, label: 'Resumed' });
  }
  for (const { at, text } of run.notes) marks.push({ kind: 'note', at, label: `Note: ${text}` });
  for (const { at, result, message } of judgeBudgets(run)) {
    if (at !== null) marks.push({ kind: result === 'missed' ? 'missed' : 'budget', at, label: message.slice(0, -1) });
  }
  if (run.abort) marks.push({ kind: 'abort', at: run.position, label: explainAbort(run.abort).what });
  return marks.sort((a, b) => a.at - b.at);
}

export function leadingMark(marks: readonly [TimelineMark, ...TimelineMark[]]): TimelineMark {
  return marks.reduce((a, b) => (KINDS.indexOf(b.kind) < KINDS.indexOf(a.kind) ? b : a));
}
