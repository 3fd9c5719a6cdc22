import type { ReactNode } from 'react';
import { plural } from '@/lib/format/numbers';
import { lanesAround } from '@/lib/run/lanes';
import { currentRun, type Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { CONDITION_LABEL, runStatus } from '@/lib/run/status';
import type { View } from '@/lib/run/timeline';
import { overlappingRuns } from '@/lib/run/timing';
import { runName } from '@/lib/run/words';
import { useNow } from '../live/use-live';
import { statusTone } from '../status/verdict';
import { Strip } from '../timeline/strip';
import { AxisRow } from '../timeline/timeline';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { setParams } from '../ui/use-url';

const MOST_LANES = 4;

/** A lane for each operation that is open alongside the one shown: a unit's other sticks, or our own queue. */
export function OperationLanes({ store, shown, view }: { store: Store; shown: Run; view: View }): ReactNode {
  const runs = overlappingRuns(shown, store.runs).filter((run) => run.source === 'unit' || isOpen(run));
  const now = useNow(runs.length > 1 && runs.some(isOpen));
  const others = lanesAround(shown, view, runs, now).filter(({ run }) => run.id !== shown.id);
  if (runs.length < 2) return null;
  return (
    <section aria-label="Overlapping operations" className="border-t border-line">
      {others.slice(0, MOST_LANES).map((lane) => {
        const { run } = lane;
        const status = runStatus(run, lane.edge);
        const pick = (): void => setParams({ run: run === currentRun(store) ? null : run.id, folder: null });
        return (
          <AxisRow
            key={run.id}
            label={
              <Button look="quiet" className="-ml-3 w-[calc(100%+1.5rem)] !justify-between" onClick={pick}>
                <span className="truncate text-ink">{runName(run)} </span>
                <span className={cx('ml-2 text-xs text-tone', statusTone(status))}>
                  {CONDITION_LABEL[status.condition]}
                </span>
              </Button>
            }
          >
            <div className="pb-2 sm:pt-3">
              <Strip {...lane} className="h-3" />
            </div>
          </AxisRow>
        );
      })}
      {others.length > MOST_LANES && (
        <p className="caption">And {plural(others.length - MOST_LANES, 'more operation')}, in the History tab</p>
      )}
    </section>
  );
}
