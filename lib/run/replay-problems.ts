// What went wrong, in short: a run's problems by reason.
import type { RunProblem } from './replay';

type Cause = Pick<RunProblem, 'outcome' | 'kind' | 'reason' | 'setting'>;

export interface ReasonGroup extends Cause {
  count: number;
  /** Fewer than `count` where they have not all been fetched. */
  problems: readonly RunProblem[];
}

export function groupKey({ outcome, kind, reason, setting = '' }: Cause): string {
  return `${outcome} ${kind} ${setting} ${reason}`;
}

/** Media that a limit or a profile left out is skipped, but is as much missing as media that failed. */
export function isLoss({ outcome, kind }: Cause): boolean {
  return outcome === 'failed' || kind === 'limit';
}

/** Losses come first, or one damaged track would be lost among a thousand skipped thumbnails. Then the commonest. */
export function worstGroupsFirst(groups: ReasonGroup[]): ReasonGroup[] {
  const rank = (group: ReasonGroup): number => Number(group.outcome === 'failed') + Number(isLoss(group));
  return groups.sort((a, b) => rank(b) - rank(a) || b.count - a.count);
}

export function groupProblems(problems: readonly RunProblem[]): ReasonGroup[] {
  const groups = new Map<string, ReasonGroup & { problems: RunProblem[] }>();
  for (const problem of problems) {
    const { outcome, kind, reason, setting } = problem;
    const key = groupKey(problem);
    const group = groups.get(key) ?? { outcome, kind, reason, setting, count: 0, problems: [] };
    if (group.count === 0) groups.set(key, group);
    group.count = group.problems.push(problem);
  }
  return worstGroupsFirst(Array.from(groups.values()));
}
