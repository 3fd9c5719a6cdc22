import { skipToken, useQuery } from '@tanstack/react-query';
import { useEffect, useReducer } from 'react';
import type { StoresResponse } from '@/lib/api/responses';
import { useSignal } from '../ui/signal';
import type { Connection } from './feed';
import { useFeed } from './live-provider';
import { SNAPSHOT_KEY } from './query-keys';

const TICK_MS = 200;

/** A part of the snapshot. The caller is drawn again only when that part changes. */
export function useSnapshot<Part>(select: (snapshot: StoresResponse) => Part): Part | undefined {
  return useQuery<StoresResponse, Error, Part>({ queryKey: SNAPSHOT_KEY, queryFn: skipToken, select }).data;
}

export function useConnection(): Connection {
  return useSignal(useFeed().connection);
}

/** The server's time, which stands still while the connection is lost. While `ticking`, the caller is redrawn. */
export function useNow(ticking: boolean): number {
  const isLost = useConnection().state === 'lost';
  const [, tick] = useReducer((ticks: number) => ticks + 1, 0);
  // Each drawing puts off the next tick, so a view that events keep busy is not drawn twice as often.
  useEffect(() => {
    if (!ticking || isLost) return;
    const timer = setTimeout(tick, TICK_MS);
    return () => clearTimeout(timer);
  });
  return useFeed().now();
}

export interface Abilities {
  /** False under --read-only, where controls are hidden. */
  mayChange: boolean;
  /** Controls that cannot work for now are shown, and disabled. */
  canReach: boolean;
  canSync: boolean;
}

export function useAbilities(): Abilities {
  const service = useSnapshot((snapshot) => snapshot.service);
  const canReach = useConnection().state !== 'lost';
  return { mayChange: service?.readOnly === false, canReach, canSync: canReach && service?.state === 'running' };
}
