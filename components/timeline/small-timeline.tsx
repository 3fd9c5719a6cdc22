import type { ReactNode } from 'react';
import type { Run } from '@/lib/run/run';
import { wholeView } from '@/lib/run/timeline';
import { drawTimeline } from '@/lib/run/timeline-drawing';
import { PASS_TONE, cx } from '../ui/classes';
import { useSize } from '../ui/use-size';
import { Axis, Bar, BudgetLines, MarkIcons, PassLabel, Pauses } from './parts';

/** The whole run with a lane for each pass, to be read at a glance. */
export function SmallTimeline({ run, edge, large }: { run: Run; edge: number; large?: boolean }): ReactNode {
  const [ref, { widthPx }] = useSize();
  const { ticks, lanes, pauses, budgets, marks } = drawTimeline(run, wholeView(run, edge), edge, widthPx);
  const lane = large ? 'h-9' : 'h-5';
  return (
    <div role="group" aria-label="Pass timeline" className={cx('sm:flex', large ? 'text-base' : 'text-xs')}>
      <ul
        className={cx(
          'mb-1 flex shrink-0 flex-wrap justify-between sm:mb-0 sm:mr-3 sm:block sm:pt-5',
          large ? 'sm:w-44' : 'sm:w-36',
        )}
      >
        {lanes.map(({ pass }) => (
          <PassLabel key={pass} {...{ run, pass, edge }} className={lane} />
        ))}
      </ul>
      <div ref={ref} className="relative min-w-0 flex-1 pt-5">
        <Axis ticks={ticks} widthPx={widthPx} />
        <div className="relative z-0">
          {lanes.map(({ pass, box }) => (
            <div key={pass} className={cx('relative', lane, PASS_TONE[pass])}>
              <Bar box={box} className="bottom-1 top-1 rounded-sm" />
              <BudgetLines budgets={budgets} pass={pass} />
            </div>
          ))}
          <Pauses pauses={pauses} labelled />
          <BudgetLines budgets={budgets} pass={null} />
        </div>
        <MarkIcons marks={marks} />
      </div>
    </div>
  );
}
