import { ChevronRight, FileDown, Folder, ScrollText, Search, Timer, Usb, type LucideIcon } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { describeLog, describePlace, describeRun, runName } from '@/lib/run/words';
import { concurrentLanes } from '@/lib/run/lanes';
import { currentRun, isEngineStore, type Store, type StoreKind } from '@/lib/run/overview';
import { CONDITION_LABEL, runStatus } from '@/lib/run/status';
import { overlappingRuns } from '@/lib/run/timing';
import { StoreMenu } from '../controls/store-menu';
import { SyncButtons } from '../controls/sync-buttons';
import { useFeed } from '../live/live-provider';
import { RunChips } from '../status/run-chips';
import { Figures } from '../status/figures';
import { Headline, describeEnd } from '../status/headline';
import { useStatus } from '../status/use-status';
import { ConditionChip, VerdictChip } from '../status/verdict';
import { RunLanes } from '../timeline/run-lanes';
import { SmallTimeline } from '../timeline/small-timeline';
import { cx } from '../ui/classes';
import { Link } from '../ui/link';
import { runHref, storeHref } from '../ui/links';
import { Chip, MiddleCut } from '../ui/text';

const FIGURES = ['playable', 'files', 'folders', 'rate', 'failed'] as const;
const MOST_LANES = 4;
const ICONS: Record<StoreKind, LucideIcon> = {
  folder: Folder,
  watched: Usb,
  demo: Usb,
  log: ScrollText,
  import: FileDown,
};

export const StoreCard = memo(function StoreCard({ store }: { store: Store }): ReactNode {
  const run = currentRun(store);
  const { status, edge } = useStatus(store, run);
  const now = useFeed().now();
  const lanes = run?.source === 'unit' ? overlappingRuns(run, store.runs).slice(-MOST_LANES) : [];
  const Icon = ICONS[store.kind];
  const ending = run && run.findings.length > 0 && describeEnd(run);
  const queued = store.runs.filter((other) => other.state === 'pending' && other !== run).length;

  return (
    <article aria-label={store.name} className="panel flex flex-col lg:only:col-span-2">
      <header className="flex items-center px-4 pt-3">
        <Link
          href={storeHref(store.id)}
          className="group mr-3 flex min-h-target min-w-0 flex-1 items-center rounded-lg"
        >
          <span className="shrink-0 rounded-lg bg-raised p-2 text-muted">
            <Icon aria-hidden className="h-5 w-5" />
          </span>
          <div className="ml-3 min-w-0">
            <h2 className="flex items-center text-base font-semibold leading-5 group-hover:underline">
              <MiddleCut text={store.name} />
              <ChevronRight aria-hidden className="ml-1 h-4 w-4 shrink-0 text-muted" />
            </h2>
            <p className="caption truncate normal-nums">{describePlace(store)}</p>
          </div>
        </Link>
        {run?.verdict && run.verdict !== status.condition && (
          <span className="mr-2 flex">
            <VerdictChip verdict={run.verdict} />
          </span>
        )}
        <ConditionChip status={status} large />
      </header>

      <div
        className={cx(
          'grid flex-1 grid-cols-1 content-start gap-2 px-4 py-3',
          status.condition === 'disconnected' && 'faded',
        )}
      >
        <Headline status={status} otherwise={run && [ending, describeRun(run)].filter(Boolean).join(' · ')} />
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
                <span className="ml-auto font-normal text-muted"> {CONDITION_LABEL[runStatus(lane).condition]}</span>
              </Link>
            )}
          />
        ) : (
          run && <SmallTimeline run={run} edge={edge} />
        )}
        {run && <Figures {...{ run, status, edge }} names={FIGURES} className="grid-cols-3 sm:grid-cols-5" />}
      </div>

      <div className="-mt-2 flex flex-wrap items-center px-4 text-muted">
        {run?.timeSpentSummary && status.condition !== 'stalled' && (
          <Question icon={Timer} href={storeHref(store.id, { tab: 'time' })} className="mr-auto pr-4">
            {run.timeSpentSummary}
          </Question>
        )}
        {isEngineStore(store) && (
          <Question icon={Search} href={storeHref(store.id, { tab: 'explain' })}>
            Find a song
          </Question>
        )}
      </div>

      <footer className="flex min-h-[3.25rem] flex-wrap items-center justify-end border-t border-line py-1 pl-4 pr-2">
        <div className="mr-2 min-w-0 flex-1 basis-52 py-1">
          <div className="cluster">
            {queued > 0 && <Chip>{queued} more queued</Chip>}
            {run && <RunChips run={run} />}
            {store.log && <span className="caption truncate">{describeLog(store.log)}</span>}
          </div>
        </div>
        <div className="py-1">
          <div className="cluster">
            <SyncButtons store={store} run={run} />
            <StoreMenu store={store} />
          </div>
        </div>
      </footer>
    </article>
  );
});

interface QuestionProps {
  icon: LucideIcon;
  href: string;
  className?: string;
  children: ReactNode;
}

/** The way to one of the store's answers. */
function Question({ icon: Icon, href, className, children }: QuestionProps): ReactNode {
  return (
    <Link href={href} className={cx('flex min-h-target items-center hover:text-ink', className)}>
      <Icon aria-hidden className="mr-2 h-4 w-4 shrink-0" />
      {children}
      <ChevronRight aria-hidden className="ml-1 h-4 w-4 shrink-0" />
    </Link>
  );
}
