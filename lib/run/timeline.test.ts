import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EPOCH_MS, EventScript, FROM_A_UNIT } from './event-script';
import { alignedLanes, concurrentLanes } from './lanes';
import { boxOf, cluster, panView, percentAt, ticksOf, visibleSpans, wholeView, zoomView } from './timeline';

const WHOLE = { from: 0, to: 1000 };
const labels = (to: number, timed = true) => ticksOf({ from: 0, to }, 450, timed).map(({ label }) => label);

test("a live run's axis holds still between jumps, and a finished run fills it", () => {
  const script = new EventScript().start();
  expect([1000, 1400, 1500].map((at) => wholeView(script.run, at).to)).toEqual([1500, 1500, 2250]);
  expect(wholeView(script.complete(1234).run, 1234)).toEqual({ from: 0, to: 1234 });
});

test('a span is cut to the view, and an open one reaches the edge', () => {
  const view = { from: 100, to: 200 };
  expect(boxOf(view, { from: 0, to: null }, 150)).toEqual({ leftPercent: 0, widthPercent: 50 });
  expect(boxOf(view, { from: 0, to: 99 }, 150)).toBeNull();
});

test('ticks suit the scale', () => {
  expect(labels(10)).toEqual(['0', '2 ms', '4 ms', '6 ms', '8 ms', '10 ms']);
  expect(labels(2400)).toEqual(['0', '0.5 s', '1.0 s', '1.5 s', '2.0 s']);
  expect(labels(500_000)).toEqual(['0', '2:00', '4:00', '6:00', '8:00']);
  expect(labels(2, false)).toEqual(['#1', '#2', '#3']);
});

test('zooming keeps the point under the pointer', () => {
  expect(percentAt(zoomView(WHOLE, WHOLE, 4, 0.3), 300)).toBeCloseTo(30);
});

test('no zoom or pan leaves the run, or gives two ticks one label', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const moves = fc.array(fc.tuple(fc.constantFrom(0.1, 0.5, 2, 30), share, share));
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 50_000_000 }), moves, (to, steps) => {
      const whole = { from: 0, to };
      const view = steps.reduce(
        (from, [factor, anchor, by]) => panView(zoomView(from, whole, factor, anchor), whole, by * 4 - 2),
        whole,
      );
      expect(view.from >= 0 && view.to > view.from && view.to <= to + 1e-6).toBe(true);
      const ticks = ticksOf(view, 1200, true).map(({ label }) => label);
      expect(new Set(ticks).size).toBe(ticks.length);
    }),
    { seed: 7, numRuns: 500 },
  );
});

test('of 10,000 folders, only those wide enough to see are drawn, and the selected one', () => {
  const script = new EventScript().start();
  for (let id = 1; id <= 10_000; id += 1) script.visit(id - 1, id, 1, [id, `/${id}/`]);
  const { spans, folders } = script.moment.tree;
  expect(visibleSpans(spans, { from: 0, to: 10_000 }, 1000, 10_000, folders.find(77))).toEqual([spans[76]]);
  expect(visibleSpans(spans, { from: 500, to: 550 }, 1000, 10_000)).toHaveLength(50);
});

test('marks too close to press apart share a spot', () => {
  const groups = cluster([{ at: 10 }, { at: 30 }, { at: 500 }, { at: 2000 }], WHOLE, 1000, 44);
  expect(groups.map(({ items }) => items.length)).toEqual([2, 1]);
});

test('overlapping operations lie where they happened, and compared runs from their starts', () => {
  const first = new EventScript(1, FROM_A_UNIT).start().complete(600).run;
  const second = new EventScript(2, FROM_A_UNIT, 200).pending(200).start(600).complete(1000).run;
  const concurrent = concurrentLanes([first, second], EPOCH_MS);
  expect(concurrent.axis).toEqual(WHOLE);
  expect(concurrent.lanes.map(({ view, run }) => percentAt(view, run.startedAt!))).toEqual([0, 60]);
  expect(alignedLanes([first, second]).lanes.map(({ view }) => view)).toEqual([
    { from: 0, to: 600 },
    { from: 400, to: 1000 },
  ]);
});
