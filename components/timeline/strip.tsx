import type { ReactNode } from 'react';
import { cluster } from '@/lib/run/timeline';
import { leadingMark, timelineMarks } from '@/lib/run/timeline-marks';
import { PASS_TONE, cx } from '../ui/classes';
import { MARK_LOOKS } from './mark-looks';
import { Bar, Pauses, type Drawn } from './parts';

/** A run's passes end to end on one line. */
export function Strip({ className, ...drawn }: Drawn & { className: string }): ReactNode {
  return (
    <div className={cx('relative overflow-hidden rounded', className)}>
      {drawn.run.passes.map((span) => (
        <Bar
          key={span.pass}
          {...{ view: drawn.view, edge: drawn.edge, span }}
          className={cx('h-full border-r border-panel bg-tone', PASS_TONE[span.pass])}
        />
      ))}
      <Pauses {...drawn} />
    </div>
  );
}

/** A small timeline's marks, as icons. The large timeline has the buttons that explain them. */
export function MarkIcons({ run, view, widthPx }: Omit<Drawn, 'edge'> & { widthPx: number }): ReactNode {
  return (
    <div className="relative h-5">
      {cluster(timelineMarks(run), view, widthPx, 18).map(({ percent, items }) => {
        const { kind, label, at } = leadingMark(items);
        const { icon: Icon, tone } = MARK_LOOKS[kind];
        return (
          <span
            key={at}
            role="img"
            aria-label={label}
            title={label}
            className={cx('absolute top-0.5 -ml-2 rounded-full bg-panel p-px text-tone', tone)}
            style={{ left: `${percent}%` }}
          >
            <Icon aria-hidden className="h-3.5 w-3.5" />
          </span>
        );
      })}
    </div>
  );
}
