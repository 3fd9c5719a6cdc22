import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/format/time';
import type { FolderSpan } from '@/lib/run/folder-tree';
import { folderRef, type Folder } from '@/lib/run/folders';
import { cx } from '../ui/classes';
import { spanStyle, type Drawn } from './parts';

const NARROWEST_NAME_PX = 44;

interface FolderBarsProps extends Drawn {
  spans: FolderSpan[];
  widthPx: number;
  selected: Folder | undefined;
  onSelect: (ref: string) => void;
}

/** The folders inside a pass's bar. They are for the pointer; the keyboard reaches the same folders in the tree. */
export function FolderBars({ run, view, edge, spans, widthPx, selected, onSelect }: FolderBarsProps): ReactNode {
  return spans.map((span) => {
    const style = spanStyle(view, span, edge);
    const { folder, from, priority } = span;
    const to = span.to ?? edge;
    const px = ((Math.min(to, view.to) - Math.max(from, view.from)) * widthPx) / (view.to - view.from);
    const name = folder.path ?? folder.name;
    return (
      style && (
        <span
          key={`${folder.index} ${from} ${priority}`}
          title={run.timed ? `${name} · ${formatDuration(to - from)}` : name}
          style={style}
          onClick={() => onSelect(folderRef(folder))}
          className={cx(
            'absolute bottom-1 top-1 flex cursor-pointer items-center overflow-hidden text-xs font-medium text-page',
            folder === selected ? 'z-10 rounded-sm bg-ink' : 'bg-tone hover:brightness-110',
            priority ? 'z-10 rounded-sm border-2 border-ink' : 'border-x-[0.5px] border-panel/70',
          )}
        >
          {px >= NARROWEST_NAME_PX && <bdi className="truncate px-1.5">{folder.name}</bdi>}
        </span>
      )
    );
  });
}
