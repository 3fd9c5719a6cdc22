import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Failed } from '../ui/states';
import type { StoreDetailsProps } from './store-details';

const NOT_FETCHED = new Error('The server cannot be reached.');

/**
 * Fetches the tabs' script when they are first drawn. As a query, and not with `lazy`, so that a failure costs only
 * this panel, and is mended when the connection is back.
 */
export function LazyStoreDetails(props: StoreDetailsProps): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: ['store-details-script'],
    queryFn: () => import('./store-details'),
    gcTime: Infinity,
  });
  if (data) return <data.StoreDetails {...props} />;
  return error && <Failed what="the tabs" error={NOT_FETCHED} retry={() => void refetch()} />;
}
