import { describe, expect, test } from 'vitest';
import { logText, plainSync, TWO_STICKS_LOG, unitLine as line } from '@/server/testing/unit-log';
import { runsOf } from '@/server/testing/unit-log-runs';
import { LogReader, type ReaderState } from './log-reader';

const NOW = Date.UTC(2026, 5, 15);
const newReader = (ids = { last: 100 }, state?: ReaderState) =>
  new LogReader({ store: 's', storeName: 's', imported: true, qnx: '7.0', nextRunId: () => ++ids.last }, state);

function read(lines: string[]) {
  const reader = newReader();
  lines.forEach((text, index) => reader.read({ line: index + 1, text }, { time: NOW, live: false }));
  reader.end('The log ends.', { time: NOW, live: false });
  const drafts = reader.take();
  const runs = runsOf(drafts);
  const faults = drafts.filter((draft) => draft.type === 'SYNCSCOPE_RULE_BROKEN').map(({ data }) => data);
  return {
    runs,
    outcomes: runs.map((run) => `${run.operation_id} ${run.state}`),
    faults: faults.map(({ rule, lines }) => [rule, ...lines.map((at) => at.line)]),
    status: reader.status('ended', lines.length),
  };
}

describe('operations', () => {
  test('those that overlap each get a run, with an id of ours', () => {
    const { runs, faults, status } = read(TWO_STICKS_LOG.trimEnd().split('\n'));
    expect(runs).toMatchObject([
      { id: 101, operation_id: 7, state: 'complete', durationMs: 4200, firstPlayable: { at: 250, fid: 31 } },
      { id: 102, operation_id: 8, state: 'aborted', durationMs: 1500, abort: { error: 'READ', pass: 1 } },
    ]);
    expect(runs[0]?.passes.map(({ to }) => to)).toEqual([1000, 4000, 4100]);
    expect(faults).toEqual([]);
    expect(status).toMatchObject({ lines: 21, events: 19, ignored: 2, unreadable: 0 });
  });

  test.each([
    ['after it ended', [...plainSync(1), ...plainSync(2), ...plainSync(1)], ['1 complete', '2 complete', '1 complete']],
    ['in mid-operation', [...plainSync(1).slice(0, 2), ...plainSync(1)], ['1 incomplete', '1 complete']],
    ['right after the start', [line('MS_SYNC_STARTED', 1), 'Booting', ...plainSync(1)], ['1 incomplete', '1 complete']],
    [
      'after a shutdown',
      [...plainSync(9), 'MMSYNC_EVENT_SHUTDOWN', 'MMSYNC_EVENT_SHUTDOWN_COMPLETED', ...plainSync(1)],
      ['9 complete', '1 complete'],
    ],
    [
      'with the seconds since boot',
      [
        `[ 90.0] ${plainSync(9)[0]}`,
        ...plainSync(9)
          .slice(1)
          .map((text) => `[  5.0] ${text}`),
      ],
      ['9 incomplete', '9 complete'],
    ],
  ])('an id that starts again %s is a new run and breaks no rule', (_, lines, outcomes) => {
    expect(read(lines)).toMatchObject({ outcomes, faults: [] });
  });

  test('a log may start and end in mid-operation', () => {
    const { runs, faults } = read(
      [...plainSync(4).slice(2), ...plainSync(5).slice(0, 2)].map((text) => `10:00:00 ${text}`),
    );
    expect(runs).toMatchObject([
      { state: 'complete', startedAt: null, durationMs: null },
      { state: 'incomplete', closedReason: 'The log ends.', durationMs: null },
    ]);
    expect(faults).toEqual([]);
  });

  test('broken rules name the lines at fault, once each', () => {
    const [started = '', first = '', second = '', , complete = ''] = plainSync(5);
    expect(read([started, second, first, complete, 'SYNCABORTED(operation ID 5, error 5)']).faults).toEqual([
      [1, 2, 3],
      [1, 4, 5],
    ]);
    expect(read([started, '', started, complete]).faults).toEqual([[1, 1, 3]]);
    expect(read([...plainSync(1), 'MMSYNC_EVENT_SHUTDOWN', ...plainSync(2)]).faults).toEqual([[5, 6, 7]]);
  });

  test('a line that cannot be read is reported with its number, and the rest is used', () => {
    const { status, outcomes } = read(plainSync(1).with(2, 'MMSYNC_EVENT_MS_2PASSCOMPLETE(operati'));
    expect(status).toMatchObject({ events: 4, unreadable: 1, unreadableLines: [{ line: 3 }] });
    expect(outcomes).toEqual(['1 complete']);
  });

  test('an event that a terminal wrapped is joined again', () => {
    const lines = TWO_STICKS_LOG.trimEnd().split('\n');
    const { runs, status } = read(lines.flatMap((text) => text.match(/.{1,80}/g) ?? []));
    expect(runs).toEqual(read(lines).runs);
    expect(status).toMatchObject({ events: 19, ignored: 2, unreadable: 0, unreadableLines: [] });
    expect(read(['MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 1', '2)']).outcomes).toEqual(['12 incomplete']);
  });

  test.each(['usb: attached (port 2)', '[10:00:01] 2)', '10:00:01 2)', '12.345 2)'])(
    '%j is not the rest of one',
    (next) => {
      expect(read(['MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 1', next]).status).toMatchObject({
        events: 0,
        unreadable: 1,
      });
    },
  );

  test('a reader goes on from its stored state as if it had not stopped', () => {
    const lines = (TWO_STICKS_LOG + logText([line('MS_1PASSCOMPLETE', 8), ...plainSync(7)])).split('\n');
    const readStopping = (stops: boolean) => {
      const ids = { last: 0 };
      let reader = newReader(ids);
      return lines.flatMap((text, index) => {
        if (stops) reader = newReader(ids, JSON.parse(JSON.stringify(reader.state())));
        reader.read({ line: index + 1, text }, { time: NOW, live: false });
        return reader.take();
      });
    };
    expect(readStopping(true)).toEqual(readStopping(false));
  });
});

describe('no duration is invented', () => {
  test('a log without times has only an order', () => {
    expect(read(plainSync(1)).runs).toMatchObject([{ timed: false, durationMs: null, position: 4 }]);
  });

  test('live lines are timed by their arrival, unless the whole operation came at once', () => {
    const reader = newReader();
    const arrive = (text: string, time: number) => reader.read({ line: 1, text }, { time, live: true });
    plainSync(1).forEach((text, index) => arrive(text, NOW + index * 100));
    plainSync(2).forEach((text) => arrive(text, NOW + 900));
    expect(runsOf(reader.take())).toMatchObject([
      { timed: true, durationMs: 400 },
      { timed: false, durationMs: null },
    ]);
  });

  test.each([
    ['forward', '1970-01-01 00:00:10', '2026-03-09 14:00:0'],
    ['back', '2026-03-09 15:00:00', '2026-03-09 14:00:0'],
  ])('a clock that is set %s adds no time, and leaves a note', (_, first, rest) => {
    const [run] = read(plainSync(1).map((text, index) => `${index === 0 ? first : rest + index} ${text}`)).runs;
    expect(run).toMatchObject({ durationMs: 3000, notes: [{ text: expect.stringContaining('line 2') }] });
  });
});
