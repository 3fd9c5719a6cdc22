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

/** Failures come first, or one damaged track would be lost among a thousand skipped thumbnails. Then the commonest. */
export function groupProblems(problems: readonly RunProblem[]): ProblemGroup[] {
  const groups = new Map<string, ProblemGroup & { problems: RunProblem[] }>();
  for (const problem of problems) {
    const { outcome, reason, setting } = problem;
    const key = groupKey(problem);
    const group = groups.get(key) ?? { outcome, reason, setting, count: 0, problems: [] };
    if (group.count === 0) groups.set(key, group);
    group.count = group.problems.push(problem);
  }
  const rank = ({ outcome }: ProblemGroup): number => Number(outcome === 'skipped');
  return Array.from(groups.values()).sort((a, b) => rank(a) - rank(b) || b.count - a.count);
}
