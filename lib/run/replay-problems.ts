// What went wrong, in short: a run's problems by reason.
import type { RunProblem } from './replay';

export interface ProblemGroup extends Pick<RunProblem, 'outcome' | 'reason' | 'setting'> {
  count: number;
  /** Fewer than `count` where they have not all been fetched. */
  problems: readonly RunProblem[];
}

export function groupKey({
  outcome,
  reason,
  setting = '',
}: Pick<RunProblem, 'outcome' | 'reason' | 'setting'>): string {
  return `${outcome} ${setting} ${reason}`;
}

/** Media that a setting left out is skipped, but is as much missing as media that failed. */
export function isLoss({ outcome, setting }: Pick<RunProblem, 'outcome' | 'setting'>): boolean {
  return outcome === 'failed' || setting !== undefined;
}

/** Losses come first, or one damaged track would be lost among a thousand skipped thumbnails. Then the commonest. */
export function worstGroupsFirst(groups: ProblemGroup[]): ProblemGroup[] {
  const rank = (group: ProblemGroup): number => Number(group.outcome === 'failed') + Number(isLoss(group));
  return groups.sort((a, b) => rank(b) - rank(a) || b.count - a.count);
}

export function groupProblems(problems: readonly RunProblem[]): ProblemGroup[] {
  const groups = new Map<string, ProblemGroup & { problems: RunProblem[] }>();
  for (const problem of problems) {
    const { outcome, reason, setting } = problem;
    const key = groupKey(problem);
    const group = groups.get(key) ?? { outcome, reason, setting, count: 0, problems: [] };
    if (group.count === 0) groups.set(key, group);
    group.count = group.problems.push(problem);
  }
  return worstGroupsFirst(Array.from(groups.values()));
}
