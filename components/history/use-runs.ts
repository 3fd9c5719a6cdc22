import type { OperationsResponse } from '@/lib/api/responses';
import { HISTORY_KEY } from '../live/query-keys';
import { useSnapshot } from '../live/use-live';
import { usePage } from '../live/use-page';
import type { Paged } from '../ui/paged-list';

export type RunsQuery = { store?: string; verdict?: string; label?: string; limit?: number };

/** Runs of one store or of all, newest first. Those still under way come from the snapshot, and so stay live. */
export function useRuns(query: RunsQuery): Paged<OperationsResponse> {
  const list = usePage<OperationsResponse>(HISTORY_KEY, '/api/operations', query);
  const live = useSnapshot((snapshot) => snapshot.stores)?.flatMap(({ runs }) => runs);
  const { page } = list;
  const operations = page?.operations.map((run) => live?.find(({ id }) => id === run.id) ?? run) ?? [];
  return { ...list, page: page && { ...page, operations } };
}
