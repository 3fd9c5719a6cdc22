// What can be pressed on the large timeline: its folders and its marks.
import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/format/time';
import type { FolderSpan } from '@/lib/run/folder-tree';
import { folderRef, type Folder } from '@/lib/run/folders';
import type { Lane } from '@/lib/run/lanes';
import type { Run } from '@/lib/run/run';
import { boxOf } from '@/lib/run/timeline';
import type { Drawing } from '@/lib/run/timeline-drawing';
import { describePosition, type TimelineMark } from '@/lib/run/timeline-marks';
import { cx } from '../ui/classes';
import { MARK_LOOKS, boxStyle } from './parts';

const MOST_NAMED = 6;
const NARROWEST_NAME_PX = 44;

interface FolderBarsProps extends Lane {
  spans: FolderSpan[];
  widthPx: number;
  selected: Folder | undefined;
  onSelect: (ref: string) => void;
}

/** The folders inside a pass's bar. They are for the pointer; the keyboard reaches the same folders in the tree. */
export function FolderBars({ run, view, edge, spans, widthPx, selected, onSelect }: FolderBarsProps): ReactNode {
  return spans.map((span) => {
    const box = boxOf(view, span, edge);
    const { folder, from, priority } = span;
    const to = span.to ?? edge;
    const name = folder.path ?? folder.name;
    return (
      box && (
        <span
          key={`${folder.index} ${from} ${priority}`}
          title={run.timed ? `${name} · ${formatDuration(to - from, run.resolutionMs)}` : name}
          style={boxStyle(box)}
          onClick={() => onSelect(folderRef(folder))}
          className={cx(
            'absolute bottom-1 top-1 flex cursor-pointer items-center overflow-hidden text-xs font-medium text-page',
            folder === selected ? 'z-10 rounded-sm bg-ink' : 'bg-tone hover:brightness-110',
            priority ? 'z-10 rounded-sm border-2 border-ink' : 'border-x-[0.5px] border-panel/70',
          )}
        >
          {(box.widthPercent * widthPx) / 100 >= NARROWEST_NAME_PX && (
            <bdi className="truncate px-1.5">{folder.name}</bdi>
          )}
        </span>
      )
    );
  });
}

interface MarkButtonsProps extends Pick<Drawing, 'marks'> {
  run: Run;
  onChoose: (marks: TimelineMark[]) => void;
}

export function describeMarks(marks: readonly TimelineMark[], run: Run): string {
  const named = marks.slice(0, MOST_NAMED).map(({ label, at }) => `${label}, at ${describePosition(run, at)}`);
  const rest = marks.length - named.length;
  return [...named, ...(rest > 0 ? [`${rest} more: zoom in to tell them apart`] : [])].join(' · ');
}

/** A row of buttons under the lanes, each with a line up through them. Marks too close to press apart share one. */
export function MarkButtons({ run, marks, onChoose }: MarkButtonsProps): ReactNode {
  return marks.map(({ percent, kind, items }) => {
    const { icon: Icon, tone } = MARK_LOOKS[kind];
    const label = describeMarks(items, run);
    return (
      <div key={items[0]?.at} className={cx('absolute bottom-0 top-5', tone)} style={{ left: `${percent}%` }}>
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
