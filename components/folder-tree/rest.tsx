// A large run comes as its first events. The rest are fetched when something needs them.
import { useEffect, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import type { LoadedRun } from '../live/use-run';
import { Button } from '../ui/button';

export function useRestWhen(isNeeded: boolean, rest: LoadedRun['rest']): void {
  useEffect(() => {
    if (isNeeded) rest?.load();
  }, [isNeeded, rest]);
}

export function RestNote({ rest }: Pick<LoadedRun, 'rest'>): ReactNode {
  return (
    rest && (
      <div className="flex shrink-0 items-center border-t border-line pl-3 pr-1">
        <p className="caption flex-1">
          As of the first {formatCount(rest.loaded)} of {formatCount(rest.total)} events
        </p>
        <Button look="quiet" onClick={rest.load}>
          Load the rest
        </Button>
      </div>
    )
  );
}
