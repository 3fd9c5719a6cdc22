import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Page } from '@/lib/api/responses';
import { withQuery, type Query } from '../ui/links';
import type { Paged } from '../ui/paged-list';
import { get } from './http';

const PAGE_ROWS = 50;

/** One page of a list. The feed refreshes it through `key`, and another `query` starts again from the top. */
export function usePage<Body extends Page>(key: readonly string[], path: string, query: Query): Paged<Body> {
  const list = withQuery(path, query);
  const [place, setPlace] = useState({ list, offset: 0 });
  const offset = place.list === list ? place.offset : 0;
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: [...key, list, offset],
    queryFn: ({ signal }) => get<Body>(path, { ...query, offset, limit: query.limit ?? PAGE_ROWS }, signal),
    placeholderData: keepPreviousData,
  });
  // The list has shrunk from under this page.
  if (data && !isPlaceholderData && offset > 0 && offset >= data.total) setPlace({ list, offset: 0 });
  return { page: data, error, retry: () => void refetch(), turnTo: (to) => setPlace({ list, offset: to }) };
}
