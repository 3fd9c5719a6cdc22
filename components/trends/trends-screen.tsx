'use client';

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChartLine, GitCompareArrows, Pin, PinOff, TrendingDown, TrendingUp, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TrendPoint, TrendsResponse } from '@/lib/api/trends';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { capitalise } from '@/lib/run/words';
import { buildName, headlineOf } from '@/lib/trends/trend';
import { useLabelFilter } from '../history/run-filters';
import { runApi } from '../live/commands';
import { get, send } from '../live/http';
import { HISTORY_KEY } from '../live/query-keys';
import { useAbilities } from '../live/use-live';
import { PageHeader } from '../shell/page-header';
import { LabelChips } from '../status/run-chips';
import { VerdictChip } from '../status/verdict';
import { Button, ButtonLink } from '../ui/button';
import { cx } from '../ui/classes';
import { SearchField, Select, type Option } from '../ui/fields';
import { compareHref, parseId, runHref } from '../ui/links';
import { Empty, Failed, Loading } from '../ui/states';
import { Chip } from '../ui/text';
import { useAction } from '../ui/use-action';
import { setParams, useParam } from '../ui/use-url';
import { TrendCharts } from './trend-charts';

export function TrendsScreen(): ReactNode {
  const run = parseId(useParam('run'));
  const { label, field } = useLabelFilter();
  const { data, error, refetch } = useQuery({
    queryKey: [...HISTORY_KEY, 'trends', run, label],
    queryFn: ({ signal }) => get<TrendsResponse>('/api/trends', { run, label }, signal),
    placeholderData: keepPreviousData,
    structuralSharing: false,
  });
  const shown = data?.shown;
  const listed =
    shown && !data.series.some(({ latest }) => latest === shown.latest) ? [shown, ...data.series] : data?.series;
  const options = listed?.map(({ latest, title, runs }): Option => [
    String(latest),
    `${title} (${plural(runs, 'run')})`,
  ]);

  return (
    <>
      <PageHeader title="Trends" about="Times over builds, for runs that did like work">
        {shown && options && (
          <>
            <Select
              label="Work"
              className="w-[32rem] max-w-full"
              options={options}
              value={String(shown.latest)}
              onChange={(latest) => setParams({ run: latest })}
            />
            <div className="flex w-full sm:w-56">
              <SearchField {...field} />
            </div>
          </>
        )}
      </PageHeader>
      {error ? (
        <Failed what="the trends" error={error} retry={() => void refetch()} />
      ) : !data ? (
        <Loading what="the trends" />
      ) : data.results.length === 0 ? (
        <div className="panel flex py-16">
          <Empty icon={ChartLine} title={shown ? 'No run of this work has that label' : 'No run has finished yet'}>
            Sync the same stick on each build, with a label such as build=4711, and the build that made it slower is
            named here.
          </Empty>
        </div>
      ) : (
        <TrendView trend={data} refresh={refetch} />
      )}
    </>
  );
}

function TrendView({ trend, refresh }: { trend: TrendsResponse; refresh: () => Promise<unknown> }): ReactNode {
  const { results, baseline, shown } = trend;
  const [pickedIds, setPickedIds] = useState<number[]>([]);
  const picked = results.filter(({ id }) => pickedIds.includes(id));
  const toggle = ({ id }: TrendPoint): void =>
    setPickedIds(pickedIds.includes(id) ? pickedIds.filter((other) => other !== id) : [...pickedIds.slice(-1), id]);
  const { step, text, more } = headlineOf(trend);
  const isSlower = step !== undefined && step.afterMs > step.beforeMs;
  const Icon = !step ? ChartLine : isSlower ? TrendingUp : TrendingDown;

  const atStep = results.findIndex(({ id }) => id === step?.run);
  const [a, b] =
    picked.length === 2 ? picked : picked.length === 1 ? [baseline, picked[0]] : [results[atStep - 1], results[atStep]];
  const canCompare = a && b && a.id !== b.id && !trend.pruned.includes(a.id) && !trend.pruned.includes(b.id);
  const rows = picked.length > 0 ? picked : results.slice(-1);

  return (
    <>
      <section aria-label="Summary" className="panel">
        <div className="flex flex-wrap items-center px-4 py-3">
          <Icon aria-hidden className={cx('mr-3 h-6 w-6 shrink-0', isSlower ? 'text-warn' : 'text-muted')} />
          <div className="min-w-0 flex-1 basis-56 py-1 pr-3">
            <h2 className="break-words text-base font-medium">{text}</h2>
            <p className="break-words text-muted">
              {more} Pick a point to open its run, or two to compare them.
              {shown &&
                shown.runs > results.length &&
                ` ${formatCount(results.length)} of its ${plural(shown.runs, 'run')} are shown.`}
            </p>
          </div>
          {canCompare && (
            <ButtonLink icon={GitCompareArrows} look="primary" href={compareHref(a.id, b.id)}>
              {['Compare across the step', 'Compare with the baseline', 'Compare these two'][picked.length]}
            </ButtonLink>
          )}
        </div>
        <ul aria-label={picked.length > 0 ? 'Picked runs' : 'Latest run'}>
          {rows.map((result) => (
            <RunRow
              key={result.id}
              {...{ result, trend, refresh }}
              unpick={picked.length > 0 ? () => toggle(result) : undefined}
            />
          ))}
        </ul>
      </section>
      <TrendCharts {...{ trend, baseline, picked }} onPick={toggle} />
    </>
  );
}

interface RunRowProps {
  result: TrendPoint;
  trend: TrendsResponse;
  refresh: () => Promise<unknown>;
  /** Absent for the latest run, which is shown while none is picked. */
  unpick?: () => void;
}

function RunRow({ result, trend, refresh, unpick }: RunRowProps): ReactNode {
  const {
    id,
    verdict,
    finding,
    labels: { build: _, ...labels },
    latencyMs,
  } = result;
  const isBaseline = trend.baseline?.id === id;
  const pin = useAction();
  const { mayChange, canReach } = useAbilities();
  return (
    <li className="flex flex-wrap items-center border-t border-line px-4 py-2">
      <div className="min-w-0 flex-1 basis-56 py-1 pr-3">
        <div className="cluster">
          <bdi className="max-w-full truncate font-medium">
            {unpick ? capitalise(buildName(result)) : `Latest: ${buildName(result)}`}
          </bdi>
          <VerdictChip verdict={verdict} />
          {finding && <span className="max-w-full truncate text-muted">{finding}</span>}
          {isBaseline && <Chip icon={Pin}>Baseline</Chip>}
          {latencyMs > 0 && <Chip>Fault: {formatDuration(latencyMs)} latency</Chip>}
          <LabelChips labels={labels} />
        </div>
      </div>
      <div className="cluster">
        {trend.pruned.includes(id) ? (
          <span className="caption">Only its figures are kept</span>
        ) : (
          <ButtonLink href={runHref(id)}>Open run</ButtonLink>
        )}
        {mayChange && (
          <Button
            icon={isBaseline ? PinOff : Pin}
            disabled={pin.busy || !canReach}
            onClick={() => pin.run(() => send(isBaseline ? 'DELETE' : 'PUT', `${runApi(id)}/baseline`).then(refresh))}
          >
            {isBaseline ? 'Unpin' : 'Pin as baseline'}
          </Button>
        )}
        {unpick && <Button icon={X} look="quiet" label={`Drop ${buildName(result)}`} onClick={unpick} />}
      </div>
    </li>
  );
}
