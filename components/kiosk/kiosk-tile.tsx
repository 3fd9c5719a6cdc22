import { FlaskConical } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { describeFaults } from '@/lib/run/words';
import { currentRun, type Store } from '@/lib/run/overview';
import { useConnection } from '../live/use-live';
import { ConditionChip, statusTone } from '../status/condition-chip';
import { Figures } from '../status/figures';
import { isTrouble } from '../status/headline';
import { useStatus } from '../status/use-status';
import { SmallTimeline } from '../timeline/small-timeline';
import { cx } from '../ui/classes';
import { Path } from '../ui/text';
import type { Grid } from './grid';
import { PassMeters } from './pass-meters';

const FIGURES = {
  medium: ['playable', 'files', 'failed'],
  full: ['playable', 'files', 'folders', 'rate', 'failed'],
} as const;

interface KioskTileProps {
  store: Store;
  detail: Grid['detail'];
  onOpen: (store: string) => void;
}

export const KioskTile = memo(function KioskTile({ store, detail, onOpen }: KioskTileProps): ReactNode {
  const run = currentRun(store);
  const { status, edge } = useStatus(store, run);
  const { headline, percent, eta, path, condition } = status;
  const isLost = useConnection().state === 'lost';
  const wraps = detail === 'medium' && !path;
  const failed = run && detail === 'brief' && condition === 'warnings' ? run.counts.failed : 0;
  const isFull = detail === 'full';

  return (
    <article
      aria-label={store.name}
      className={cx(
        'panel relative flex flex-col justify-between overflow-hidden',
        isFull ? 'p-6' : 'px-3 py-2.5',
        isTrouble(status) && `!border-tone/70 ${statusTone(status)}`,
        condition === 'disconnected' && 'faded !border-dashed !border-edge',
      )}
    >
      <div className="flex items-center">
        <h2
          className={cx(
            'mr-2 flex min-w-0 flex-1 items-center font-semibold',
            isFull ? 'text-3xl' : 'text-lg leading-6',
          )}
        >
          <bdi className="truncate">{store.name}</bdi>
          {run?.faults && (
            <FlaskConical
              role="img"
              aria-label={`Fault: ${describeFaults(run.faults)}`}
              className="ml-2 h-4 w-4 shrink-0 text-muted"
            />
          )}
        </h2>
        <ConditionChip status={status} large />
      </div>

      <div className={statusTone(status)}>
        <p className={cx('flex items-baseline', isFull ? 'text-2xl' : 'text-base')}>
          <span
            className={cx(
              'min-w-0 flex-1',
              wraps ? 'line-clamp-2 h-11 leading-[1.375rem]' : 'truncate',
              isTrouble(status) && 'text-tone',
            )}
          >
            {headline}
          </span>
          {isFull && eta && <span className="ml-3 shrink-0 text-base text-muted">{eta}</span>}
          {failed > 0 && <span className="ml-3 shrink-0 text-warn">{formatCount(failed)} failed</span>}
          {percent !== null && <span className="ml-3 shrink-0 font-semibold text-tone">{percent}%</span>}
        </p>
        {detail !== 'brief' && !wraps && (
          <p className={isFull ? 'h-6 text-base' : 'h-5'}>{path && <Path path={path} />}</p>
        )}
      </div>

      {run && isFull ? (
        <SmallTimeline run={run} edge={edge} large />
      ) : (
        <PassMeters {...{ run, edge }} labelled={detail === 'medium'} />
      )}
      {detail !== 'brief' && (
        <div className="min-h-10">
          {run && (
            <Figures
              {...{ run, status, edge }}
              names={FIGURES[detail]}
              large={isFull}
              className={isFull ? 'grid-cols-5' : 'grid-cols-3'}
            />
          )}
        </div>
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
