import type { ReactNode } from 'react';
import { PASS, PASSES, type Pass } from '@/lib/events/passes';
import { formatCount, plural } from '@/lib/format/numbers';
import type { Run } from '@/lib/run/run';
import { passShare, passState } from '@/lib/run/status';
import { PASS_LABEL } from '@/lib/run/words';
import { PASS_TONE, cx } from '../ui/classes';

interface PassMetersProps {
  run: Run | undefined;
  edge: number;
  /** Under each meter, its pass's name and time. */
  timed?: boolean;
  /** And under those, what that pass has got through. */
  counted?: boolean;
}

/**
 * How far each pass has got. A time axis this small would be taken for a progress bar, and it is always nearly full.
 * A pass whose total is unknown is hatched from end to end.
 */
export function PassMeters({ run, edge, timed, counted }: PassMetersProps): ReactNode {
  return (
    <ul className="grid grid-cols-[5fr_7fr_6.5fr] gap-[0.4em]">
      {PASSES.map((pass) => {
        const share = run ? passShare(run, pass) : 0;
        const { state, figure } = run ? passState(run, pass, edge) : { state: 'not run', figure: null };
        const label = `${PASS_LABEL[pass]} pass: ${state}${figure ? `, ${figure}` : ''}`;
        return (
          <li key={pass} aria-label={label} className={cx('min-w-0', PASS_TONE[pass])}>
            <div className="h-[0.6em] overflow-hidden rounded-sm bg-ink/10">
              <div
                className={cx('h-full', share === null ? 'hatched bg-tone/40' : 'bg-tone')}
                style={{ width: `${(share ?? 1) * 100}%` }}
              />
            </div>
            {timed && (
              <div className="mt-[0.3em] text-[0.8em]">
                <p className="flex">
                  <span className="truncate font-medium text-tone">{PASS_LABEL[pass]}</span>
                  <span className="ml-[0.35em] shrink-0">{figure}</span>
                </p>
                {counted && <p className="truncate text-muted">{(run && figure && countOf(run, pass)) || state}</p>}
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** A unit tells too little for a count. */
function countOf({ source, counts, progress, tagsRead, passes }: Run, pass: Pass): string | null {
  if (source !== 'engine') return null;
  if (pass === PASS.files) return plural(counts.files, 'file');
  if (passes.some((span) => span.pass === pass && span.complete)) {
    return pass === PASS.metadata ? `${formatCount(tagsRead)} read` : plural(counts.playlists, 'playlist');
  }
  return progress?.pass === pass && progress.total
    ? `${formatCount(progress.done)} of ${formatCount(progress.total)}`
    : null;
}
