import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { useCallback, useMemo } from 'react';
import { MAX_PAGE_SIZE, type ProblemGroupsResponse, type ProblemsResponse } from '@/lib/api/responses';
import { placeOfProblem, type RunMoment, type RunProblem } from '@/lib/run/replay';
import { groupKey, groupProblems, worstGroupsFirst, type ReasonGroup } from '@/lib/run/replay-problems';
import type { Run } from '@/lib/run/run';
import { searchKey } from '@/lib/run/tree-rows';
import { runApi } from '../live/commands';
import { get } from '../live/http';
import { libraryKey } from '../live/query-keys';
import { useMatches } from '../ui/use-matches';

export interface ProblemFilter {
  q: string;
  outcome: string;
  pass: string;
}

export interface ProblemGroups {
  /** Undefined until they are known. */
  groups: ReasonGroup[] | undefined;
  error: Error | null;
  retry: () => void;
}

/** From the events that the page holds, so that they follow a live run and a replay. */
export function useFoldedGroups({ problems, tree }: RunMoment, { q, outcome, pass }: ProblemFilter): ReasonGroup[] {
  const test = useCallback(
    (problem: RunProblem) =>
      (outcome === '' || outcome === problem.outcome) &&
      (pass === '' || String(problem.pass) === pass) &&
      (q === '' || searchKey(`${placeOfProblem(problem, tree)} ${problem.reason}`).includes(searchKey(q))),
    [outcome, pass, q, tree],
  );
  const matches = useMatches(problems, problems.length, test);
  // The list grows in place.
  const { length } = matches;
  return useMemo(
    () => groupProblems(matches.slice(0, length).map((index) => problems[index] as RunProblem)),
    [matches, length, problems],
  );
}

/** From the server, for a run whose events the page does not all hold. Only the open group gets its paths. */
export function useStoredGroups(run: Run | undefined, filter: ProblemFilter, openKey: string | null): ProblemGroups {
  const path = run && `${runApi(run.id)}/problems`;
  const key = [...libraryKey(run?.store ?? ''), path, filter];
  const query = { ...filter, limit: MAX_PAGE_SIZE };
  const { data, error, refetch } = useQuery({
    queryKey: [...key, 'groups'],
    queryFn: path ? ({ signal }) => get<ProblemGroupsResponse>(`${path}/groups`, query, signal) : skipToken,
    placeholderData: keepPreviousData,
  });
  const open = data?.groups.find((group) => groupKey(group) === openKey);
  const own = open && { ...query, outcome: open.outcome, reason: open.reason };
  const paths = useQuery({
    queryKey: [...key, openKey],
    queryFn: path && own ? ({ signal }) => get<ProblemsResponse>(path, own, signal) : skipToken,
  });
  const listed = paths.data?.problems.filter((problem) => groupKey(problem) === openKey) ?? [];
  return {
    groups:
      data && worstGroupsFirst(data.groups.map((group) => ({ ...group, problems: group === open ? listed : [] }))),
    error: error ?? paths.error,
    retry: () => void (error ? refetch() : paths.refetch()),
  };
}
