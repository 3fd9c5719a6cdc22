import type { ReactNode } from 'react';
import { formatCount, formatRate } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import type { Run } from '@/lib/run/run';
import type { Status } from '@/lib/run/status';
import { elapsedMs, firstPlayableMs } from '@/lib/run/timing';
import { formatChanges } from '@/lib/run/tree-rows';
import { cx } from '../ui/classes';
import { UNKNOWN } from '../ui/text';

type FigureName =
  'playable' | 'elapsed' | 'files' | 'playlists' | 'folders' | 'changes' | 'rate' | 'skipped' | 'failed';

interface FiguresProps {
  run: Run;
  status: Status;
  edge: number;
  names: readonly FigureName[];
  large?: boolean;
  className?: string;
}

type Figure = [label: string, value: string | null, trouble?: boolean];

function figureOf(name: FigureName, { run, status, edge }: FiguresProps): Figure {
  const { counts, source } = run;
  const duration = (ms: number | null): string | null => (ms === null ? null : formatDuration(ms, run.resolutionMs));
  // A unit tells only what it added, and only if it is set to send MS_UPDATE. Its silence is not a count of 0.
  const isOurs = source === 'engine';
  const count = (value: number): string | null =>
    isOurs || counts.folders + counts.files > 0 ? formatCount(value) : null;
  switch (name) {
    case 'playable':
      return ['First playable', duration(firstPlayableMs(run))];
    case 'elapsed':
      return ['Elapsed', duration(elapsedMs(run, edge))];
    case 'files':
      return [isOurs ? 'Files' : 'Files added', count(counts.files)];
    case 'playlists':
      return ['Playlists', count(counts.playlists)];
    case 'folders':
      return ['Folders', count(counts.folders)];
    case 'changes':
      return ['Changes', isOurs ? formatChanges(counts) || 'None' : null];
    case 'rate':
      return ['Rate', status.rate === null ? null : formatRate(status.rate)];
    case 'skipped':
      return ['Skipped', isOurs ? formatCount(counts.skipped) : null];
    case 'failed':
      return [isOurs ? 'Failed' : 'Errors', formatCount(counts.failed), counts.failed > 0];
  }
}

/** Each figure has a column of fixed width, so that none moves when another grows. */
export function Figures(props: FiguresProps): ReactNode {
  return (
    <dl className={cx('grid gap-x-3 gap-y-2', props.className)}>
      {props.names.map((name) => {
        const [label, value, trouble] = figureOf(name, props);
        return (
          <div key={name} className="min-w-0">
            <dt className={cx('truncate text-muted', props.large ? 'text-base' : 'text-xs')}>{label}</dt>
            <dd
              title={value ?? undefined}
              className={cx(
                'truncate font-semibold',
                props.large ? 'text-3xl' : 'text-base',
                trouble && 'text-warn',
                !value && 'text-muted',
              )}
            >
              {value ?? UNKNOWN}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
