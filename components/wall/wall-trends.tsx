import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import type { Bench, BenchRun, BenchTrend, LabTrendsResponse } from '@/lib/lab/benches';
import { trendOf, type Trend } from '@/lib/trends/trend';
import { ConditionMark } from '../kiosk/condition-mark';
import { get } from '../live/http';
import { TrendCharts } from '../trends/trend-charts';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { Select } from '../ui/fields';
import { Empty, Failed, Loading } from '../ui/states';
import { MiddleCut, UNKNOWN } from '../ui/text';
import { setParams, useParam } from '../ui/use-url';

const ASK_MS = 10_000;

/** Run ids repeat from bench to bench, so each point gets its place among `runs` for an id. */
function pooled(runs: BenchRun[]): Trend {
  const results = trendOf(runs.map((run, id) => ({ ...run, id }))).results.map((result) => {
    const run = runs[result.id];
    return { ...result, labels: { build: `on ${run?.bench}: ${result.labels.build ?? `#${run?.id}`}` } };
  });
  // A slower bench that joins would pass for a slower build.
  return { results, steps: [] };
}

/** One kind of work on all the benches that the filter leaves, or on one of them. */
export function WallTrends({ benches }: { benches: Bench[] }): ReactNode {
  const [work, bench] = [useParam('work'), useParam('bench')];
  const { data, error, refetch } = useQuery({
    queryKey: ['lab-trends', work, bench],
    queryFn: ({ signal }) => get<LabTrendsResponse>('/api/trends', { work, bench }, signal),
    refetchInterval: ASK_MS,
    placeholderData: keepPreviousData,
  });
  if (error) return <Failed what="the trends" error={error} retry={() => void refetch()} />;
  if (!data) return <Loading what="the trends" />;
  if (data.work === null) return <Empty icon={ChartLine} title="No bench has finished a run yet" />;

  const shown = new Map(benches.map((it) => [it.name, it]));
  const runs = data.results.filter((run) => shown.has(run.bench));
  const open = ({ id }: { id: number }): void => {
    const run = bench === null ? runs[id] : runs.find((it) => it.id === id);
    const url = run && shown.get(run.bench)?.url;
    if (url) window.open(`${url}/runs/${run.id}`, '_blank', 'noreferrer');
  };
  return (
    <div className="min-h-0 flex-1 space-y-3 overflow-y-auto">
      <div className="flex items-center space-x-2">
        <Select
          label="Kind of work"
          className="flex-1"
          value={data.work}
          onChange={(id) => setParams({ work: id, bench: null })}
          options={data.works.map((it) => [
            it.id,
            `${it.title} · ${plural(it.runs, 'run')} on ${plural(it.benches, 'bench', 'benches')}`,
          ])}
        />
        {bench !== null && <Button onClick={() => setParams({ bench: null })}>All benches</Button>}
      </div>
      <h2 className="text-lg font-semibold">
        {bench ?? 'All benches'}{' '}
        <span className="ml-2 font-normal text-muted">{data.benches.find((row) => row.bench === bench)?.headline}</span>
      </h2>
      {runs.length > 0 && <TrendCharts trend={bench === null ? pooled(runs) : trendOf(runs)} onPick={open} />}
      <div className="panel overflow-x-auto">
        <table className="data-table min-w-[50rem]">
          <thead>
            <tr>
              <th className="w-1/5">Bench</th>
              <th className="w-40">Newest run</th>
              <th className="w-40">Whole sync, median</th>
              <th className="w-20">Runs</th>
              <th>Lasting step</th>
            </tr>
          </thead>
          <tbody>
            {data.benches.map((row) => {
              const online = shown.get(row.bench)?.online;
              return online !== undefined && <Row key={row.bench} {...{ row, online }} work={data.work} />;
            })}
          </tbody>
        </table>
      </div>
    </div>
  );
}

function Row({ row, online, work }: { row: BenchTrend; online: boolean; work: string | null }): ReactNode {
  const { bench, verdict, medianMs, runs, headline, step } = row;
  return (
    <tr>
      <td>
        <button
          type="button"
          className="flex h-target w-full items-center text-left font-medium hover:underline"
          onClick={() => setParams({ work, bench }, 'pushState')}
        >
          <MiddleCut text={bench} />
          {!online && <ConditionMark condition="disconnected" word="Offline" className="ml-2" />}
        </button>
      </td>
      <td>
        <ConditionMark condition={verdict} />
      </td>
      <td>{medianMs === null ? UNKNOWN : formatDuration(medianMs)}</td>
      <td>{runs}</td>
      <td className={cx(step === 'slower' && 'font-medium text-warn', step === null && 'text-muted')}>{headline}</td>
    </tr>
  );
}
