'use client';

import { useQuery } from '@tanstack/react-query';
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
import { RunChips } from '../status/run-chips';
import { ButtonLink } from '../ui/button';
import { parseId, runHref } from '../ui/links';
import { Failed } from '../ui/states';
import { useParam, usePathId } from '../ui/use-url';
import { OperationLanes } from './operation-lanes';
import type { StoreDetailsProps } from './store-details';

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
  const all = storeBanners(store, run);
  const undismissed = useUndismissed(all);
  // The run's own findings are the reasons for its verdict, and stay with it.
  const banners = all.filter((banner) => banner.run?.id === run?.id || undismissed.includes(banner));

  return (
    <>
      <PageHeader
        title={store.name}
        chips={run && <RunChips run={run} />}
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
      <RunView
        {...loaded}
        {...{ run, store, banners }}
        rows={(view) => run && <OperationLanes store={store} shown={run} view={view} />}
        details={(props) => <LazyStoreDetails {...props} store={store} />}
      />
    </>
  );
}

const NOT_FETCHED = new Error('The server cannot be reached.');

/**
 * Fetches the tabs' script when they are first drawn. As a query, and not with `lazy`, so that a failure costs only
 * this panel, and is mended when the connection is back.
 */
function LazyStoreDetails(props: StoreDetailsProps): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: ['store-details-script'],
    queryFn: () => import('./store-details'),
    gcTime: Infinity,
  });
  if (data) return <data.StoreDetails {...props} />;
  return error && <Failed what="the tabs" error={NOT_FETCHED} retry={() => void refetch()} />;
}
