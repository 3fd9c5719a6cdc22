import type { ReactNode } from 'react';
import type { Lane } from '@/lib/run/lanes';
import { drawTimeline } from '@/lib/run/timeline-drawing';
import { PASS_TONE, cx } from '../ui/classes';
import { Bar, MarkIcons, Pauses } from './parts';

/** A run's passes end to end on one line. Given its width, it has its marks under it. */
export function Strip({
  run,
  view,
  edge,
  widthPx,
  className,
}: Lane & { widthPx?: number; className: string }): ReactNode {
  const { lanes, pauses, marks } = drawTimeline(run, view, edge, widthPx ?? 0);
  return (
    <>
      <div className={cx('relative overflow-hidden rounded', className)}>
        {lanes.map(({ pass, box }) => (
          <Bar key={pass} box={box} className={cx('h-full border-r border-panel', PASS_TONE[pass])} />
        ))}
        <Pauses pauses={pauses} />
      </div>
      {widthPx !== undefined && <MarkIcons marks={marks} />}
    </>
  );
}
