import { FlaskConical } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { formatDuration } from '@/lib/format/time';
import { currentRun, type Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import type { Condition, Status } from '@/lib/run/status';
import { firstPlayableMs } from '@/lib/run/timing';
import { describeFaults } from '@/lib/run/words';
import { isTroubled } from '@/lib/run/worst-first';
import { useConnection } from '../live/use-live';
import { useStatus } from '../status/use-status';
import { CONDITION_LOOKS } from '../status/verdict';
import { SmallTimeline } from '../timeline/small-timeline';
import { cx } from '../ui/classes';
import { MiddleCut, Path } from '../ui/text';
import { ConditionMark } from './condition-mark';
import { PassMeters } from './pass-meters';

/** Each says less than the one before. */
export const TILE_LAYOUTS = [
  { detail: 'timeline', width: 28, height: 15 },
  { detail: 'counts', width: 21, height: 11.5 },
  { detail: 'times', width: 21, height: 7.5 },
  { detail: 'meters', width: 17, height: 5.75 },
] as const;

interface KioskTileProps {
  store: Store;
  /** The store's condition, or something worse that this hides. */
  gravest: Condition;
  detail: (typeof TILE_LAYOUTS)[number]['detail'];
  onOpen: (store: string) => void;
}

export const KioskTile = memo(function KioskTile({ store, gravest, detail, onOpen }: KioskTileProps): ReactNode {
  const run = currentRun(store);
  const { status, edge } = useStatus(store, run);
  const { headline, percent, condition } = status;
  const isLost = useConnection().state === 'lost';
  const isRoomy = detail === 'timeline' || detail === 'counts';

  return (
    <article
      aria-label={store.name}
      className={cx(
        'panel relative flex flex-col justify-between overflow-hidden px-[0.75em] py-[0.45em] leading-[1.3]',
        isTroubled(gravest) && `!border-tone !bg-wash/10 ${CONDITION_LOOKS[gravest].tone}`,
        isLost && 'faded !border-dashed !border-edge',
      )}
    >
      <div className="flex items-center text-[1.15em]">
        <h2 className="mr-[0.5em] flex min-w-0 flex-1 items-center font-semibold">
          <MiddleCut text={store.name} />
          {run?.faults && (
            <FlaskConical
              role="img"
              aria-label={`Fault: ${describeFaults(run.faults)}`}
              className="ml-[0.4em] h-[0.85em] w-[0.85em] shrink-0 text-muted"
            />
          )}
        </h2>
        <ConditionMark condition={condition} />
      </div>

      <div className={cx(isRoomy && 'h-[3.9em]')}>
        <p className="flex items-start">
          {gravest !== condition && isTroubled(gravest) && <ConditionMark condition={gravest} className="mr-[0.5em]" />}
          <span className={cx('min-w-0 flex-1', isRoomy ? 'line-clamp-2' : 'truncate')}>{headline}</span>
          {percent !== null && <span className="ml-[0.75em] shrink-0 font-semibold">{percent}%</span>}
        </p>
        {isRoomy && run && <Aside {...{ run, status }} />}
      </div>

      {run && detail === 'timeline' ? (
        <SmallTimeline run={run} edge={edge} large />
      ) : (
        <PassMeters {...{ run, edge }} timed={detail !== 'meters'} counted={isRoomy} />
      )}
      <button
        type="button"
        disabled={isLost}
        aria-label={`Open ${store.name}`}
        onClick={() => onOpen(store.id)}
        className="absolute left-0 top-0 h-full w-full rounded-xl active:bg-ink/10"
      />
    </article>
  );
});

/** Where the sync is, or where its worst finding is, or else how soon it could play. */
function Aside({ run, status }: { run: Run; status: Status }): ReactNode {
  const path = status.path ?? run.findings[0]?.path;
  if (path) return <Path path={path} />;
  const ms = firstPlayableMs(run);
  return ms !== null && <p className="truncate text-muted">Playable after {formatDuration(ms, run.resolutionMs)}</p>;
}
