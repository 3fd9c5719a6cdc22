import {
  ArrowDownWideNarrow,
  ChevronsDownUp,
  ChevronsUpDown,
  FolderOpen,
  LocateFixed,
  TriangleAlert,
} from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { MAX_FOLDERS, folderRef, type Folder } from '@/lib/run/folders';
import { isOpen } from '@/lib/run/run';
import type { RunMoment } from '@/lib/run/replay';
import { treeRows, withRunCounts, type TreeRow } from '@/lib/run/tree-rows';
import type { LoadedRun } from '../live/use-run';
import { Button } from '../ui/button';
import { SearchField, Toolbar } from '../ui/fields';
import { Footnote, RowList } from '../ui/row-list';
import { Empty, Loading } from '../ui/states';
import { useSize, useTargetPx } from '../ui/use-size';
import { FolderHeadings, FolderRow } from './folder-row';
import { RestNote, useRestWhen } from './rest';
import { useTreeView } from './use-tree-view';

interface FolderTreePanelProps extends Partial<Pick<LoadedRun, 'run' | 'rest'>> {
  moment: RunMoment | undefined;
  /** Whether events are still being fetched. */
  loading: boolean;
  selected: Folder | undefined;
  onSelect: (folder: string) => void;
}

export function FolderTreePanel(props: FolderTreePanelProps): ReactNode {
  const { moment, loading, rest, selected, onSelect } = props;
  const [ref, { widthPx }] = useSize();
  const [following, setFollowing] = useState(false);
  const active = moment?.tree.active;
  const followed = following ? active : undefined;
  const controls = useTreeView(followed ?? selected);
  const { view } = controls;
  const rows = useMemo(() => (moment ? treeRows(moment.tree.folders.all, view) : []), [moment, view]);
  useRestWhen(following || view.slowest || view.onlyProblems || view.filter !== '', rest);
  const [pointed, setPointed] = useState<{ at: Folder; whileSelected: Folder | undefined }>();

  const indexOf = (folder: Folder | null | undefined): number =>
    folder ? rows.findIndex((row) => row.folder === folder) : -1;
  const cursor = indexOf(pointed && pointed.whileSelected === selected ? pointed.at : selected);
  const point = (index: number): void => {
    setFollowing(false);
    if (rows[index]) setPointed({ at: rows[index].folder, whileSelected: selected });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[cursor];
    if (!row || (event.key !== 'ArrowRight' && event.key !== 'ArrowLeft')) return;
    const opening = event.key === 'ArrowRight';
    if (row.expanded === !opening) controls.setOpen(row.folder, opening);
    else if (opening && row.expanded) point(cursor + 1);
    else if (!opening && row.level > 1) point(indexOf(row.folder.parent));
    // In the kiosk, a key that has no use here moves on to the next control.
    else return;
    event.preventDefault();
  };

  const run = moment?.run;
  const width = widthPx / useTargetPx();
  const isOurs = run?.source === 'engine';
  const columns = {
    files: isOurs && width > 12,
    changes: width > (isOurs ? 15 : 12),
    time: run?.timed === true && (width > 11 || view.slowest),
  };
  const shown = followed ?? selected;
  const isLabelled = width > 15;
  const toggle = (label: string): { label?: string; children?: string } =>
    isLabelled ? { children: label } : { label };

  return (
    <div ref={ref} className="flex min-h-0 flex-1 flex-col">
      <Toolbar>
        <SearchField label="Filter folders" value={view.filter} onChange={controls.setFilter} />
        <Button
          icon={ArrowDownWideNarrow}
          look="quiet"
          {...toggle('Slowest')}
          disabled={!run?.timed}
          aria-pressed={view.slowest}
          onClick={() => controls.toggle('slowest')}
        />
        <Button
          icon={LocateFixed}
          look="quiet"
          {...toggle('Follow')}
          aria-pressed={following}
          onClick={() => setFollowing(!following)}
        />
        <Button
          icon={TriangleAlert}
          look="quiet"
          label="Only folders with problems"
          aria-pressed={view.onlyProblems}
          onClick={() => controls.toggle('onlyProblems')}
        />
        <Button
          icon={controls.allOpen ? ChevronsDownUp : ChevronsUpDown}
          look="quiet"
          label={controls.allOpen ? 'Collapse all' : 'Expand all'}
          onClick={() => controls.setAllOpen(!controls.allOpen)}
        />
      </Toolbar>
      {run && rows.length > 0 ? (
        <>
          <FolderHeadings columns={columns} />
          <RowList
            role="tree"
            label="Folders"
            count={rows.length}
            cursor={cursor}
            onCursor={point}
            onChoose={(index) => {
              point(index);
              onSelect(folderRef((rows[index] as TreeRow).folder));
            }}
            onKeyDown={onKeyDown}
            onBrowse={() => setFollowing(false)}
            reveal={{ index: indexOf(shown), key: shown && folderRef(shown), align: 'center' }}
            row={(index) => {
              const listed = rows[index] as TreeRow;
              const row = view.slowest ? listed : withRunCounts(listed, props.run ?? run);
              const { folder, level, position, siblings, expanded } = row;
              const onToggle = (): void => controls.setOpen(folder, !expanded);
              return {
                selected: folder === selected,
                aria: {
                  'aria-level': level,
                  'aria-posinset': position,
                  'aria-setsize': siblings,
                  'aria-expanded': expanded,
                },
                content: (
                  <FolderRow {...{ row, run, columns, onToggle }} isActive={folder === active} flat={view.slowest} />
                ),
              };
            }}
          />
        </>
      ) : loading ? (
        <Loading what="the folders" />
      ) : (
        <NoFolders moment={moment} />
      )}
      {loading && rows.length > 0 && (
        <Footnote>Still loading: {formatCount(moment?.count ?? 0)} events so far</Footnote>
      )}
      <RestNote rest={rest} />
      {moment?.tree.folders.truncated && (
        <Footnote>Only the first {formatCount(MAX_FOLDERS)} folders are shown</Footnote>
      )}
    </div>
  );
}

function NoFolders({ moment }: { moment: RunMoment | undefined }): ReactNode {
  if (moment?.tree.folders.all.length) return <Empty icon={FolderOpen} title="No folder matches" />;
  if (moment?.run.source === 'unit') {
    return (
      <Empty icon={FolderOpen} title="The log names no folder">
        On its default settings, mm-sync sends folder events only when it trims.
      </Empty>
    );
  }
  const isOver = moment && !isOpen(moment.run);
  return (
    <Empty icon={FolderOpen} title={isOver ? 'This run entered no folder' : 'No folders yet'}>
      {!isOver && 'They appear as a sync reaches them.'}
    </Empty>
  );
}
