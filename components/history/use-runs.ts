import type { OperationsResponse } from '@/lib/api/responses';
import { HISTORY_KEY } from '../live/query-keys';
import { useSnapshot } from '../live/use-live';
import { usePage, type Paged } from '../live/use-page';

/** Runs of one store or of all, newest first. Those still under way come from the snapshot, and so stay live. */
export function useRuns(store?: string, limit?: number): Paged<OperationsResponse> {
  const list = usePage<OperationsResponse>(HISTORY_KEY, '/api/operations', { store, limit });
  const live = useSnapshot((snapshot) => snapshot.stores)?.flatMap(({ runs }) => runs);
  const { page } = list;
  const operations = page?.operations.map((run) => live?.find(({ id }) => id === run.id) ?? run) ?? [];
  return { ...list, page: page && { ...page, operations } };
}
