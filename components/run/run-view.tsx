import { ChevronRight } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import type { Banner } from '@/lib/run/banners';
import { isEngineStore, type Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import type { Status } from '@/lib/run/status';
import { wholeView, type View } from '@/lib/run/timeline';
import { placeOfBanner } from '../banners/banner-list';
import { FolderTreePanel } from '../folder-tree/folder-tree-panel';
import type { LoadedRun } from '../live/use-run';
import { Figures } from '../status/figures';
import { useStatus } from '../status/use-status';
import { Timeline, type TimelineHandle } from '../timeline/timeline';
import { bringIntoView } from '../ui/bring-into-view';
import { Button, ButtonLink } from '../ui/button';
import { cx } from '../ui/classes';
import { runHref, storeHref, type Query } from '../ui/links';
import { Failed } from '../ui/states';
import { setParams, useParam } from '../ui/use-url';
import type { DetailsProps } from './run-details';
import { VerdictPanel } from './verdict-panel';

const FIGURES = ['playable', 'elapsed', 'files', 'playlists', 'folders', 'changes', 'failed', 'skipped'] as const;
const UNIT_FIGURES = ['playable', 'elapsed', 'files', 'folders', 'failed'] as const;
const COLUMNS = 'grid grid-cols-1 gap-3 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]';
const PANEL = 'panel flex h-[34rem] flex-col overflow-hidden lg:h-auto';

/** A point in a replay. */
interface Replayed {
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
  /** Under the timeline, on its axis. */
  rows: (view: View) => ReactNode;
  /** Beside the tree. */
  details: (props: DetailsProps) => ReactNode;
}

const openFolder = (folder: string): void => setParams({ folder, tab: 'folder' });

/** A run, large. The live view, the recorded view and every step of a replay are all this. */
export function RunView(props: RunViewProps): ReactNode {
  const { run, moment, store, loading, rest, error, retry, rows, details } = props;
  const timeline = useRef<TimelineHandle>(null);
  const detailsPanel = useRef<HTMLElement>(null);
  const folderRef = useParam('folder');
  const selected = folderRef === null ? undefined : moment?.tree.folders.find(folderRef);

  const onZoom = (span: View): void => timeline.current?.show(span);
  const show = (query: Query): void => {
    setParams(query);
    bringIntoView(detailsPanel.current);
  };

  return (
    <>
      <Summary {...props} onShow={show}>
        {(run, edge) => (
          <Timeline
            key={run.id}
            ref={timeline}
            {...{ run, edge, selected, rows }}
            whole={props.replayed?.whole ?? wholeView(run, edge)}
            playhead={!!props.replayed}
            spans={moment?.tree.spans ?? []}
            onSelect={openFolder}
          />
        )}
      </Summary>
      <div className={cx(COLUMNS, 'fills-page lg:grid-rows-1')}>
        <section aria-label="Folders" className={PANEL}>
          {error ? (
            <Failed what="the run" error={error} retry={retry} />
          ) : (
            <FolderTreePanel {...{ run, moment, loading, rest, selected }} onSelect={openFolder} />
          )}
        </section>
        <section ref={detailsPanel} aria-label="Details" className={PANEL}>
          <Details
            draw={details}
            {...{ run, moment, store, loading, rest, error, retry, selected, onZoom }}
            onFolder={openFolder}
          />
        </section>
      </div>
    </>
  );
}

function Details({ draw, ...props }: DetailsProps & { draw: RunViewProps['details'] }): ReactNode {
  return draw(props);
}

interface SummaryProps extends RunViewProps {
  onShow: (query: Query) => void;
  children: (run: Run, edge: number) => ReactNode;
}

/** The one part that is redrawn as time passes, and not only when events come. */
function Summary({ run, store, recorded, replayed, banners, onShow, children }: SummaryProps): ReactNode {
  const live = useStatus(recorded ? undefined : store, run);
  const { status, edge } = replayed ?? live;
  const action = (banner: Banner): ReactNode => {
    const place = placeOfBanner(banner);
    const face = { icon: ChevronRight, look: 'quiet' } as const;
    // Playlists are the store's, and not a run's.
    if (place?.query.tab === 'playlists' && recorded) {
      return (
        store &&
        isEngineStore(store) && <ButtonLink {...face} label={place.label} href={storeHref(store.id, place.query)} />
      );
    }
    if (banner.run && banner.run.id !== run?.id) {
      return <ButtonLink {...face} label="Open that run" href={runHref(banner.run.id, place?.query)} />;
    }
    return place && <Button {...face} label={place.label} onClick={() => onShow(place.query)} />;
  };
  return (
    <section
      aria-label="Summary"
      className={cx(run && COLUMNS, run && 'lg:min-h-[18.5rem]', status.condition === 'disconnected' && 'faded')}
    >
      <VerdictPanel {...{ run, status, banners, action }} onTime={() => onShow({ tab: 'time' })} />
      {run && (
        <div className="panel px-4 pb-1 pt-3">
          <Figures
            {...{ run, status, edge }}
            names={run.source === 'unit' ? UNIT_FIGURES : FIGURES}
            className={cx(
              'mb-3 grid-cols-3 border-b border-line pb-3 sm:grid-cols-5',
              run.source === 'engine' && 'xl:grid-cols-[6fr_6fr_5.5fr_4.5fr_4.5fr_8fr_4fr_4fr]',
            )}
          />
          {children(run, edge)}
        </div>
      )}
    </section>
  );
}
