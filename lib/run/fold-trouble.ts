// The parts of a run's fold that gather what went wrong, each within a bounded size.
import type { Counts, JournalEvent, Problem } from '../events/types';
import { STALL_MS, activePass, type ProblemGroup, type Run } from './run';

const MAX_SILENCES = 100;
const MAX_PROBLEM_GROUPS = 24;

/** Junk, files that are not media, links and `.nomedia` folders are skipped on purpose, and belong to no group. */
function causeOf({ outcome, kind, path, reason, setting }: Problem): Pick<ProblemGroup, 'kind' | 'setting'> | null {
  // Version 1 of the journal named the setting only in the reason.
  if (kind === 'limit') return { kind: 'limit-reached', setting: setting ?? /limits\.\w+/.exec(reason)?.[0] ?? null };
  if (outcome === 'skipped') return null;
  return { kind: path.endsWith('/') ? 'folder-unreadable' : 'files-failed', setting: null };
}

export function addProblems(run: Run, problems: readonly Problem[]): void {
  const groups = run.problemGroups.map((group) => ({ ...group }));
  const listed = { ...run.listed };
  for (const problem of problems) {
    listed[problem.outcome] += 1;
    const cause = causeOf(problem);
    if (!cause) continue;
    const isFull = groups.length >= MAX_PROBLEM_GROUPS;
    const group = groups.find(({ kind, setting }) => kind === cause.kind && (isFull || setting === cause.setting));
    if (group) group.count += 1;
    else groups.push({ ...cause, count: 1, path: problem.path, folderid: problem.folderid, reason: problem.reason });
  }
  run.problemGroups = groups;
  run.listed = listed;
  setCounts(run, run.counts);
}

/** Totals come ten times a second, and a run that is cut off between two must still count each problem that it lists. */
export function setCounts(run: Run, counts: Counts): void {
  const skipped = Math.max(counts.skipped, run.listed.skipped);
  const failed = Math.max(counts.failed, run.listed.failed);
  // A unit's errors come on top of what it added. Our engine has counted an item as found before it fails.
  const found = run.source === 'unit' ? counts.added + skipped + failed : Math.max(counts.found, skipped + failed);
  run.counts = { ...counts, found, skipped, failed, indexed: found - skipped - failed };
}

export function addError(run: Run, { data: { type, param }, detail }: JournalEvent<'MMSYNC_EVENT_SYNC_ERROR'>): void {
  const first = { param, pass: activePass(run), path: detail?.path ?? null, message: detail?.message ?? null };
  run.errors = run.errors.some((group) => group.type === type)
    ? run.errors.map((group) => (group.type === type ? { ...group, count: group.count + 1 } : group))
    : [...run.errors, { type, count: 1, ...first }];
  if (run.source === 'engine') return;
  // A unit lists no problems, so each of its errors stands for one.
  const outcome = type === 'DOTNOMEDIAFILE' ? 'skipped' : 'failed';
  run.listed = { ...run.listed, [outcome]: run.listed[outcome] + 1 };
  setCounts(run, run.counts);
}

/** Whether time without progress now counts. In a log it is the time between any two of the operation's events. */
export function isExpectedToMove({ state, source, waiting, timed }: Run): boolean {
  return timed && (state === 'running' || (state === 'pending' && (source === 'unit' || waiting === null)));
}

/** The run has moved, paused or ended, after standing still since `movedAt`. */
export function endSilence(run: Run): void {
  const { movedAt: from, position: to } = run;
  run.movedAt = to;
  const ms = Math.round((to - from) * 10) / 10;
  if (!isExpectedToMove(run)) return;
  const path = run.progress?.path ?? null;
  if (ms > (run.longestSilence?.ms ?? 0)) run.longestSilence = { ms, path };
  if (ms < STALL_MS || (run.state === 'pending' && run.waiting)) return;
  run.silenceCount += 1;
  if (run.silences.length < MAX_SILENCES) run.silences = [...run.silences, { from, to, path }];
}
