'use client';

import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeLog, describePlace, describeRun } from '@/lib/run/words';
import { storeBanners } from '@/lib/run/banners';
import { currentRun, type Store } from '@/lib/run/overview';
import { isOpen } from '@/lib/run/run';
import { useUndismissed } from '../banners/use-banners';
import { StoreMenu } from '../controls/store-menu';
import { SyncButtons } from '../controls/sync-buttons';
import { useSnapshot } from '../live/use-live';
import { useRun } from '../live/use-run';
import { ExportMenu } from '../run/export-menu';
import { RunView } from '../run/run-view';
import { NotFound } from '../shell/not-found';
import { PageHeader } from '../shell/page-header';
import { FaultChip } from '../status/condition-chip';
import { LiveChip } from '../status/live-chip';
import { ButtonLink } from '../ui/button';
import { parseId, runHref } from '../ui/links';
import { useParam, usePathId } from '../ui/use-url';
import { LazyStoreDetails } from './lazy-store-details';
import { OperationLanes } from './operation-lanes';

export function StoreScreen(): ReactNode {
  const id = usePathId();
  const store = useSnapshot(({ stores }) => stores.find((listed) => listed.id === id));
  if (store) return <StoreView key={store.id} store={store} />;
  return (
    <NotFound title="There is no such mediastore">If it was forgotten, its runs are still among all runs.</NotFound>
  );
}

function StoreView({ store }: { store: Store }): ReactNode {
  const pickedId = parseId(useParam('run'));
  // A queued sync can be picked, to cancel it. Once that is over, the screen goes back to following the store.
  const picked = store.runs.find((run) => run.id === pickedId && (run.source === 'unit' || isOpen(run)));
  const run = picked ?? currentRun(store);
  const loaded = useRun(run?.id);
  const banners = useUndismissed(storeBanners(store, run));

  return (
    <>
      <PageHeader
        title={store.name}
        chips={
          <>
            <LiveChip store={store} run={run} />
            <FaultChip faults={run?.faults} />
          </>
        }
        about={[run && describeRun(run), describePlace(store), store.log && describeLog(store.log)]
          .filter(Boolean)
          .join(' · ')}
      >
        <SyncButtons store={store} run={run} />
        {run && (
          <>
            <ButtonLink icon={History} href={runHref(run.id)}>
              Replay
            </ButtonLink>
            <ExportMenu runId={run.id} timed={run.timed} />
          </>
        )}
        <StoreMenu store={store} />
      </PageHeader>
      {run && <OperationLanes store={store} shown={run} />}
      <RunView
        {...loaded}
        {...{ run, store, banners }}
        details={(props) => <LazyStoreDetails {...props} store={store} />}
      />
    </>
  );
}
