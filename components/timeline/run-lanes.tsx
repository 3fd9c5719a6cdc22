import type { ReactNode } from 'react';
import type { Lanes } from '@/lib/run/lanes';
import type { Run } from '@/lib/run/run';
import { ticksOf } from '@/lib/run/timeline';
import { cx } from '../ui/classes';
import { useSize } from '../ui/use-size';
import { Axis } from './parts';
import { Strip } from './strip';

interface RunLanesProps {
  lanes: Lanes;
  label: (run: Run, index: number) => ReactNode;
  labelWidth: string;
}

/** Several runs on one axis. */
export function RunLanes({ lanes: { axis, lanes }, label, labelWidth }: RunLanesProps): ReactNode {
  const [ref, { widthPx }] = useSize();
  const resolutionMs = Math.min(...lanes.map(({ run }) => run.resolutionMs));
  return (
    <div role="group" aria-label="Runs on one axis" className="flex">
      <ul className={cx('mr-3 shrink-0 pt-5', labelWidth)}>
        {lanes.map(({ run }, index) => (
          <li key={index} className="flex h-11 items-center">
            {label(run, index)}
          </li>
        ))}
      </ul>
      <div ref={ref} className="relative min-w-0 flex-1 pt-5">
        {axis ? (
          <Axis ticks={ticksOf(axis, widthPx, true, resolutionMs)} widthPx={widthPx} />
        ) : (
          <p className="caption absolute top-0 max-w-full truncate">No timing: drawn in the order of the events</p>
        )}
        {lanes.map((lane, index) => (
          <div key={index} className="h-11 pt-2">
            {axis && !lane.run.timed ? (
              <p className="caption relative inline-block bg-panel py-1 pr-2">
                No timing, so it has no place on this axis
              </p>
            ) : (
              <Strip {...lane} widthPx={widthPx} className="h-4" />
            )}
          </div>
        ))}
      </div>
    </div>
  );
}
