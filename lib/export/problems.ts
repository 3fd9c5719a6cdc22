// A run's problems as the API, the CSV and the report list them.
import type { ListedProblem, ReasonGroup } from '../api/responses';
import type { JournalEvent } from '../events/types';
import { problemsOf } from '../run/replay';
import type { Run } from '../run/run';

/** A unit's error has no path, so its folder stands there: by name if that is known, else by id. */
export function listedProblems(event: JournalEvent, run: Run): ListedProblem[] {
  return problemsOf(event, run).map((problem) => {
    const { path, folderid } = problem;
    return { ...problem, path: path ?? (folderid > 0 ? `Folder ${folderid}` : 'The whole mediastore') };
  });
}

export function reasonKey({ outcome, kind, reason }: Omit<ReasonGroup, 'count'>): string {
  return `${outcome} ${kind} ${reason}`;
}

/** Counts the problems into `groups`, by `reasonKey`. */
export function groupProblems(
  problems: readonly ListedProblem[],
  groups = new Map<string, ReasonGroup>(),
): Map<string, ReasonGroup> {
  for (const problem of problems) {
    const { outcome, kind, reason, setting } = problem;
    const group = groups.get(reasonKey(problem)) ?? { outcome, kind, reason, setting, count: 0 };
    group.count += 1;
    groups.set(reasonKey(problem), group);
  }
  return groups;
}
