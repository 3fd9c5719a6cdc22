'use client';

import { ChartLine, LayoutGrid, SearchX, TriangleAlert, WifiOff } from 'lucide-react';
import { Suspense, lazy, type ReactNode } from 'react';
import { benchCondition, filterBenches, type Bench } from '@/lib/lab/benches';
import type { Condition } from '@/lib/run/status';
import { isTroubled, rankOf } from '@/lib/run/worst-first';
import { ConditionMark } from '../kiosk/condition-mark';
import { chooseGrid, chooseLayout } from '../kiosk/grid';
import { ApiError } from '../live/http';
import { Logo } from '../shell/logo';
import { ThemeButton } from '../shell/theme-button';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { SearchField } from '../ui/fields';
import { Empty, Loading } from '../ui/states';
import { useSize } from '../ui/use-size';
import { setParams, useParam, useUrlState } from '../ui/use-url';
import { BENCH_LAYOUTS, BenchTile, wordFor } from './bench-tile';
import { useLab } from './use-lab';

const WallTrends = lazy(async () => ({ default: (await import('./wall-trends')).WallTrends }));

/** In pixels. When more tiles than fit would be smaller than this, they scroll, with the worst on top. */
const LEAST_TILE = { width: 145, height: 50 };
const TEXT_PX = { least: 18, most: 40 };
const GAP_PX = 4;
/** The bar grows with the screen: 20 px at 1920. Trends are read at a desk. */
const SCALE = 'html { font-size: max(16px, 1.042vw) }';

export function WallScreen(): ReactNode {
  const { benches, problems, error } = useLab();
  return (
    <main className="flex h-screen flex-col overflow-hidden p-2">
      <title>Wall · Syncscope</title>
      {benches ? (
        <Suspense>
          <Wall {...{ benches, problems }} />
        </Suspense>
      ) : error instanceof ApiError && error.status === 404 ? (
        <Empty icon={LayoutGrid} title="This Syncscope is not a wall">
          Start one with: syncscope wall --lab redis://HOST:PORT
        </Empty>
      ) : error ? (
        <Empty icon={WifiOff} title="The wall cannot be reached">
          This page keeps trying, and fills in as soon as the server answers.
        </Empty>
      ) : (
        <Loading what="the lab" still />
      )}
    </main>
  );
}

function Wall({ benches, problems }: { benches: Bench[]; problems: string[] }): ReactNode {
  const show = useParam('show') ?? '';
  const [text, setText] = useUrlState('q');
  const isTrends = useParam('view') === 'trends';
  const shown = filterBenches(benches, show, text);
  return (
    <>
      {!isTrends && <style>{SCALE}</style>}
      <header className="mb-2 shrink-0">
        <div className="cluster">
          <h1 className="flex items-center px-1 text-lg font-semibold">
            <Logo />
            <span className="ml-2.5">
              {shown.length < benches.length && `${shown.length} of `}
              {benches.length} {benches.length === 1 ? 'bench' : 'benches'}
            </span>
          </h1>
          <Tally {...{ benches, show }} />
          <SearchField label="Bench, store or label" value={text} onChange={setText} />
          <Button
            icon={ChartLine}
            aria-pressed={isTrends}
            onClick={() => setParams({ view: isTrends ? null : 'trends' }, 'pushState')}
          >
            Trends
          </Button>
          <ThemeButton />
        </div>
      </header>
      {problems.map((problem) => (
        <p
          key={problem}
          role="alert"
          className="tone-bad mb-2 flex shrink-0 items-center rounded-lg bg-wash/15 px-3 py-1.5 text-lg font-medium text-tone"
        >
          <TriangleAlert aria-hidden className="mr-2.5 h-5 w-5 shrink-0" />
          <span className="min-w-0 break-words">{problem}</span>
        </p>
      ))}
      {benches.length === 0 ? (
        <Empty icon={LayoutGrid} title="No bench has been heard from">
          Start each with: syncscope serve --lab redis://HOST:PORT --bench NAME
        </Empty>
      ) : shown.length === 0 ? (
        <Empty icon={SearchX} title="No bench matches the filter" />
      ) : isTrends ? (
        <Suspense fallback={<Loading what="the trends" />}>
          <WallTrends benches={shown} />
        </Suspense>
      ) : (
        <Tiles benches={shown} />
      )}
    </>
  );
}

/** Counts the whole lab whatever the filter, so that no filter hides trouble. Each count is a filter too. */
function Tally({ benches, show }: { benches: Bench[]; show: string }): ReactNode {
  const counts = new Map<Condition, number>();
  for (const condition of benches.map(benchCondition)) counts.set(condition, (counts.get(condition) ?? 0) + 1);
  const filter = (value: string): { 'aria-pressed': boolean; onClick: () => void } => ({
    'aria-pressed': show === value,
    onClick: () => setParams({ show: show === value ? null : value }),
  });
  const sorted = Array.from(counts).sort(([a], [b]) => rankOf(a) - rankOf(b) || b.localeCompare(a));
  return (
    <>
      {sorted.map(([condition, count]) => (
        <Button key={condition} look="quiet" {...filter(condition)}>
          <ConditionMark
            condition={condition}
            word={`${count} ${wordFor(condition)}`}
            className={cx('text-lg', condition === 'disconnected' && '!text-ink')}
          />
        </Button>
      ))}
      {show === '' || show === 'trouble' ? (
        <Button disabled={show === '' && !sorted.some(([condition]) => isTroubled(condition))} {...filter('trouble')}>
          Only trouble
        </Button>
      ) : (
        <Button onClick={() => setParams({ show: null })}>Show all</Button>
      )}
    </>
  );
}

function Tiles({ benches }: { benches: Bench[] }): ReactNode {
  const [ref, { widthPx, heightPx }] = useSize();
  const { columns, tile } = chooseGrid(benches.length, { width: widthPx, height: heightPx }, LEAST_TILE);
  const { detail, size } = chooseLayout(tile, BENCH_LAYOUTS, TEXT_PX.least);
  return (
    <div
      ref={ref}
      className="grid min-h-0 flex-1 overflow-y-auto"
      style={{
        gap: GAP_PX,
        gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`,
        gridAutoRows: Math.floor(tile.height) - GAP_PX,
        fontSize: Math.min(size, TEXT_PX.most),
      }}
    >
      {benches.map((bench) => (
        <BenchTile key={bench.name} {...{ bench, detail }} />
      ))}
    </div>
  );
}
