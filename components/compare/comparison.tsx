import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatChange, formatDuration } from '@/lib/format/time';
import { describeScope, runName } from '@/lib/run/words';
import { compareTimes, type Change } from '@/lib/run/compare';
import { alignedLanes } from '@/lib/run/lanes';
import type { Run } from '@/lib/run/run';
import type { LoadedRun } from '../live/use-run';
import { LiveChip, RunChips } from '../status/run-chips';
import { RunLanes } from '../timeline/run-lanes';
import { PASS_TONE, cx } from '../ui/classes';
import { Link } from '../ui/link';
import { runHref } from '../ui/links';
import { Loading } from '../ui/states';
import { Chip, UNKNOWN } from '../ui/text';
import { Differences } from './differences';

type Side = LoadedRun & { run: Run };

const letter = (index: number): string => (index === 0 ? 'A' : 'B');

export function Comparison({ a, b }: { a: Side; b: Side }): ReactNode {
  const { unlike, changes, summary, caveat } = compareTimes(a.run, b.run);
  return (
    <>
      <section aria-label="Times" className="panel p-4">
        <h2 className="text-base font-medium">{summary}</h2>
        {unlike.length > 0 && (
          <ul aria-label="How the work differs" className="mt-1 break-words text-warn">
            {unlike.map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
        )}
        {caveat && <p className="mt-1 text-muted">{caveat}</p>}
        <div className="my-3 mr-2">
          <RunLanes
            lanes={alignedLanes([a.run, b.run])}
            labelWidth="w-28 sm:w-48"
            label={(run, index) => (
              <Link href={runHref(run.id)} className="group flex h-full min-w-0 items-center">
                <span className="mr-3 w-7 shrink-0 rounded-lg bg-raised text-center font-semibold leading-7">
                  {letter(index)}
                </span>
                <span className="min-w-0">
                  <span className="block truncate font-medium group-hover:underline">{runName(run)}</span>
                  <bdi className="caption block truncate">{run.storeName}</bdi>
                </span>
              </Link>
            )}
          />
        </div>
        <div className="cluster">
          {[a.run, b.run].map((run, index) => (
            <div key={index} className="flex max-w-full flex-wrap items-center space-x-2 pr-4">
              <span className="font-semibold">{letter(index)}</span>
              <LiveChip run={run} />
              <RunChips run={run} />
              {describeScope(run.scope).map((part) => (
                <Chip key={part}>{part}</Chip>
              ))}
            </div>
          ))}
        </div>
      </section>
      <ul aria-label="Changes in time" className="grid grid-cols-2 gap-3 sm:grid-cols-3 lg:grid-cols-5">
        {changes.map((change) => (
          <ChangeTile key={change.label} change={change} a={a.run} b={b.run} />
        ))}
      </ul>
      {a.moment && b.moment && !a.loading && !b.loading ? (
        <Differences a={a.moment} b={b.moment} isLikeWork={unlike.length === 0} />
      ) : (
        <Loading what="folders and problems" />
      )}
    </>
  );
}

function ChangeTile({
  change: { label, pass, aMs, bMs, deltaMs, verdict },
  a,
  b,
}: {
  change: Change;
  a: Run;
  b: Run;
}): ReactNode {
  const Arrow = verdict === 'slower' ? ArrowUp : verdict === 'faster' ? ArrowDown : null;
  const time = (ms: number | null, run: Run): string => (ms === null ? UNKNOWN : formatDuration(ms, run.resolutionMs));
  return (
    <li className="panel px-4 py-3">
      <p className={cx('font-medium text-tone', pass && PASS_TONE[pass])}>{label}</p>
      <p
        className={cx(
          'flex flex-wrap items-baseline',
          verdict === 'slower' ? 'text-warn' : verdict !== 'faster' && 'text-muted',
        )}
      >
        <span className="mr-2 text-2xl font-semibold">{deltaMs === null ? UNKNOWN : formatChange(deltaMs)} </span>
        {Arrow && <Arrow aria-hidden className="mr-0.5 h-3.5 w-3.5 translate-y-0.5" />}
        {verdict === 'same' ? 'no clear change' : (verdict ?? 'not comparable')}
      </p>
      <p className="text-muted">
        {time(aMs, a)} → {time(bMs, b)}
      </p>
    </li>
  );
}
