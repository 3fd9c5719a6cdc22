import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runResultSchema } from '@/lib/api/trends';
import { headlineOf } from '@/lib/trends/trend';
import { albumFiles, rigStore, tempDir, tempStore, writeFiles } from '../testing';
import { recordBuilds } from './fixtures/builds';
import { Journal } from './journal';

const open = (keepRuns: number, path = join(tempDir(), 'journal.db')) => Journal.open(path, keepRuns).journal;
const STEP = [1000, 1040, 980, 1010, 990, 1020, 1000, 1400, 1380, 1420, 1390, 1410];

test('figures, labels, budgets and the step outlive keepRuns and a restart', () => {
  const first = open(2);
  recordBuilds(first, STEP, { totalMs: 1200 });
  first.close();
  const journal = open(2, first.path);
  const trend = journal.trend(undefined, {});

  expect(trend.pruned).toHaveLength(10);
  expect(trend.results.map(({ figures }) => figures.totalMs)).toEqual(STEP);
  expect(runResultSchema.parse(journal.history.results(0, 99)[7])).toMatchObject({
    verdict: 'failed',
    finding: 'Whole sync over budget',
    labels: { build: '8' },
    budgets: { totalMs: 1200 },
    figures: { firstPlayableMs: 40, filesPassMs: 100, metadataPassMs: 1250, playlistsPassMs: 50 },
  });
  expect(trend.steps.map(({ figure, run }) => [figure, run])).toEqual([
    ['totalMs', 8],
    ['metadataPassMs', 8],
  ]);
  expect(headlineOf(trend).text).toBe('Whole sync: 40% slower from build 8: 1.0 s to 1.4 s');
});

test('a baseline is kept past keepRuns, until another takes its place', () => {
  const journal = open(2);
  recordBuilds(journal, [500]);
  journal.setBaseline(1, true);
  recordBuilds(journal, [500, 500, 500]);
  expect(journal.trend(4, {})).toMatchObject({ baseline: { id: 1 }, pruned: [3, 2] });
  journal.setBaseline(4, true);
  recordBuilds(journal, [500]);
  expect(journal.trend(4, {})).toMatchObject({ baseline: { id: 4 }, pruned: [3, 2, 1] });
  journal.setBaseline(4, false);
  expect(journal.trend(4, {}).baseline).toBeNull();
  expect(() => journal.setBaseline(99, true)).toThrow('There is no finished operation 99.');
});

test('an aborted run is a mark in its series, with no figure for what it did not finish', () => {
  const journal = open(10);
  recordBuilds(journal, [500, null, 500]);
  const { series, results } = journal.trend(undefined, {});
  expect(series).toMatchObject([{ runs: 3, latest: 3 }]);
  expect(results[1]).toMatchObject({
    verdict: 'failed',
    figures: { firstPlayableMs: 40, filesPassMs: null, totalMs: null },
  });
  expect(journal.trend(undefined, { branch: 'next' }).results.map(({ id }) => id)).toEqual([1, 3]);
});

test("the engine's runs fall into a series for each kind of work, whatever their latency", async () => {
  const root = tempStore(albumFiles(1, 2));
  const store = await rigStore(root);
  const { service } = store.rig;
  await store.sync();
  await store.sync();
  store.faults({ latencyMs: 1 });
  await store.sync();
  await store.rig.finished(await service.reset(store.id));
  await store.sync({ force: true });
  writeFiles(root, albumFiles(2, 2));
  await store.rig.finished(await service.reset(store.id));
  const ids = service.journal
    .trend(undefined, {})
    .series.map(({ latest }) => service.journal.trend(latest, {}).results.map(({ id }) => id));
  expect(ids).toEqual([[6], [5], [1, 4], [2, 3]]);
});
