import { describe, expect, test } from 'vitest';
import type { Budgets } from '@/lib/events/types';
import { logText, plainSync, unitLine } from '../../testing/unit-log';
import { readCapture } from '../../testing/unit-log-runs';

const SYNC = plainSync(12);
const ARRIVAL = new Date(2026, 2, 9, 14, 0, 1, 250).getTime();
const log = (write: (line: string, second: number) => string, ...above: string[]) =>
  logText([...above, ...SYNC.map(write)]);
const TIME = '2026/03/09 14:00:01.250000';
const COLUMNS = 'Index,Time,Timestamp,Count,Ecuid,Apid,Ctid,SessionId,Type,Subtype,Mode,#Args,Payload'.split(',');
const row = (line: string, second: number) =>
  `${second}~${TIME}~6${second}.8024~0~HU01~MSYN~EVNT~812~log~info~verbose~1~${line}`.split('~');
const quoted = (fields: string[], delimiter: string) => fields.map((field) => `"${field}"`).join(delimiter);
const journal = (MESSAGE: unknown, second: number, _BOOT_ID = 'a') => ({
  MESSAGE,
  _CMDLINE: 'watch MMSYNC_EVENT_SYNCABORTED',
  __MONOTONIC_TIMESTAMP: `${60 + second}000250`,
  __REALTIME_TIMESTAMP: `${ARRIVAL + second * 3_600_000}000`,
  _BOOT_ID,
});

describe("the unit's clock gives the durations, and the PC's the time of day", () => {
  test.each([
    ['dlt-convert', log((line, s) => `${s} ${TIME}     6${s}8024 000 HU01 MSYN EVNT log info V 1 [${line} ]`)],
    ['dlt-receive', log((line, s) => `${TIME}     6${s}8024 000 HU-- MS-- EVNT log info V 1 [${line}]`)],
    [
      "dlt-convert, with the slog2 adapter's time",
      log(
        (line, s) => `7 ${TIME}    9000001 000 HU01 QSYM QSLA log info V 7 [5${s}000000000 3 mm.77 main 1 5 ${line}]`,
      ),
    ],
    ["DLT Viewer's text", log((line, s) => row(line, s).join(' '))],
    ["DLT Viewer's text with fewer columns", log((line, s) => `${TIME} 6${s}.8024 MSYN ${line}`)],
    ...[',', ';', '\t', '|', ' ', '~'].map((delimiter) => [
      `CSV with ${JSON.stringify(delimiter)}`,
      log((line, s) => quoted(row(line, s), delimiter), 'Bench 4', quoted(COLUMNS, delimiter)),
    ]),
    ['CSV with exponents', log((line, s) => `${TIME},6.${s}8024E+01,${line}`, 'Time,Timestamp,Payload')],
    ['CSV without its header', log((line, s) => quoted(row(line, s), ','))],
    [
      'CSV with other columns',
      log((line, s) => `"say ""${line}""","6${s}.8","${TIME}"`, '"Payload","Timestamp","Time"'),
    ],
    ['CSV from a spreadsheet', log((line, s) => `${TIME};6${s}${s ? ',000' : ''};${line}`, 'Time;Timestamp;Payload')],
    [
      'a table for a ticket',
      log((line, s) => `|${TIME}|6${s}.8024|${line}| |`, '||Time||Timestamp||Payload||Comment||'),
    ],
    [
      'slog2info in a terminal',
      log((line, s) => `[2026-03-09 14:00:01.250] Jan 01 00:00:1${s}.210   mm.77  main  0  ${line}`),
    ],
    ['seconds since boot in a terminal', log((line, s) => `[2026-03-09 14:00:01.250] [   6${s}.100] ${line}`)],
    ['journalctl', log((line, s) => JSON.stringify(journal(line, s)))],
    ['journalctl with bytes', log((line, s) => JSON.stringify(journal([...Buffer.from(`\x1b[32m${line}\x1b[0m`)], s)))],
    [
      'journalctl as one array',
      JSON.stringify(
        SYNC.map((line, s) => journal(line, s)),
        null,
        2,
      ),
    ],
    [
      "journalctl, with a backlog's own times",
      log((line, s) =>
        JSON.stringify({ ...journal(line, 0), _SOURCE_REALTIME_TIMESTAMP: `${ARRIVAL - 9000 + s * 1000}000` }),
      ),
    ],
    ['journalctl as a sequence', log((line, s) => `\x1e${JSON.stringify(journal(line, s))}`)],
    ['journalctl, pretty', log((line, s) => JSON.stringify(journal([...Buffer.from(line)], s), null, '\t'))],
  ])('%s', (_, content) => {
    const { lines, runs, status } = readCapture(content!);
    expect([lines, status.unreadable]).toEqual([SYNC, 0]);
    expect(runs).toMatchObject([{ durationMs: 4000, openedAt: ARRIVAL, verdict: 'clean' }]);
  });

  test("a new boot in journalctl's lines ends what was open", () => {
    const { runs } = readCapture(log((line, s) => JSON.stringify(journal(line, s, s < 2 ? 'a' : 'b'))));
    expect(runs.map(({ state }) => state)).toEqual(['incomplete', 'complete']);
  });

  test("an export keeps ECUs apart, and passes over what is not a verbose log's", () => {
    const of = (ecu: string, mode = 'verbose') =>
      SYNC.map((line, s) => row(line, s).with(4, ecu).with(10, mode).join(' '));
    const { runs } = readCapture(
      logText(of('HU01').flatMap((line, s) => [line, of('RSE')[s]!, of('TCU', 'non-verbose')[s]!])),
    );
    expect(runs.map(({ ecu, verdict }) => [ecu, verdict])).toEqual([
      ['HU01', 'clean'],
      ['RSE', 'clean'],
    ]);
  });
});

describe('a time is no finer than its stamps', () => {
  test.each<[string, (second: number) => string, number, number]>([
    ['whole seconds', (s) => `14:00:0${s}`, 4000, 1000],
    ['a first stamp that drops its zeros', (s) => `14:00:0${s}${s ? '.100' : ''}`, 4100, 1],
    ['a coarse PC and a fine unit', (s) => `Mar  9 14:00:0${s} host: [ 1${s}.${s}00]`, 4400, 1],
    ['a fine PC and a coarse unit', (s) => `[14:00:0${s}.${s}00] Jan 01 00:00:1${s}`, 4400, 1],
    ['a burst from a coarse unit', (s) => `[14:00:00.00${s}] Jan 01 00:00:1${s}`, 4000, 1000],
    ['a burst within one of its seconds', (s) => `[14:00:00.00${s}] Jan 01 00:00:10`, 0, 1000],
  ])('%s', (_, prefix, durationMs, resolutionMs) => {
    const content = log((line, s) => `${prefix(s)} ${line}`);
    for (const chunkBytes of [65_536, 40]) {
      expect(readCapture(content, { chunkBytes }).runs).toMatchObject([{ durationMs, resolutionMs, notes: [] }]);
    }
  });
});

describe('a line with only a name', () => {
  const bare = SYNC.map((line) => line.replace(/\(.*/, ''));
  const outcomes = (lines: string[]) =>
    readCapture(logText(lines)).runs.map((run) => `${run.operation_id} ${run.verdict}`);

  test.each([
    ['opens an operation', [...bare, ...bare.map((line) => `10:00:00 media: ${line} `)], ['1 clean', '2 clean']],
    ['belongs to the open one', SYNC.with(4, bare[4]!), ['12 clean']],
    ['may be an error', bare.toSpliced(1, 0, 'SYNC_ERROR'), ['1 warnings']],
    ['may be an abort', bare.with(4, 'MMSYNC_EVENT_SYNCABORTED'), ['1 failed']],
    ['may be a folder event', bare.toSpliced(1, 0, 'MS_SYNC_FOLDER_STARTED', 'MS_SYNC_FOLDER_STARTED'), ['1 clean']],
    [
      'starts again after a shutdown',
      [...bare, 'MMSYNC_EVENT_SHUTDOWN', 'MMSYNC_EVENT_SHUTDOWN_COMPLETED', ...bare],
      ['1 clean', '1 clean'],
    ],
  ])('%s', (_, lines, expected) => expect(outcomes(lines)).toEqual(expected));

  test.each([
    [[unitLine('MS_SYNC_STARTED', 11), SYNC[0]!, bare[4]!], /2 operations are open/],
    [[SYNC[0]!, `# grep ${bare[4]}`], /part of other text/],
    [[SYNC[0]!, `hmi: waiting for ${bare[4]}`], /part of other text/],
  ])('is reported in %j', (lines, reason) => {
    const { status, runs } = readCapture(logText(lines));
    expect(status.unreadableLines).toMatchObject([{ line: lines.length, reason: expect.stringMatching(reason) }]);
    expect(runs.at(-1)?.state).toBe('incomplete');
  });
});

describe('no false all-clear', () => {
  const BAD = 'MMSYNC_EVENT_SYNC_ERROR(read; opi';
  const syncs = [1, 2, 3, 4].flatMap(plainSync);
  const verdicts = (lines: string[]) => readCapture(logText(lines)).runs.map(({ verdict }) => verdict);

  test.each([
    ['inside a run counts against that run', 7, ['clean', 'unknown', 'clean', 'clean']],
    ['between runs counts against both', 10, ['clean', 'unknown', 'unknown', 'clean']],
    ['before the first run', 0, ['unknown', 'clean', 'clean', 'clean']],
    ['at the very end', 20, ['clean', 'clean', 'clean', 'unknown']],
  ])('a line that cannot be read %s', (_, at, expected) =>
    expect(verdicts(syncs.toSpliced(at, 0, BAD))).toEqual(expected),
  );

  test("a cut entry of journalctl's is not read as a line of its own", () => {
    const entries = SYNC.toSpliced(2, 0, `${BAD}d: 12)`).map((line, s) => JSON.stringify(journal(line, s)));
    expect(verdicts(entries.with(2, entries[2]!.slice(0, -9)))).toEqual(['unknown']);
  });

  test('a rule that is broken before any run reaches the first', () => {
    const lines = ['MMSYNC_EVENT_SYNC_SKIPPED(0)', 'MMSYNC_EVENT_SHUTDOWN_COMPLETED', ...syncs];
    expect(verdicts(lines)).toEqual(['failed', 'clean', 'clean', 'clean']);
  });

  test('events in the records of an unknown binary format are refused, not half read', () => {
    expect(() => readCapture(log((line) => `\x02\x01${line}\x03`))).toThrow(/binary format that is not known/);
  });
});

describe('budgets', () => {
  const lines = [
    unitLine('MS_SYNC_PENDING', 12),
    SYNC[0]!,
    'MMSYNC_EVENT_MS_SYNCFIRSTFID(1, operation ID 12)',
    'MMSYNC_EVENT_SYNC_ERROR(read; opid: 12; param: 4)',
    ...SYNC.slice(1),
  ];
  const stamps = ['00.000', '00.200', '00.450', '00.900', '01.200', '04.200', '04.300', '04.350'];
  const timed = lines.map((line, index) => `14:00:${stamps[index]} ${line}`);
  const FIGURES = {
    firstPlayableMs: 450,
    filesPassMs: 1000,
    metadataPassMs: 3000,
    playlistsPassMs: 100,
    totalMs: 4350,
    maxStallMs: 3000,
    maxFailed: 1,
  };
  const misses = (content: string[], budgets: Budgets) =>
    readCapture(logText(content), { terms: { budgets } }).runs[0]!.findings.filter(
      ({ kind }) => kind === 'budget-missed',
    );

  test.each(Object.entries(FIGURES))('%s is met at %d, and missed just under that', (key, figure) => {
    expect(misses(timed, { [key]: figure })).toEqual([]);
    expect(misses(timed, { [key]: figure - 1 })).toMatchObject([{ setting: `budgets.${key}` }]);
  });

  const coarse = timed.map((line) => line.replace(/\.\d+/, ''));
  test.each([
    ['no times', lines, { totalMs: 60_000 }, /no times/],
    ['coarse times', coarse, { totalMs: 4500 }, /too coarse/],
    ['no end', timed.slice(0, -1), { maxFailed: 9 }, /no end/],
    ['a last line without its time', timed.with(7, lines[7]!), { totalMs: 60_000 }, /not known/],
  ])('a log with %s fails a budget that needs more', (_, content, budgets, lack) => {
    expect(misses(content, budgets)).toMatchObject([{ message: expect.stringMatching(lack) }]);
    expect(misses(content, {})).toEqual([]);
  });

  test('coarse times, or none, will do where they decide', () => {
    expect([misses(coarse, { totalMs: 5000 }), misses(lines, { maxFailed: 1 })]).toEqual([[], []]);
  });
});
