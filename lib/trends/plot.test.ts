import { expect, test } from 'vitest';
import { EventScript } from '../run/event-script';
import { plotFigure } from './plot';
import { resultOf } from './result';
import { headlineOf, trendOf } from './trend';

/** A box of 300 by 200 px, inside the margins. */
const SIZE = { widthPx: 364, heightPx: 244 };
const run = (build: number, totalMs: number, budgets = {}) =>
  resultOf(
    new EventScript(build, { labels: { build: String(build) }, budgets }).start().passes(1, 2, totalMs).run,
    [],
  )!;

test('builds go by number, each with its verdict and under its own budget', () => {
  const trend = trendOf([run(10, 1500, { totalMs: 1000 }), run(2, 500), run(9, 900, { totalMs: 1000 })]);
  const { line, budget, marks, yTicks, indexAt } = plotFigure(trend, 'totalMs', SIZE, null);
  expect(yTicks.at(-1)).toEqual({ y: 10, label: '2.0 s' });
  expect(line).toBe('M102 160L102 160L202 120L202 120L302 60L302 60');
  expect(budget).toBe('M152 110H352');
  expect(marks.find(({ verdict }) => verdict === 'failed')?.path).toMatch(/^M302 60[^M]+$/);
  expect([0, 160, 999].map(indexAt)).toEqual([0, 1, 2]);
  expect(headlineOf(trend).text).toBe('Too few runs to tell a step from noise');
});

test('one outlier among thousands is still drawn, and is no step', () => {
  const trend = trendOf(Array.from({ length: 3000 }, (_, build) => run(build + 1, build === 1234 ? 1500 : 500)));
  const { line } = plotFigure(trend, 'totalMs', SIZE, null);
  expect([line.split('L').length, line.match(/ 60L/g)?.length]).toEqual([602, 1]);
  expect(headlineOf(trend).text).toBe('No lasting step in 3,000 runs');
});
