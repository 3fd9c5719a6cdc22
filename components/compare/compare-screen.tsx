'use client';

import { ArrowLeftRight, GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeStart, runName } from '@/lib/run/words';
import { workDifferences } from '@/lib/run/like-work';
import type { Run } from '@/lib/run/run';
import { useRuns } from '../history/use-runs';
import { useRun } from '../live/use-run';
import { PageHeader } from '../shell/page-header';
import { Button } from '../ui/button';
import { Select, type Option } from '../ui/fields';
import { parseId } from '../ui/links';
import { Empty, Failed, Loading } from '../ui/states';
import { setParams, useParam } from '../ui/use-url';
import { Comparison } from './comparison';

const MOST_OFFERED = 200;

export function CompareScreen(): ReactNode {
  const runs = useRuns({ limit: MOST_OFFERED }).page?.operations;
  const [askedA, bId] = [parseId(useParam('a')), parseId(useParam('b'))];
  const b = useRun(bId);
  // "Is it worse than last time?" is the usual question, so A is B's forerunner, of like work if there is one.
  const earlier = runs?.filter((run) => run.store === b.run?.store && run.id < b.run.id) ?? [];
  const alike = earlier.filter((run) => b.run && workDifferences(run, b.run).length === 0);
  const aId = askedA ?? (alike.find(({ state }) => state === 'complete') ?? earlier[0])?.id;
  const a = useRun(aId);
  const failed = [a, b].find(({ error, moment }) => error && !moment);

  const picker = (name: 'a' | 'b', label: string, id: number | undefined, chosen: Run | undefined): ReactNode => {
    const listed = [...(chosen && !runs?.some((run) => run.id === id) ? [chosen] : []), ...(runs ?? [])];
    const options = listed.map((run): Option => [
      String(run.id),
      [runName(run), run.labels.build && `build ${run.labels.build}`, run.storeName, describeStart(run)]
        .filter(Boolean)
        .join(' · '),
    ]);
    return (
      <div className="flex w-full items-center sm:w-[17rem] md:w-[20rem] xl:w-[24rem]">
        <span aria-hidden className="mx-2 font-semibold uppercase">
          {name}
        </span>
        <Select
          label={label}
          className="flex-1"
          options={[['', 'Pick a run'], ...options]}
          value={String(id ?? '')}
          onChange={(value) => setParams({ a: aId, [name]: value })}
        />
      </div>
    );
  };

  return (
    <>
      <PageHeader title="Compare" about="What changed from run A to run B">
        {picker('a', 'Run A, the baseline', aId, a.run)}
        <Button icon={ArrowLeftRight} look="quiet" label="Swap A and B" onClick={() => setParams({ a: bId, b: aId })} />
        {picker('b', 'Run B', bId, b.run)}
      </PageHeader>
      {failed?.error ? (
        <Failed what={failed === a ? 'run A' : 'run B'} error={failed.error} retry={failed.retry} />
      ) : aId === undefined || bId === undefined ? (
        <div className="panel flex py-16">
          <Empty
            icon={GitCompareArrows}
            title={runs && runs.length < 2 ? 'It takes two runs to compare' : 'Pick two runs'}
          >
            See which pass and which folders slowed, and which problems are new. Either run may be an imported one, or a
            head unit's.
          </Empty>
        </div>
      ) : a.run && b.run ? (
        <Comparison a={{ ...a, run: a.run }} b={{ ...b, run: b.run }} />
      ) : (
        <Loading what="the runs" />
      )}
    </>
  );
}
