import { FlaskConical } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { PASSES } from '@/lib/events/passes';
import { describeFaults } from '@/lib/format/words';
import { currentRun, type Store } from '@/lib/run/overview';
import { wholeView } from '@/lib/run/timeline';
import { ConditionChip, statusTone } from '../status/condition-chip';
import { Figures } from '../status/figures';
import { isTrouble } from '../status/headline';
import { useStatus } from '../status/use-status';
import { PassLabel } from '../timeline/parts';
import { SmallTimeline } from '../timeline/small-timeline';
import { Strip } from '../timeline/strip';
import { cx } from '../ui/classes';
import { Path } from '../ui/text';
import type { Grid } from './grid';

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
  const isFull = detail === 'full';

  return (
    <article
      aria-label={store.name}
      className={cx(
        'panel relative flex flex-col justify-between overflow-hidden',
        isFull ? 'p-6' : 'px-3 py-2.5',
        isTrouble(status) && `!border-tone/70 ${statusTone(status)}`,
        condition === 'disconnected' && 'border-dashed grayscale',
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
          <span className={cx('flex-1 truncate', isTrouble(status) && 'text-tone')}>{headline}</span>
          {isFull && eta && <span className="ml-3 shrink-0 text-base text-muted">{eta}</span>}
          {percent !== null && <span className="ml-3 shrink-0 font-semibold text-tone">{percent}%</span>}
        </p>
        {detail !== 'brief' && <p className={isFull ? 'h-6 text-base' : 'h-5'}>{path && <Path path={path} />}</p>}
      </div>

      {run && isFull ? (
        <SmallTimeline run={run} edge={edge} large />
      ) : (
        <div>
          {run ? (
            <Strip {...{ run, edge }} view={wholeView(run, edge)} className="h-3 bg-raised" />
          ) : (
            <div className="h-3 rounded bg-raised" />
          )}
          {run && detail === 'medium' && (
            <ul className="mt-1.5 flex justify-between text-xs">
              {PASSES.map((pass) => (
                <PassLabel key={pass} {...{ run, pass, edge }} brief />
              ))}
            </ul>
          )}
        </div>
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
        aria-label={`Open ${store.name}`}
        onClick={() => onOpen(store.id)}
        className="absolute left-0 top-0 h-full w-full rounded-xl active:bg-ink/10"
      />
    </article>
  );
});
