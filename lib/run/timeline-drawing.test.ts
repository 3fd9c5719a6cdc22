import { expect, test } from 'vitest';
import { EventScript, FROM_A_UNIT } from './event-script';
import { wholeView } from './timeline';
import { drawTimeline } from './timeline-drawing';

const draw = ({ run }: EventScript, edge = run.position) => drawTimeline(run, wholeView(run, edge), edge, 900);

test("a stall stays on the timeline after it ends, and a unit's silence is a gap", () => {
  const box = { leftPercent: 10, widthPercent: 60 };
  expect(draw(new EventScript().start().playable(1000).passes(7000, 9000, 10_000)).pauses).toEqual([
    { kind: 'stalled', label: 'Stalled', box },
  ]);
  const unit = draw(new EventScript(1, FROM_A_UNIT).start().playable(1000).passes(7000, 9000, 10_000));
  expect(unit.pauses).toMatchObject([{ kind: 'gap', box }]);
  expect(unit.legend.map(({ label }) => label)).toEqual(['No events', 'First playable']);
});

test('a budget is drawn where it runs out, and the axis reaches one that is near', () => {
  const budgets = { metadataPassMs: 100, totalMs: 1000, firstPlayableMs: 60_000 };
  const drawing = draw(new EventScript(1, { budgets }).start().playable(1).passes(104, 400, 500));
  expect(drawing.budgets).toMatchObject([
    { key: 'metadataPassMs', pass: 2, percent: 20, missed: true },
    { key: 'totalMs', pass: null, missed: false },
  ]);
});

test("the axis is no finer than the log's stamps", () => {
  const script = new EventScript(1, { ...FROM_A_UNIT, resolutionMs: 1000 }).start().passes(1000, 2000, 2000);
  expect(draw(script).ticks.map(({ label }) => label)).toEqual(['0', '1 s', '2 s']);
});
