import type { ReactNode } from 'react';
import { PASSES } from '@/lib/events/passes';
import type { Run } from '@/lib/run/run';
import { passShare } from '@/lib/run/status';
import { PassLabel } from '../timeline/parts';
import { PASS_TONE, cx } from '../ui/classes';

interface PassMetersProps {
  run: Run | undefined;
  edge: number;
  labelled?: boolean;
}

/**
 * How far each pass has got. A time axis this small would be taken for a progress bar, and it is always nearly full.
 * A pass whose total is unknown is hatched from end to end.
 */
export function PassMeters({ run, edge, labelled }: PassMetersProps): ReactNode {
  return (
    <div>
      <div className="grid grid-cols-3 gap-1">
        {PASSES.map((pass) => {
          const share = run ? passShare(run, pass) : 0;
          return (
            <div key={pass} className={cx('h-2.5 overflow-hidden rounded-sm bg-raised', PASS_TONE[pass])}>
              <div
                className={cx('h-full', share === null ? 'hatched bg-tone/40' : 'bg-tone')}
                style={{ width: `${(share ?? 1) * 100}%` }}
              />
            </div>
          );
        })}
      </div>
      {run && labelled && (
        <ul className="mt-1.5 grid grid-cols-3 gap-1 text-xs">
          {PASSES.map((pass) => (
            <PassLabel key={pass} {...{ run, pass, edge }} brief />
          ))}
        </ul>
      )}
    </div>
  );
}
