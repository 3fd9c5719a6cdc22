import { ERROR_WORDS, capitalise, describeScope, explainAbort } from './words';
import type { Mark, Run } from './run';

/** When marks share a spot, the earliest kind here lends its icon. */
const KINDS = [
  'abort',
  'error',
  'note',
  'playable',
  'priority',
  'suspend',
  'resume',
  'reset',
  'fault',
  'scope',
  'notice',
] as const;

export interface TimelineMark {
  kind: (typeof KINDS)[number];
  at: number;
  label: string;
  /** A path, or a folder's id. */
  folder?: string;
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
  if (run.abort) marks.push({ kind: 'abort', at: run.position, label: explainAbort(run.abort).what });
  return marks.sort((a, b) => a.at - b.at);
}

export function leadingMark(marks: readonly [TimelineMark, ...TimelineMark[]]): TimelineMark {
  return marks.reduce((a, b) => (KINDS.indexOf(b.kind) < KINDS.indexOf(a.kind) ? b : a));
}
