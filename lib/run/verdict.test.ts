import { describe, expect, test } from 'vitest';
import type { Budgets, Problem } from '../events/types';
import { judgeBudgets } from './budgets';
import { NO_COUNTS } from './counts';
import { EventScript, FROM_A_UNIT } from './event-script';
import type { Run } from './run';
import { runStatus } from './status';

const ours = () => new EventScript().start();
const unit = () => new EventScript(1, FROM_A_UNIT).start();
const told = ({ verdict, findings }: Run) => [verdict, ...findings.map(({ kind }) => kind)];
const withProblems = (script: EventScript, ...given: Partial<Problem>[]) => {
  const usual = { path: '/a.mp3', folderid: 1, pass: 1, outcome: 'skipped', kind: 'junk', reason: 'Why.' } as const;
  return script.add(1, { type: 'SYNCSCOPE_PROBLEMS', data: { problems: given.map((it) => ({ ...usual, ...it })) } });
};

describe('the verdict', () => {
  test('is clean when all that was skipped was skipped on purpose', () => {
    const kinds = ['junk', 'not-media', 'special', 'nomedia'] as const;
    const script = withProblems(ours(), ...kinds.map((kind) => ({ kind }))).error(2, 'DOTNOMEDIAFILE', [2, '/b/']);
    expect(told(script.passes(10, 20, 30).run)).toEqual(['clean']);
  });

  test('waits for the end, while the findings do not', () => {
    expect(told(ours().problem(1, [1, '/a.mp3']).run)).toEqual([null, 'files-failed']);
  });

  test('has one finding for each cause, worst first, with what, where and what to try', () => {
    const { run } = withProblems(
      ours().error(1, 'READ', [2, '/b/']).error(1, 'LIB_LIMIT', [5, '/']),
      { outcome: 'failed', kind: 'damaged' },
      { outcome: 'failed', kind: 'missing', path: '/c.mp3' },
      { outcome: 'failed', kind: 'unreadable', path: '/b/' },
      { kind: 'limit', setting: 'limits.maxFiles' },
      { kind: 'limit', reason: 'As version 1 put it (limits.maxFiles).' },
    ).abort(9, 'USERCANCEL', { cause: 'cancelled' });
    expect(told(run)).toEqual(['failed', 'aborted', 'folder-unreadable', 'limit-reached', 'files-failed']);
    expect(run.findings[2]).toMatchObject({ count: 2, setting: 'limits.maxFiles' });
    expect(run.findings[3]?.message).toMatch(/^2 files could not be read, first at \/a\.mp3\. Why\. Try fresh copies/);
    expect(run.counts).toMatchObject({ found: 5, failed: 3, skipped: 2, indexed: 0 });
    expect(JSON.parse(JSON.stringify(run))).toStrictEqual(run);
  });

  test('notices a limit that cost no listed item, and playlist lines that matched nothing', () => {
    const detail = { counts: { ...NO_COUNTS, unresolved: 2 }, unresolvedIn: '/a.m3u' };
    const data = { operation_id: 1, error: 'NONE' } as const;
    const script = ours().error(1, 'LIB_LIMIT', [5, '/']);
    const { run } = script.add(2, { type: 'MMSYNC_EVENT_MS_3PASSCOMPLETE', data, detail }).complete(3);
    expect(told(run)).toEqual(['warnings', 'limit-reached', 'playlist-unresolved']);
    expect(run.findings[1]).toMatchObject({ count: 2, path: '/a.m3u' });
  });

  test('keeps a stall, with its path and length, but not a suspension or a wait in the queue', () => {
    const slow = (ms: number) =>
      ours()
        .progress(100, 1, 1, null, '/slow/')
        .complete(100 + ms).run;
    expect(told(slow(4999))).toEqual(['clean']);
    expect(slow(5000).silences).toEqual([{ from: 100, to: 5100, path: '/slow/' }]);
    expect(slow(5000).findings).toMatchObject([{ kind: 'stalled', title: 'Stalled for 5.0 s', path: '/slow/' }]);
    const paused = new EventScript().pending(0).start(9000).suspend(9001).resume(20_000).complete(20_001);
    expect(told(paused.run)).toEqual(['clean']);
  });

  test('counts a stall before the first event, and one that a fault was set in', () => {
    expect(runStatus(new EventScript().run, 5000).condition).toBe('stalled');
    expect(told(new EventScript().start(6000).complete(6001).run)).toEqual(['warnings', 'stalled']);
    const data = { latencyMs: 1, unreadable: [], pulled: false };
    expect(ours().add(3000, { type: 'SYNCSCOPE_FAULTS_SET', data }).complete(6000).run.verdict).toBe('warnings');
  });

  test('tells a medium that stopped answering once', () => {
    const { run } = ours().error(30_000, 'READ', [1]).abort(30_000, 'READ', { cause: 'not-answering' });
    expect(told(run)).toEqual(['failed', 'medium-not-answering']);
  });

  test("takes a unit's silence for a gap, and its errors for warnings", () => {
    const quiet = unit().passes(60_000, 61_000, 62_000).run;
    expect([told(quiet), quiet.silences.length]).toEqual([['clean'], 1]);
    const { run } = unit().error(1, 'READ', [7]).error(2, 'DOTNOMEDIAFILE', [8]).complete(3);
    expect(told(run)).toEqual(['warnings', 'unit-error']);
    expect(run.counts).toMatchObject({ failed: 1, skipped: 1 });
    const data = { operation_id: 1, error: 'DATABASE' } as const;
    expect(told(unit().add(1, { type: 'MMSYNC_EVENT_MS_SYNCCOMPLETE', data }).run)).toEqual(['warnings', 'unit-error']);
  });

  test('is unknown for part of a log, and changes for what is found after the end', () => {
    const done = () => unit().complete(1);
    const unread = { type: 'SYNCSCOPE_LINES_UNREAD', data: { count: 1, line: 3, reason: 'no id' } } as const;
    const partial = [
      new EventScript(1, FROM_A_UNIT).complete(1),
      unit().add(1, { type: 'SYNCSCOPE_RUN_CLOSED', data: { reason: 'The log ends.' } }),
      done().add(2, unread),
    ];
    for (const { run } of partial) expect(told(run)).toEqual(['unknown', 'incomplete']);
    const broken = done().add(2, { type: 'SYNCSCOPE_RULE_BROKEN', data: { rule: 1, message: 'No.', lines: [] } });
    expect(told(broken.run)).toEqual(['failed', 'rule-broken']);
  });
});

describe('a budget', () => {
  const queued = (budgets: Budgets, origin = {}) =>
    new EventScript(1, { ...FROM_A_UNIT, budgets, ...origin }).pending(0).start(1000).playable(1200);
  const whole = (budgets: Budgets, origin = {}) =>
    queued(budgets, origin).error(1300, 'READ', [1]).passes(2000, 5000, 5500).run;
  const results = (run: Run) => judgeBudgets(run).map(({ result, lack }) => lack ?? result);

  test.each(
    Object.entries({
      firstPlayableMs: 1200,
      filesPassMs: 1000,
      metadataPassMs: 3000,
      playlistsPassMs: 500,
      totalMs: 5500,
      maxStallMs: 3000,
      maxFailed: 1,
    }),
  )('%s is met at %d and missed below', (key, figure) => {
    expect(told(whole({ [key]: figure }))).toEqual(['warnings', 'unit-error']);
    const missed = whole({ [key]: figure - 1 });
    expect(told(missed)).toEqual(['failed', 'budget-missed', 'unit-error']);
    expect(missed.findings[0]?.message.replaceAll(',', '')).toMatch(RegExp(`${figure}.* ${figure - 1}.*${key}`));
  });

  test('is missed when whole seconds cannot decide it', () => {
    const coarse = (totalMs: number) => results(whole({ totalMs }, { resolutionMs: 1000 }));
    expect([4000, 5000, 6000, 6500].flatMap(coarse)).toEqual([
      'missed',
      expect.stringContaining('too coarse'),
      expect.stringContaining('too coarse'),
      'met',
    ]);
  });

  test('is missed for any other lack of data, and those with one cause make one finding', () => {
    const budgets = { totalMs: 9e6, metadataPassMs: 9e6, maxFailed: 9 };
    expect(results(whole(budgets, { timed: false }))).toEqual(['the log has no times', 'the log has no times', 'met']);
    expect(results(queued(budgets).pass(2000, 1).complete(2000).run)[0]).toBe('the metadata pass did not run');
    expect(results(queued(budgets).run)).toEqual(['open', 'open', 'open']);
    const endless = queued(budgets).add(0, { type: 'SYNCSCOPE_RUN_CLOSED', data: { reason: 'The log ends.' } }).run;
    expect(told(endless)).toEqual(['failed', 'budget-missed', 'incomplete']);
  });
});

test('the time spent is told by its largest part, the queue included', () => {
  const ending = (startMs: number, mediumMs: number) =>
    new EventScript()
      .pending(0)
      .start(startMs)
      .add(4600, {
        type: 'MMSYNC_EVENT_MS_SYNCCOMPLETE',
        data: { operation_id: 1, error: 'NONE' },
        detail: { spent: { mediumMs, parsingMs: 100, databaseMs: 100 } },
      }).run.timeSpentSummary;
  expect(ending(0, 4100)).toBe('Mostly waiting for the stick: 4.1 of 4.6 s');
  expect(ending(4000, 300)).toBe('Mostly waiting in the queue: 4.0 of 4.6 s');
});
