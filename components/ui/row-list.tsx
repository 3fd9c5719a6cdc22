import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useEffectEvent,
  useId,
  useRef,
  type AriaAttributes,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { formatCount } from '@/lib/format/numbers';
import { cx } from './classes';
import { useSize, useTargetPx } from './use-size';

/** Browsers lay out nothing much taller. */
const TALLEST_PX = 16_000_000;

export interface Row {
  content: ReactNode;
  selected: boolean;
  aria?: AriaAttributes;
}

interface RowListProps {
  role: 'tree' | 'listbox';
  label: string;
  count: number;
  /** In touch targets. */
  rowHeight?: number;
  row: (index: number) => Row;
  /** The row that the keys act on, or -1. */
  cursor: number;
  onCursor: (index: number) => void;
  onChoose: (index: number) => void;
  onKeyDown?: (event: KeyboardEvent) => void;
  /** Scrolls to this row whenever `key` changes. */
  reveal?: { index: number; key: unknown; align?: 'auto' | 'center' };
  /** The user has scrolled, by wheel or by finger. */
  onBrowse?: () => void;
}

/** Draws only the rows in view. The focus stays on the list, so it is not lost when a row scrolls away. */
export function RowList(props: RowListProps): ReactNode {
  const { role, label, rowHeight = 1, row, cursor, onCursor, onChoose, reveal, onBrowse } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  const rowPx = Math.round(useTargetPx() * rowHeight);
  const count = Math.min(props.count, Math.floor(TALLEST_PX / rowPx));
  const hasCursor = cursor >= 0 && cursor < count;

  // eslint-disable-next-line react-hooks/incompatible-library -- The React Compiler, which it would upset, is not used.
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowPx,
    overscan: 4,
    useFlushSync: false,
    rangeExtractor: (range) => {
      const shown = defaultRangeExtractor(range);
      return hasCursor && !shown.includes(cursor) ? [...shown, cursor].sort((a, b) => a - b) : shown;
    },
  });
  useEffect(() => virtualizer.measure(), [virtualizer, rowPx]);

  // A row that opens a pane under the list must not end up behind it.
  const keepCursorInView = useEffectEvent(() => hasCursor && scrollToRow(scroller.current, cursor, rowPx));
  const [sizeRef, { heightPx }] = useSize();
  useEffect(() => sizeRef(scroller.current), [sizeRef]);
  useEffect(() => void keepCursorInView(), [heightPx]);

  const revealed = useRef<unknown>(undefined);
  useEffect(() => {
    if (!reveal) revealed.current = undefined;
    if (!reveal || reveal.index < 0 || reveal.key === revealed.current) return;
    revealed.current = reveal.key;
    scrollToRow(scroller.current, reveal.index, rowPx, reveal.align);
  }, [reveal, rowPx]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / rowPx) - 1);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count };
    const step = (steps as Record<string, number | undefined>)[event.key];
    if (step !== undefined) {
      const to = Math.max(0, Math.min(count - 1, cursor + step));
      onCursor(to);
      scrollToRow(scroller.current, to, rowPx);
    } else if (hasCursor && (event.key === 'Enter' || event.key === ' ')) onChoose(cursor);
    else return props.onKeyDown?.(event);
    event.preventDefault();
  };

  const list = (
    <div
      ref={scroller}
      role={role}
      aria-label={label}
      aria-activedescendant={hasCursor ? `${id}-${cursor}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onWheel={onBrowse}
      onTouchMove={onBrowse}
      className="group min-h-0 flex-1 overflow-x-hidden overflow-y-scroll"
    >
      <div role="presentation" className="relative" style={{ height: count * rowPx }}>
        {virtualizer.getVirtualItems().map(({ index }) => {
          const { content, selected, aria } = row(index);
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              role={role === 'tree' ? 'treeitem' : 'option'}
              aria-selected={selected}
              aria-posinset={index + 1}
              aria-setsize={count}
              {...aria}
              onClick={() => onChoose(index)}
              style={{ top: index * rowPx, height: rowPx }}
              className={cx(
                'absolute left-0 right-0 flex cursor-pointer items-center ring-inset ring-edge',
                selected ? 'bg-ink/10' : 'hover:bg-ink/5',
                index === cursor && 'group-focus:ring-1',
              )}
            >
              {content}
            </div>
          );
        })}
      </div>
    </div>
  );
  return (
    <>
      {list}
      {count < props.count && (
        <Footnote>Only the first {formatCount(count)} rows fit. Filter to see the others.</Footnote>
      )}
    </>
  );
}

export function Footnote({ children }: { children: ReactNode }): ReactNode {
  return <p className="caption shrink-0 border-t border-line px-3 py-1">{children}</p>;
}

/** A row that is in view stays where it is. */
function scrollToRow(list: HTMLElement | null, index: number, rowPx: number, align = 'auto'): void {
  if (!list) return;
  const [highest, lowest] = [index * rowPx, (index + 1) * rowPx - list.clientHeight];
  if (list.scrollTop <= highest && list.scrollTop >= lowest) return;
  list.scrollTop = align === 'center' ? (highest + lowest) / 2 : list.scrollTop > highest ? highest : lowest;
}
