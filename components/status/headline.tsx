import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/format/time';
import type { Run } from '@/lib/run/run';
import type { Status } from '@/lib/run/status';
import { cx } from '../ui/classes';
import { Path } from '../ui/text';
import { statusTone } from './verdict';

function isTrouble({ condition }: Status): boolean {
  return condition === 'stalled' || condition === 'warnings' || condition === 'failed';
}

/** How a run ended, which is not the same as how it went. */
export function describeEnd({ state, durationMs, resolutionMs }: Run): string | null {
  const took = durationMs === null ? null : formatDuration(durationMs, resolutionMs);
  if (state === 'complete') return took ? `Synced in ${took}` : 'Sync complete';
  return state === 'aborted' ? `Aborted${took ? ` after ${took}` : ''}` : null;
}

/** What is happening, how far along it is, and where. `otherwise` takes the path's line when there is none. */
export function Headline({ status, otherwise }: { status: Status; otherwise?: ReactNode }): ReactNode {
  const { headline, percent, eta, path } = status;
  return (
    <div className={cx('min-w-0', statusTone(status))}>
      <div className="flex items-baseline">
        <p className={cx('flex-1 truncate text-base font-medium', isTrouble(status) && 'text-tone')} title={headline}>
          {headline}
        </p>
        {eta && <span className="ml-3 shrink-0 text-muted">{eta}</span>}
        {percent !== null && (
          <span
            role="progressbar"
            aria-label="Progress of the pass"
            aria-valuenow={percent}
            className="w-12 shrink-0 text-right text-base font-semibold text-tone"
          >
            {percent}%
          </span>
        )}
      </div>
      <div className="h-5 truncate normal-nums text-muted">
        {path ? <Path path={path} className="text-ink" /> : otherwise}
      </div>
    </div>
  );
}
