import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BenchRun, BenchTrend, LabTrendsResponse } from '@/lib/lab/benches';
import { headlineOf, trendOf } from '@/lib/trends/trend';
import type { WallDatabase } from './wall-database';

const RUNS_OF_A_BENCH = 100;
const RUNS_OF_ALL = 600;
const RUNS_IN_MEDIAN = 5;

/** One bench in each turn of the event loop, so that the states stay live meanwhile. */
export async function labTrends(
  database: WallDatabase,
  asked: { work?: string; bench?: string },
): Promise<LabTrendsResponse> {
  const works = database.works();
  const work = (works.find(({ id }) => id === asked.work) ?? works[0])?.id ?? null;
  if (work === null) return { works, work, benches: [], results: [] };
  const names = database.benchesWith(work);
  const benches: BenchTrend[] = [];
  const results: BenchRun[] = [];
  for (const name of names) {
    await nextTurn();
    const series = database.series(work, name, RUNS_OF_A_BENCH);
    benches.push(...benchTrend(series));
    if (asked.bench === name) results.push(...series);
    else if (asked.bench === undefined) results.push(...series.slice(-Math.ceil(RUNS_OF_ALL / names.length)));
  }
  const isSlower = ({ step }: BenchTrend): number => Number(step === 'slower');
  benches.sort((a, b) => isSlower(b) - isSlower(a) || (b.medianMs ?? 0) - (a.medianMs ?? 0));
  return { works, work, benches, results: results.sort((a, b) => a.openedAt - b.openedAt) };
}

function benchTrend(series: BenchRun[]): BenchTrend[] {
  const newest = series.at(-1);
  if (!newest) return [];
  const trend = trendOf(series);
  const { step, text: headline } = headlineOf(trend);
  const times = trend.results.flatMap(({ figures }) => figures.totalMs ?? []).slice(-RUNS_IN_MEDIAN);
  return [
    {
      bench: newest.bench,
      runs: series.length,
      verdict: newest.verdict,
      medianMs: times.sort((a, b) => a - b)[times.length >> 1] ?? null,
      headline,
      step: step ? (step.afterMs > step.beforeMs ? 'slower' : 'faster') : null,
    },
  ];
}
