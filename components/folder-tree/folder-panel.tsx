import { ChevronsUp, FolderOpen, RefreshCw, ScanSearch, X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { PASSES } from '@/lib/events/passes';
import { plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { PASS_LABEL } from '@/lib/run/words';
import { spanLength, type FolderSpan } from '@/lib/run/folder-tree';
import type { Folder } from '@/lib/run/folders';
import { currentRun, isEngineStore, type Store } from '@/lib/run/overview';
import { isOpen } from '@/lib/run/run';
import { placeOfProblem, type RunMoment, type RunProblem } from '@/lib/run/replay';
import { groupKey, groupProblems } from '@/lib/run/replay-problems';
import type { View } from '@/lib/run/timeline';
import { folderPassState } from '@/lib/run/tree-rows';
import { useIsControllable } from '../controls/sync-buttons';
import { FileTable } from '../library/file-table';
import { commands } from '../live/commands';
import { useAction } from '../ui/use-action';
import { useAbilities } from '../live/use-live';
import { GroupRow } from '../problems/problem-parts';
import { Button } from '../ui/button';
import { PASS_TONE } from '../ui/classes';
import { Empty } from '../ui/states';
import { Path } from '../ui/text';
import { showToast } from '../ui/toast';
import { useMatches } from '../ui/use-matches';

const MOST_PROBLEMS = 3;

interface FolderPanelProps {
  folder: Folder;
  moment: RunMoment;
  /** Undefined once the run's store has gone. */
  store: Store | undefined;
  onZoom: (span: View) => void;
  onClose: () => void;
}

/** One folder: what the run did in it, and the files that it holds. */
export function FolderPanel({ folder, moment, store, onZoom, onClose }: FolderPanelProps): ReactNode {
  const { run, tree, problems } = moment;
  const spans = tree.spans.filter((span) => span.folder === folder);
  const isOwn = useMemo(() => (problem: RunProblem) => problem.folderid === folder.id, [folder]);
  const own = groupProblems(useMatches(problems, problems.length, isOwn).map((index) => problems[index] as RunProblem));
  const lengthOf = (span: FolderSpan): number => spanLength(span, run.position);
  const longest = [...spans].sort((a, b) => lengthOf(b) - lengthOf(a))[0];
  const { path } = folder;

  return (
    <>
      <div className="max-h-[55%] shrink-0 overflow-y-auto border-b border-line px-3 pb-3 pt-2">
        <div className="flex items-center">
          <h3 className="min-w-0 flex-1 text-base font-semibold">{path ? <Path path={path} /> : folder.name}</h3>
          <Button icon={X} look="quiet" label="Close the folder" className="-mr-1" onClick={onClose} />
        </div>
        <p className="mb-2 flex flex-wrap text-muted">
          {PASSES.map((pass) => {
            const state = folderPassState(folder, pass, run);
            const ms = spans.reduce((sum, span) => sum + (span.pass === pass ? lengthOf(span) : 0), 0);
            return (
              <span key={pass} className={`mr-4 ${PASS_TONE[pass]}`}>
                <span className="font-medium text-tone">{PASS_LABEL[pass]}</span>{' '}
                {state === 'done' && run.timed && ms > 0 ? formatDuration(ms, run.resolutionMs) : state}{' '}
              </span>
            );
          })}
          <span>{folder.id !== null && `folderid ${folder.id}`}</span>
        </p>
        <div className="cluster">
          {store && path && <FolderCommands store={store} path={path} />}
          {longest && (
            <Button icon={ScanSearch} onClick={() => onZoom({ from: longest.from, to: longest.to ?? run.position })}>
              Show on the timeline
            </Button>
          )}
        </div>
        {own.length > 0 && (
          <ul aria-label="Problems in this folder" className="-mx-3 mt-1">
            {own.slice(0, MOST_PROBLEMS).map((group) => (
              <li key={groupKey(group)} className="flex items-center pt-2">
                <GroupRow group={group} place={placeOfProblem(group.problems[0] as RunProblem, tree)} />
              </li>
            ))}
            {own.length > MOST_PROBLEMS && (
              <li className="caption pl-10 pt-2">
                And {plural(own.length - MOST_PROBLEMS, 'more reason')}, in the Problems tab
              </li>
            )}
          </ul>
        )}
      </div>
      {store && isEngineStore(store) && path ? (
        <>
          {run.id !== currentRun(store)?.id && (
            <p className="caption shrink-0 px-3 pt-2">
              These are the files that the database holds now, not those of this run.
            </p>
          )}
          <FileTable
            key={path}
            store={store.id}
            query={{ folder: path }}
            empty={<Empty icon={FolderOpen} title="No media file is indexed directly in this folder" />}
          />
        </>
      ) : (
        <Empty icon={FolderOpen} title="Its files are not known here">
          A run records folders and problems. Files and tags are in the mediastore's own database.
        </Empty>
      )}
    </>
  );
}

function FolderCommands({ store, path }: { store: Store; path: string }): ReactNode {
  const disabled = !useAbilities().canSync;
  const action = useAction();
  const run = currentRun(store);
  if (!useIsControllable(store)) return null;
  const syncFirst = async (id: number): Promise<void> => {
    await commands.prioritize(id, path);
    showToast(`${path} goes to the front of the queue`, 'success');
  };
  return (
    <>
      {run && isOpen(run) && (
        <Button icon={ChevronsUp} disabled={disabled} onClick={() => action.run(() => syncFirst(run.id))}>
          Sync first
        </Button>
      )}
      <Button icon={RefreshCw} disabled={disabled} onClick={() => action.run(() => commands.sync(store.id, { path }))}>
        Sync again
      </Button>
    </>
  );
}
