import { currentRun, type Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { runStatus, storeStatus, whenDisconnected, type Status } from '@/lib/run/status';
import { livePosition } from '@/lib/run/timing';
import { useConnection, useNow } from '../live/use-live';

export interface LiveStatus {
  status: Status;
  /** Where the run has got to on its timeline. */
  edge: number;
}

/** Redraws the caller as time passes, for as long as the run is open. Its store has a say if the run is its current. */
export function useStatus(store: Store | undefined, run: Run | undefined): LiveStatus {
  const now = useNow(run !== undefined && isOpen(run));
  const isLost = useConnection().state === 'lost';
  const edge = run ? livePosition(run, now) : 0;
  const isStores = store && run?.id === currentRun(store)?.id;
  const status = run && !isStores ? runStatus(run, edge) : storeStatus(store as Store, now);
  return { status: isLost ? whenDisconnected(status) : status, edge };
}
