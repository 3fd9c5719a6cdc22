import { ArrowLeft, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { currentRun, type Store } from '@/lib/run/overview';
import { SyncButtons } from '../controls/sync-buttons';
import { FolderTreePanel } from '../folder-tree/folder-tree-panel';
import { useConnection } from '../live/use-live';
import { useRun } from '../live/use-run';
import { ProblemCounts } from '../problems/problem-parts';
import { ProblemsPanel } from '../problems/problems-panel';
import { ConnectionLight } from '../shell/connection-light';
import { useStatus } from '../status/use-status';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { Empty, Failed, Loading } from '../ui/states';
import { MiddleCut } from '../ui/text';
import { setParams, useParam } from '../ui/use-url';
import { ConditionMark } from './condition-mark';
import { PassMeters } from './pass-meters';

const select = (folder: string): void => setParams({ folder });

/** One store's tree and problems. Only the two lists scroll. */
export function KioskStore({ store, onBack }: { store: Store; onBack: () => void }): ReactNode {
  const run = currentRun(store);
  const { moment, loading, rest, error, retry } = useRun(run?.id);
  const folder = useParam('folder');
  const selected = folder === null ? undefined : moment?.tree.folders.find(folder);

  return (
    <>
      <Header store={store} onBack={onBack} />
      <div className="mt-2 grid min-h-0 flex-1 grid-cols-[minmax(0,3fr)_minmax(0,2fr)] grid-rows-1 gap-2">
        <section aria-label="Folder tree" className="panel flex flex-col overflow-hidden">
          <FolderTreePanel {...{ run, moment, loading, rest, selected }} onSelect={select} />
        </section>
        <section className="panel flex flex-col overflow-hidden">
          <h2 className="flex h-[3.8125rem] shrink-0 items-center border-b border-line px-3 text-base font-medium">
            Problems {run && <ProblemCounts {...run.counts} />}
          </h2>
          {moment ? (
            <ProblemsPanel
              key={moment.run.id}
              moment={moment}
              whole={loading || rest ? run : undefined}
              bare
              onFolder={select}
            />
          ) : error ? (
            <Failed what="the run" error={error} retry={retry} />
          ) : run ? (
            <Loading what="the problems" />
          ) : (
            <Empty icon={Inbox} title="There is no run yet" />
          )}
        </section>
      </div>
    </>
  );
}

function Header({ store, onBack }: { store: Store; onBack: () => void }): ReactNode {
  const run = currentRun(store);
  const isLost = useConnection().state === 'lost';
  const { status, edge } = useStatus(store, run);
  return (
    <header className={cx('shrink-0', status.condition === 'disconnected' && 'faded')}>
      <div className="flex items-center space-x-2">
        <Button icon={ArrowLeft} label="All mediastores" autoFocus onClick={onBack} />
        <div className="min-w-0 flex-1 pl-1">
          <h1 className="text-lg font-semibold leading-6">
            <MiddleCut text={store.name} />
          </h1>
          <p className="truncate text-base leading-5">
            {[status.headline, status.condition === 'stalled' ? status.path : status.eta].filter(Boolean).join(' · ')}
          </p>
        </div>
        {isLost ? <ConnectionLight /> : <ConditionMark condition={status.condition} className="px-1 text-lg" />}
        <SyncButtons store={store} run={run} />
      </div>
      <div className="mt-2">
        <PassMeters {...{ run, edge }} />
      </div>
    </header>
  );
}
