'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { usePathname } from 'next/navigation';
import { createContext, useContext, useEffect, useState, type ReactNode } from 'react';
import { Feed } from './feed';
import { ApiError } from './http';
import { SNAPSHOT_KEY } from './query-keys';

const FeedContext = createContext<Feed | null>(null);

function createLive(): { client: QueryClient; feed: Feed } {
  const client = new QueryClient({
    defaultOptions: {
      // A head unit with no network but the bench cable calls itself offline, so the browser's word is not taken.
      mutations: { networkMode: 'always', gcTime: 0 },
      queries: {
        networkMode: 'always',
        // The feed says when anything is out of date, and nothing is kept for a view that has closed.
        staleTime: Infinity,
        gcTime: 0,
        structuralSharing: false,
        retry: (failures, error) => failures < 2 && error instanceof ApiError && error.status === 0,
      },
    },
  });
  client.setQueryDefaults(SNAPSHOT_KEY, { gcTime: Infinity });
  return { client, feed: new Feed(client) };
}

export function LiveProvider({ children }: { children: ReactNode }): ReactNode {
  const [{ client, feed }] = useState(createLive);
  // A wall has no journal of its own to follow.
  const isWall = usePathname() === '/wall';
  useEffect(() => (isWall ? undefined : feed.open()), [feed, isWall]);
  return (
    <QueryClientProvider client={client}>
      <FeedContext value={feed}>{children}</FeedContext>
    </QueryClientProvider>
  );
}

export function useFeed(): Feed {
  const feed = useContext(FeedContext);
  if (!feed) throw new Error('useFeed needs a LiveProvider above it.');
  return feed;
}
