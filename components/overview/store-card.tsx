import { ChevronRight } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { describeLog, describePlace, describeRun, runName } from '@/lib/run/words';
import { concurrentLanes } from '@/lib/run/lanes';
import { currentRun, type Store } from '@/lib/run/overview';
import { overlappingRuns } from '@/lib/run/timing';
import { StoreMenu } from '../controls/store-menu';
import { SyncButtons } from '../controls/sync-buttons';
import { useFeed } from '../live/live-provider';
import { ConditionChip, FaultChip } from '../status/condition-chip';
import { Figures } from '../status/figures';
import { Headline } from '../status/headline';
import { StoreIcon } from '../status/store-icon';
import { useStatus } from '../status/use-status';
import { RunLanes } from '../timeline/run-lanes';
import { SmallTimeline } from '../timeline/small-timeline';
import { cx } from '../ui/classes';
import { Link } from '../ui/link';
import { runHref, storeHref } from '../ui/links';
import { Chip } from '../ui/text';

const FIGURES = ['playable', 'files', 'folders', 'rate', 'failed'] as const;
const MOST_LANES = 4;

export const StoreCard = memo(function StoreCard({ store }: { store: Store }): ReactNode {
  const run = currentRun(store);
  const { status, edge } = useStatus(store, run);
  const now = useFeed().now();
  const lanes = run?.source === 'unit' ? overlappingRuns(run, store.runs).slice(-MOST_LANES) : [];
  const queued = store.runs.filter((other) => other.state === 'pending' && other !== run).length;

  return (
    <article aria-label={store.name} className="panel flex flex-col lg:only:col-span-2">
      <header className="flex items-center px-4 pt-3">
        <Link
          href={storeHref(store.id)}
          className="group mr-3 flex min-h-target min-w-0 flex-1 items-center rounded-lg"
        >
          <StoreIcon store={store} />
          <div className="ml-3 min-w-0">
            <h2 className="flex items-center text-base font-semibold leading-5 group-hover:underline">
              <bdi className="truncate">{store.name}</bdi>
              <ChevronRight aria-hidden className="ml-1 h-4 w-4 shrink-0 text-muted" />
            </h2>
            <p className="caption truncate normal-nums">{describePlace(store)}</p>
          </div>
        </Link>
        <ConditionChip status={status} />
      </header>

      <div
        className={cx(
          'grid flex-1 grid-cols-1 content-start gap-2 px-4 py-3',
          status.condition === 'disconnected' && 'faded',
        )}
      >
        <Headline status={status} otherwise={run && describeRun(run)} />
        {lanes.length > 1 ? (
          <RunLanes
            lanes={concurrentLanes(lanes, now)}
            labelWidth="w-36"
            label={(lane) => (
              <Link
                href={runHref(lane.id)}
                className="flex h-full flex-1 items-start truncate pt-2 text-xs font-medium hover:underline"
              >
                {runName(lane)}
                <span className="ml-auto font-normal text-muted"> {lane.state}</span>
              </Link>
            )}
          />
        ) : (
          run && <SmallTimeline run={run} edge={edge} />
        )}
        {run && <Figures {...{ run, status, edge }} names={FIGURES} className="grid-cols-3 sm:grid-cols-5" />}
      </div>

      <footer className="flex min-h-[3.25rem] flex-wrap items-center justify-end border-t border-line py-2 pl-4 pr-2">
        <div className="mr-2 flex min-w-0 flex-1 basis-40 items-center [&>*]:mr-2">
          {queued > 0 && <Chip>{queued} more queued</Chip>}
          <span className="flex min-w-0 empty:hidden">
            <FaultChip faults={run?.faults} />
          </span>
          {store.log && <span className="caption truncate">{describeLog(store.log)}</span>}
        </div>
        <div className="cluster">
          <SyncButtons store={store} run={run} />
          <StoreMenu store={store} />
        </div>
      </footer>
    </article>
  );
});
