import { describe, expect, test } from 'vitest';
import { EPOCH_MS, EventScript, FROM_A_UNIT, WHOLE_SCOPE } from './event-script';
import { foldRun } from './fold-run';
import { Replay, countAt } from './replay';
import { timelineMarks } from './timeline-marks';
import { elapsedMs, firstPlayableMs, livePosition, passMs } from './timing';

describe("our engine's run", () => {
  test('has a span for its wait and for each pass, and is timed from its start', () => {
    const { run } = new EventScript().pending(0).start(400).playable(450).passes(500, 900, 1000);
    expect(run.waiting).toEqual({ from: 0, to: 400 });
    expect(run.passes.map(({ pass, from, to }) => [pass, from, to])).toEqual([
      [1, 400, 500],
      [2, 500, 900],
      [4, 900, 1000],
    ]);
    expect([run.state, run.durationMs, firstPlayableMs(run)]).toEqual(['complete', 600, 50]);
  });

  test('that did not wait begins its timeline with MS_SYNC_STARTED', () => {
    const { run } = new EventScript().start(80).pass(90, 1);
    expect([run.openedAt, run.startedAt, run.position]).toEqual([EPOCH_MS + 80, 0, 10]);
  });

  test('enters only the passes that were asked for', () => {
    const script = new EventScript(1, { scope: { ...WHOLE_SCOPE, passes: ['metadata'] } }).start();
    expect(script.run.passes).toMatchObject([{ pass: 2, to: null }]);
    expect(script.pass(5, 2).run.passes).toHaveLength(1);
  });

  test('leaves a suspension out of the time of its pass', () => {
    const { run } = new EventScript().start().suspend(100).resume(5100).pass(5200, 1);
    expect(passMs(run, 1)).toBe(200);
    expect(elapsedMs(run, run.position)).toBe(5200);
  });

  test('aborted while suspended closes every span, and shows no resume', () => {
    const { run } = new EventScript().start().pass(10, 1).suspend(20).abort(90, 'USERCANCEL', { cause: 'cancelled' });
    expect(run.abort).toMatchObject({ pass: 2, cause: 'cancelled' });
    expect([run.passes[1], run.suspensions[0]]).toMatchObject([{ to: 90, complete: false }, { to: 90 }]);
    expect(timelineMarks(run).map(({ kind }) => kind)).toEqual(['suspend', 'abort']);
  });

  test('gets one mark for a priority request, whichever passes the folder still needs', () => {
    const script = new EventScript()
      .start()
      .pass(10, 1)
      .priority(20, 30, 2, [7, '/a/'])
      .priority(30, 35, 4, [7, '/a/']);
    expect(timelineMarks(script.priority(40, 50, 2, [8, '/b/']).run)).toMatchObject([
      { at: 20, label: 'Synced first: /a/' },
      { at: 40, label: 'Synced first: /b/' },
    ]);
  });

  test('stays small however many errors it meets', () => {
    const script = new EventScript().start();
    for (let id = 1; id <= 5000; id += 1) script.error(id, 'READ', [id, `/${id}/`]);
    expect(script.run.errors).toMatchObject([{ count: 5000, path: '/1/' }]);
    expect(JSON.stringify(script.run).length).toBeLessThan(12_000);
  });

  test('takes a note after its end, and does not move', () => {
    const script = new EventScript().start().passes(1, 2, 3);
    const before = script.run;
    const after = foldRun(
      before,
      script.add(9000, { type: 'SYNCSCOPE_NOTE', data: { text: 'Hm', at: 2 } }).events.at(-1)!,
    );
    expect(after).toMatchObject({ position: 3, positionSeq: before.lastSeq, notes: [{ text: 'Hm' }] });
    expect(after.passes).toBe(before.passes);
  });
});

describe("a unit's run", () => {
  test('drops the pass that was only guessed at', () => {
    const { run } = new EventScript(1, FROM_A_UNIT).start().pass(10, 1).complete(12);
    expect(run.passes.map(({ pass }) => pass)).toEqual([1]);
  });

  test('whose start the log lacks has no duration, nor a time for the pass that it began in', () => {
    const { run } = new EventScript(1, FROM_A_UNIT).visit(0, 40, 2, [3]).pass(50, 2).pass(70, 4).complete(70);
    expect([run.durationMs, passMs(run, 1), passMs(run, 2), passMs(run, 4)]).toEqual([null, null, null, 20]);
  });

  test('without times is laid out by the order of its events, and given no duration', () => {
    const { run } = new EventScript(1, { ...FROM_A_UNIT, timed: false }).start().playable(0).passes(0, 0, 0);
    expect(run.passes.map(({ to }) => to)).toEqual([2, 3, 4]);
    expect([run.durationMs, passMs(run, 1), firstPlayableMs(run)]).toEqual([null, null, null]);
  });

  test('that the log leaves open ends at its last event', () => {
    const script = new EventScript(1, FROM_A_UNIT).start().pass(30, 1);
    const { run } = script.add(60_000, { type: 'SYNCSCOPE_RUN_CLOSED', data: { reason: 'The log ends.' } });
    expect(run).toMatchObject({ state: 'incomplete', position: 30, durationMs: null });
  });

  test('grows with the clock only if its log keeps the same time', () => {
    const { run } = new EventScript(1, FROM_A_UNIT).start();
    expect([livePosition(run, EPOCH_MS + 2000), livePosition(run, EPOCH_MS + 86_400_000)]).toEqual([2000, 0]);
  });
});

describe('replay', () => {
  const { events } = new EventScript().start().visit(0, 10, 1, [1, '/']).problem(10, [1, '/x.mp3']).passes(20, 30, 40);

  test('gives the same moment whichever way it is reached', () => {
    const fold = new Replay(events);
    for (const count of [events.length, 3, 5, 1, 6, 6, 2]) expect(fold.at(count)).toEqual(new Replay(events).at(count));
    expect(fold.at(0)).toBeUndefined();
  });

  test('counts the events up to a position, those that share it included', () => {
    const { positions } = new Replay(events).at(Infinity)!;
    expect([0, 9, 10, 1000].map((at) => countAt(positions, at))).toEqual([3, 3, 5, events.length]);
  });
});
