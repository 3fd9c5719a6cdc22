import { useRef, type ReactNode } from 'react';
import type { Banner } from '@/lib/run/banners';
import type { Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import type { Status } from '@/lib/run/status';
import { wholeView, type View } from '@/lib/run/timeline';
import { BannerList } from '../banners/banner-list';
import { FolderTreePanel } from '../folder-tree/folder-tree-panel';
import type { LoadedRun } from '../live/use-run';
import { Figures } from '../status/figures';
import { Headline } from '../status/headline';
import { useStatus } from '../status/use-status';
import { Timeline, type TimelineHandle } from '../timeline/timeline';
import { useIsPainted } from '../ui/after-paint';
import { bringIntoView } from '../ui/bring-into-view';
import { Button, ButtonLink } from '../ui/button';
import { cx } from '../ui/classes';
import { runHref } from '../ui/links';
import { Failed } from '../ui/states';
import { setParams, useParam } from '../ui/use-url';
import type { DetailsProps } from './run-details';

const FIGURES = ['playable', 'elapsed', 'files', 'folders', 'changes', 'rate', 'skipped', 'failed'] as const;
const UNIT_FIGURES = ['playable', 'elapsed', 'files', 'folders', 'failed'] as const;
const PANEL = 'panel flex h-[34rem] flex-col overflow-hidden lg:h-auto';

/** A point in a replay. */
export interface Replayed {
  status: Status;
  edge: number;
  whole: View;
}

interface RunViewProps extends LoadedRun {
  store: Store | undefined;
  /** Null for the run as it stands. */
  replayed?: Replayed | null;
  banners: Banner[];
  /** The run is shown for its own sake, and not as its store's present state. */
  recorded?: boolean;
  /** Under the timeline. */
  scrubber?: ReactNode;
  /** Beside the tree. */
  details: (props: DetailsProps) => ReactNode;
}

const openFolder = (folder: string): void => setParams({ folder, tab: 'folder' });

/** On a slow screen the timeline and the tree come first, and the details after them. */
function LateDetails({ draw, ...props }: DetailsProps & { draw: RunViewProps['details'] }): ReactNode {
  return useIsPainted() && draw(props);
}

/** A run, large. The live view, the recorded view and every step of a replay are all this. */
export function RunView(props: RunViewProps): ReactNode {
  const { run, moment, store, loading, error, retry, banners, details } = props;
  const timeline = useRef<TimelineHandle>(null);
  const detailsPanel = useRef<HTMLElement>(null);
  const folderRef = useParam('folder');
  const selected = folderRef === null ? undefined : moment?.tree.folders.find(folderRef);

  const onZoom = (span: View): void => timeline.current?.show(span);
  const showFolder = (folder: string): void => {
    openFolder(folder);
    bringIntoView(detailsPanel.current);
  };
  const bannerAction = ({ run: from, folder }: Banner): ReactNode =>
    from && from.id !== run?.id ? (
      <ButtonLink href={runHref(from.id, { folder, tab: folder && 'folder' })}>Open that run</ButtonLink>
    ) : (
      folder && <Button onClick={() => showFolder(folder)}>Show folder</Button>
    );

  return (
    <>
      <Summary {...props}>
        {(run, edge) => (
          <Timeline
            key={run.id}
            ref={timeline}
            {...{ run, edge, selected }}
            whole={props.replayed?.whole ?? wholeView(run, edge)}
            playhead={!!props.replayed}
            spans={moment?.tree.spans ?? []}
            onSelect={openFolder}
          />
        )}
      </Summary>
      <BannerList banners={banners} action={bannerAction} />
      <div className="grid grid-cols-1 gap-3 lg:h-0 lg:min-h-[28rem] lg:flex-auto lg:grid-cols-[minmax(0,5fr)_minmax(0,6fr)] lg:grid-rows-1">
        <section className={PANEL}>
          <h2 className="flex h-[2.8125rem] shrink-0 items-center border-b border-line px-4 font-medium">Folders</h2>
          {error && !moment ? (
            <Failed what="the run" error={error} retry={retry} />
          ) : (
            <FolderTreePanel {...{ moment, loading, selected }} onSelect={openFolder} />
          )}
        </section>
        <section ref={detailsPanel} aria-label="Details" className={PANEL}>
          <LateDetails
            draw={details}
            {...{ run, moment, store, loading, error, retry, selected, onZoom }}
            onFolder={openFolder}
          />
        </section>
      </div>
    </>
  );
}

/** The one part that is redrawn as time passes, and not only when events come. */
function Summary(props: RunViewProps & { children: (run: Run, edge: number) => ReactNode }): ReactNode {
  const { run, store, recorded, replayed, scrubber, children } = props;
  const live = useStatus(recorded ? undefined : store, run);
  const { status, edge } = replayed ?? live;
  return (
    <section aria-label="Summary" className={cx('panel px-4 py-3', status.condition === 'disconnected' && 'faded')}>
      <div className="grid grid-cols-1 gap-x-10 gap-y-2 xl:grid-cols-[minmax(0,1fr)_46rem]">
        <Headline status={status} otherwise={run && !status.pass && describeOutcome(run)} />
        {run && (
          <Figures
            {...{ run, status, edge }}
            names={run.source === 'unit' ? UNIT_FIGURES : FIGURES}
            className={cx(
              'grid-cols-3 sm:grid-cols-5',
              run.source === 'engine' && 'md:grid-cols-[6fr_6fr_5fr_4.5fr_9fr_5.5fr_4fr_3.5fr]',
            )}
          />
        )}
      </div>
      {run && <div className="-mb-2 mt-3 border-t border-line pt-3">{children(run, edge)}</div>}
      {scrubber}
    </section>
  );
}

function describeOutcome({ firstPlayable, closedReason }: Run): string | null {
  return closedReason ?? (firstPlayable?.path ? `First playable: ${firstPlayable.path}` : null);
}
