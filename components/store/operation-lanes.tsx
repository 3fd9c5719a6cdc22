import type { ReactNode } from 'react';
import { runName } from '@/lib/run/words';
import { concurrentLanes } from '@/lib/run/lanes';
import { currentRun, type Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { overlappingRuns } from '@/lib/run/timing';
import { useNow } from '../live/use-live';
import { LiveChip } from '../status/live-chip';
import { RunLanes } from '../timeline/run-lanes';
import { Button } from '../ui/button';
import { setParams } from '../ui/use-url';

/** A lane for each operation that is open alongside the one shown: a unit's other sticks, or our own queue. */
export function OperationLanes({ store, shown }: { store: Store; shown: Run }): ReactNode {
  const runs = overlappingRuns(shown, store.runs).filter((run) => run.source === 'unit' || isOpen(run));
  const now = useNow(runs.length > 1 && runs.some(isOpen));
  if (runs.length < 2) return null;
  return (
    <section aria-label="Overlapping operations" className="panel max-h-80 overflow-y-auto py-3 pl-3 pr-6">
      <RunLanes
        lanes={concurrentLanes(runs, now)}
        labelWidth="w-56"
        label={(run) => (
          <Button
            look="quiet"
            className="w-full !justify-between !pr-1.5"
            aria-pressed={run.id === shown.id}
            onClick={() => setParams({ run: run === currentRun(store) ? null : run.id, folder: null })}
          >
            <span className="truncate">{runName(run)} </span>
            <LiveChip run={run} />
          </Button>
        )}
      />
    </section>
  );
}
