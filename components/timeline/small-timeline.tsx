import type { ReactNode } from 'react';
import { PASSES } from '@/lib/events/passes';
import type { Run } from '@/lib/run/run';
import { wholeView } from '@/lib/run/timeline';
import { PASS_TONE, cx } from '../ui/classes';
import { useSize } from '../ui/use-size';
import { Axis, Bar, PassLabel, Pauses } from './parts';
import { MarkIcons } from './strip';

/** The whole run with a lane for each pass, to be read at a glance. */
export function SmallTimeline({ run, edge, large }: { run: Run; edge: number; large?: boolean }): ReactNode {
  const [ref, { widthPx }] = useSize();
  const view = wholeView(run, edge);
  const lane = large ? 'h-9' : 'h-5';
  return (
    <div role="group" aria-label="Pass timeline" className={cx('flex', large ? 'text-base' : 'text-xs')}>
      <ul className={cx('mr-3 shrink-0 pt-5', large ? 'w-44' : 'w-36')}>
        {PASSES.map((pass) => (
          <PassLabel key={pass} {...{ run, pass, edge }} className={lane} />
        ))}
      </ul>
      <div ref={ref} className="relative min-w-0 flex-1 pt-5">
        <Axis view={view} widthPx={widthPx} timed={run.timed} />
        <div className="relative">
          {PASSES.map((pass) => {
            const span = run.passes.find((candidate) => candidate.pass === pass);
            return (
              <div key={pass} className={cx('relative', lane, PASS_TONE[pass])}>
                {span && <Bar {...{ view, span, edge }} className="bottom-1 top-1 rounded-sm bg-tone" />}
              </div>
            );
          })}
          <Pauses {...{ run, view, edge }} labelled />
        </div>
        <MarkIcons {...{ run, view, widthPx }} />
      </div>
    </div>
  );
}
