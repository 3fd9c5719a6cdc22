import { ChevronDown, ChevronRight, ChevronsUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { PASSES } from '@/lib/events/passes';
import { formatCount } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { PASS_LABEL } from '@/lib/run/words';
import type { Run } from '@/lib/run/run';
import { describeRow, folderPassState, formatChanges, type FolderPassState, type TreeRow } from '@/lib/run/tree-rows';
import { ProblemCounts } from '../problems/problem-parts';
import { PASS_TONE, cx } from '../ui/classes';
import { MiddleCut, Path } from '../ui/text';

/** Past this depth the rows stop moving right, or their names would be pushed out. */
const DEEPEST_INDENT = 8;

const COLUMNS = {
  passes: 'w-12 shrink-0 pl-2',
  // The root's figures may be wider, and it has a short name.
  files: 'min-w-14 shrink-0 pl-1 text-right',
  changes: 'min-w-20 max-w-40 shrink-0 truncate pl-2 text-right',
  time: 'w-16 shrink-0 truncate text-right',
  problems: 'min-w-24 shrink-0 pr-2 text-right',
};

const PIPS: Record<FolderPassState, string> = {
  done: 'h-2.5 bg-tone',
  'partly done': 'h-2.5 border border-tone border-l-[5px]',
  reading: 'h-2.5 border-[3px] border-tone',
  'cut short': 'h-2.5 border border-tone',
  'not reached': 'h-2.5 border border-edge',
  'nothing to do': 'h-0.5 bg-edge',
  'not reported': 'h-0.5 bg-edge',
};

/** Which of the columns there is room for. */
export interface Columns {
  files: boolean;
  changes: boolean;
  time: boolean;
}

export function FolderHeadings({ columns }: { columns: Columns }): ReactNode {
  return (
    <div aria-hidden className="caption flex h-8 shrink-0 items-center border-b border-line pr-2.5">
      <span className="flex-1 pl-3">Folder</span>
      <span className={COLUMNS.passes}>Passes</span>
      {columns.files && <span className={COLUMNS.files}>Files</span>}
      {columns.changes && <span className={COLUMNS.changes}>Changes</span>}
      {columns.time && <span className={COLUMNS.time}>Time</span>}
      <span className={COLUMNS.problems}>Problems</span>
    </div>
  );
}

interface FolderRowProps {
  row: TreeRow;
  run: Run;
  columns: Columns;
  isActive: boolean;
  /** In a flat list a row shows its whole path. */
  flat: boolean;
  onToggle: () => void;
}

export function FolderRow({ row, run, columns, isActive, flat, onToggle }: FolderRowProps): ReactNode {
  const { folder, totals, level, expanded } = row;
  const Chevron = expanded ? ChevronDown : ChevronRight;
  return (
    <>
      <span className="shrink-0" style={{ width: `${flat ? 0.75 : Math.min(level - 1, DEEPEST_INDENT) * 0.875}rem` }} />
      {!flat && (
        <span
          className="flex h-full w-target shrink-0 items-center justify-center text-muted hover:text-ink"
          onClick={(event) => {
            if (expanded === undefined) return;
            event.stopPropagation();
            onToggle();
          }}
        >
          {expanded !== undefined && <Chevron aria-hidden className="h-4 w-4" />}
        </span>
      )}
      <span className={cx('flex min-w-0 flex-1 items-center', !flat && '-ml-1', isActive && 'font-semibold')}>
        {flat && folder.path ? <Path path={folder.path} /> : <MiddleCut text={folder.name} />}
        {folder.priority && <ChevronsUp aria-hidden className="ml-1 h-4 w-4 shrink-0 text-muted" />}
      </span>
      <span className="sr-only"> {describeRow(row, run)}</span>
      <span aria-hidden className="flex">
        <span className={cx(COLUMNS.passes, 'flex items-center space-x-1')}>
          {PASSES.map((pass) => {
            const state = folderPassState(folder, pass, run);
            return (
              <span
                key={pass}
                title={`${PASS_LABEL[pass]}: ${state}`}
                className={cx('w-2.5 rounded-full', PASS_TONE[pass], PIPS[state])}
              />
            );
          })}
        </span>
        {columns.files && (
          <span className={cx(COLUMNS.files, 'text-muted')}>{totals.files > 0 && formatCount(totals.files)}</span>
        )}
        {columns.changes && <span className={cx(COLUMNS.changes, 'text-muted')}>{formatChanges(totals)}</span>}
        {columns.time && (
          <span className={cx(COLUMNS.time, 'text-muted')}>
            {totals.ms > 0 && formatDuration(totals.ms, run.resolutionMs).replace('about ', '~').replace('under ', '<')}
          </span>
        )}
        <span className={cx(COLUMNS.problems, 'flex items-center justify-end')}>
          <ProblemCounts {...totals} />
        </span>
      </span>
    </>
  );
}
