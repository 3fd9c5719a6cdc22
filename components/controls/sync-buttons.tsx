import { Pause, Play, RefreshCw, Square, Usb } from 'lucide-react';
import type { ReactNode } from 'react';
import { isEngineStore, type Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { reinsert } from '../faults/edit-faults';
import { commands } from '../live/commands';
import { useAction } from '../ui/use-action';
import { useAbilities } from '../live/use-live';
import { Button } from '../ui/button';

/** Whether to offer commands for this store at all. None can reach a unit. */
export function useIsControllable(store: Store | undefined): boolean {
  return useAbilities().mayChange && store !== undefined && isEngineStore(store);
}

/** The one or two commands that fit the moment. `run` is the one on screen. */
export function SyncButtons({ store, run }: { store: Store; run: Run | undefined }): ReactNode {
  const disabled = !useAbilities().canSync;
  const action = useAction();
  if (!useIsControllable(store)) return null;

  if (run && isOpen(run)) {
    const steer = (how: 'cancel' | 'suspend' | 'resume') => () => action.run(() => commands.steer(run.id, how));
    const isSuspended = run.state === 'suspended';
    return (
      <>
        {run.state !== 'pending' && (
          <Button
            icon={isSuspended ? Play : Pause}
            disabled={disabled}
            onClick={steer(isSuspended ? 'resume' : 'suspend')}
          >
            {isSuspended ? 'Resume' : 'Suspend'}
          </Button>
        )}
        <Button icon={Square} disabled={disabled} onClick={steer('cancel')}>
          Cancel
        </Button>
      </>
    );
  }
  if (store.faults.pulled || store.faults.locked) {
    return (
      <Button icon={Usb} disabled={disabled} onClick={() => action.run(() => reinsert(store.id))}>
        Reinsert
      </Button>
    );
  }
  return (
    <Button icon={RefreshCw} disabled={disabled} onClick={() => action.run(() => commands.sync(store.id))}>
      Sync
    </Button>
  );
}
