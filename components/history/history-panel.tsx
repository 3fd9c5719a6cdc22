import { ChartLine, FlaskConical, GitCompareArrows, History, MessageSquare } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { describeFaults, describeScope, describeStart, runName } from '@/lib/run/words';
import type { Run } from '@/lib/run/run';
import { firstPlayableMs } from '@/lib/run/timing';
import { LiveChip } from '../status/run-chips';
import { Strip } from '../timeline/strip';
import { Button, ButtonLink } from '../ui/button';
import { cx } from '../ui/classes';
import { Checkbox, Toolbar } from '../ui/fields';
import { Link } from '../ui/link';
import { compareHref, runHref, withQuery } from '../ui/links';
import { PagedList } from '../ui/paged-list';
import { Empty } from '../ui/states';
import { UNKNOWN } from '../ui/text';
import { useRunFilters } from './run-filters';
import { useRuns } from './use-runs';

const WIDE = 'hidden lg:table-cell';

/** The runs of one store, or of all. Two can be ticked and compared. */
export function HistoryPanel({ store }: { store?: string }): ReactNode {
  const { query, fields, isFiltered } = useRunFilters(store);
  const list = useRuns(query);
  const [ticked, setTicked] = useState<number[]>([]);
  const runs = list.page?.operations ?? [];
  const longestMs = Math.max(1, ...runs.map((run) => (run.timed ? run.position - (run.startedAt ?? 0) : 0)));
  const pair = (ticked.length === 0 && store ? runs.slice(0, 2).map((run) => run.id) : [...ticked]).sort(
    (a, b) => a - b,
  );
  const tick = (id: number, on: boolean): void =>
    setTicked([...ticked.filter((other) => other !== id), ...(on ? [id] : [])].slice(-2));
  const empty = (
    <Empty icon={History} title={isFiltered ? 'No run matches' : 'No runs yet'}>
      {isFiltered
        ? 'Try another store, verdict or label.'
        : 'Every sync is kept here, to be replayed, exported and compared.'}
    </Empty>
  );

  return (
    <>
      <Toolbar>
        {fields}
        {store && runs.some(({ verdict }) => verdict) && (
          <ButtonLink icon={ChartLine} href={withQuery('/trends', { run: runs.find(({ verdict }) => verdict)?.id })}>
            Trend
          </ButtonLink>
        )}
        {pair.length === 2 ? (
          <ButtonLink icon={GitCompareArrows} href={compareHref(pair[0], pair[1])}>
            {ticked.length === 0 ? 'Compare the last two' : 'Compare these two'}
          </ButtonLink>
        ) : (
          <Button icon={GitCompareArrows} disabled>
            Tick two to compare
          </Button>
        )}
      </Toolbar>
      <PagedList what="runs" list={list} empty={empty}>
        {() => (
          <table className="data-table">
            <thead>
              <tr>
                <th className="w-11">
                  <span className="sr-only">Compare</span>
                </th>
                <th className={store ? 'lg:w-[27%]' : 'lg:w-[32%]'}>Run</th>
                <th className="w-28 sm:w-32">Verdict</th>
                <th className={WIDE}>Passes</th>
                <th className="hidden w-24 text-right sm:table-cell">Took</th>
                <th className={cx('w-20 text-right', WIDE)}>Playable</th>
                <th className="w-16 text-right">Failed</th>
              </tr>
            </thead>
            <tbody>
              {runs.map((run) => (
                <RunLine
                  key={run.id}
                  {...{ run, longestMs, tick }}
                  naming={!store}
                  isTicked={ticked.includes(run.id)}
                />
              ))}
            </tbody>
          </table>
        )}
      </PagedList>
    </>
  );
}

interface RunLineProps {
  run: Run;
  /** Every row's bar is drawn to this one scale. */
  longestMs: number;
  naming: boolean;
  isTicked: boolean;
  tick: (id: number, on: boolean) => void;
}

function RunLine({ run, longestMs, naming, isTicked, tick }: RunLineProps): ReactNode {
  const from = run.startedAt ?? 0;
  const duration = (ms: number | null): string => (ms === null ? UNKNOWN : formatDuration(ms, run.resolutionMs));
  const labels = Object.entries(run.labels).map((label) => label.join('='));
  const about = [...labels, describeStart(run), ...describeScope(run.scope), run.imported && 'imported']
    .filter(Boolean)
    .join(' · ');
  const failed = run.counts.failed;
  return (
    <tr className="hover:bg-ink/5">
      <td className="!p-0">
        <Checkbox
          label={`Compare ${runName(run)}`}
          unlabelled
          className="pl-3"
          value={isTicked}
          onChange={(on) => tick(run.id, on)}
        />
      </td>
      <td>
        <Link href={runHref(run.id)} className="group block py-1.5">
          <span className="flex items-center font-medium">
            <span className="truncate group-hover:underline">
              {runName(run)}
              {naming && <bdi className="font-normal"> · {run.storeName}</bdi>}
            </span>
            {run.faults && (
              <FlaskConical
                role="img"
                aria-label={`Fault: ${describeFaults(run.faults)}`}
                className="ml-2 h-3.5 w-3.5 shrink-0 text-muted"
              />
            )}
            {run.notes.length > 0 && (
              <MessageSquare role="img" aria-label="Has notes" className="ml-2 h-3.5 w-3.5 shrink-0 text-muted" />
            )}
          </span>
          <span className="caption block truncate normal-nums" title={about}>
            {about}
          </span>
        </Link>
      </td>
      <td className="!pr-0" title={run.findings[0]?.title}>
        <LiveChip run={run} />
      </td>
      <td className={WIDE}>
        {run.timed && (
          <Strip
            run={{ ...run, waiting: null }}
            view={{ from, to: from + longestMs }}
            edge={run.position}
            className="h-2.5"
          />
        )}
      </td>
      <td className="hidden text-right sm:table-cell">{duration(run.durationMs)}</td>
      <td className={cx('text-right text-muted', WIDE)}>{duration(firstPlayableMs(run))}</td>
      <td className={cx('text-right', failed > 0 ? 'text-warn' : 'text-muted')}>{formatCount(failed)}</td>
    </tr>
  );
}
