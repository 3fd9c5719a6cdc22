import type { ReactNode } from 'react';
import { formatPosition } from '@/lib/format/time';
import { cluster } from '@/lib/run/timeline';
import { leadingMark, timelineMarks, type TimelineMark } from '@/lib/run/timeline-marks';
import { cx } from '../ui/classes';
import { useTargetPx } from '../ui/use-size';
import { MARK_LOOKS } from './mark-looks';
import type { Drawn } from './parts';

const MOST_NAMED = 6;

interface MarkButtonsProps extends Omit<Drawn, 'edge'> {
  widthPx: number;
  onChoose: (marks: TimelineMark[]) => void;
}

export function describeMarks(marks: readonly TimelineMark[], timed: boolean): string {
  const named = marks.slice(0, MOST_NAMED).map(({ label, at }) => `${label}, at ${formatPosition(at, timed)}`);
  const rest = marks.length - named.length;
  return [...named, ...(rest > 0 ? [`${rest} more: zoom in to tell them apart`] : [])].join(' · ');
}

/** A row of buttons under the lanes, each with a line up through them. Marks too close to press apart share one. */
export function MarkButtons({ run, view, widthPx, onChoose }: MarkButtonsProps): ReactNode {
  const targetPx = useTargetPx();
  return cluster(timelineMarks(run), view, widthPx, targetPx).map(({ percent, items }) => {
    const { icon: Icon, tone } = MARK_LOOKS[leadingMark(items).kind];
    const label = describeMarks(items, run.timed);
    return (
      <div key={items[0].at} className={cx('absolute bottom-0 top-5', tone)} style={{ left: `${percent}%` }}>
        <span className="pointer-events-none absolute bottom-6 top-0 border-l border-tone/60" />
        <button
          type="button"
          aria-label={items.length > 1 ? `${items.length} marks: ${label}` : label}
          title={label}
          onClick={() => onChoose(items)}
          className="absolute bottom-0 flex h-target w-target -translate-x-1/2 items-center justify-center rounded-full text-tone"
        >
          <span className="rounded-full border border-tone/60 bg-panel p-1">
            <Icon aria-hidden className="h-3.5 w-3.5" />
          </span>
          {items.length > 1 && (
            <span className="absolute right-0 top-0 rounded-full bg-tone px-1 text-[0.625rem] font-semibold leading-[0.875rem] text-page">
              {items.length}
            </span>
          )}
        </button>
      </div>
    );
  });
}
