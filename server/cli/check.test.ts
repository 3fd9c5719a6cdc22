import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TWO_STICKS_LOG, logText, plainSync, runCommand, tempDir } from '../testing';

const VERSION_1 = join(import.meta.dirname, '../export/fixtures/run-version-1.jsonl');
const check = (input: string | Buffer, ...flags: string[]) => runCommand(['check', '-', ...flags], { input });

test('exits 0 when every operation completes, and claims no time that the log lacks', async () => {
  const file = join(tempDir(), 'unit.log');
  writeFileSync(file, logText(plainSync(12)));
  const { code, stdout } = await runCommand(['check', file]);
  expect([code, stdout.split('\n')[0]]).toEqual([0, 'Operation 12: complete (no timing)']);
});

test('exits 1 on an abort, and gives each outcome', async () => {
  const { code, stdout } = await check(TWO_STICKS_LOG);
  expect(code).toBe(1);
  expect(stdout).toBe(
    logText([
      'Operation 8: aborted with READ during the files pass after 1.5 s',
      '  1 error READ: Read error',
      'Operation 7: complete in 4.2 s',
      '  passes done: files 1.0 s, metadata 3.0 s, playlists 100 ms',
      '  first playable file after 250 ms',
      '21 lines: 19 events, 2 ignored, 0 unreadable.',
      '2 operations: 1 complete, 1 aborted. No rule broken.',
    ]),
  );
});

test('exits 1 on a broken rule, and names the lines', async () => {
  const [started, first, second, , complete] = plainSync(5) as [string, string, string, string, string];
  const { code, stdout } = await check(logText([started, second, first, complete]));
  expect(code).toBe(1);
  expect(stdout).toContain(
    `Operation 5 broke order rule 1: The files pass completed after the metadata pass.\n  line 2: ${second}\n  line 3: ${first}\n`,
  );
});

test('a log that starts or ends in mid-operation is incomplete, which is no failure', async () => {
  const { code, stdout } = await check(logText([...plainSync(1).slice(2), ...plainSync(2).slice(0, 2)]));
  expect(code).toBe(0);
  expect(stdout).toMatch(/Operation 1: .*incomplete: its start is missing[^]*Operation 2: incomplete/);
});

test('reports a line that it cannot read, with nothing in it that steers the terminal', async () => {
  const { stdout } = await check(logText([...plainSync(1), 'MMSYNC_EVENT_MS_UPDATE(\x1b[2J\u202eFlags']));
  expect(stdout).toContain(
    'Cannot read line 6: it is cut off before its closing bracket\n  MMSYNC_EVENT_MS_UPDATE(\\u202eFlags',
  );
});

test('--json prints the events and nothing else, with the error numbers of --qnx', async () => {
  const { code, stdout } = await check('MMSYNC_EVENT_SYNCABORTED(operation ID 3, error 9)', '--json', '--qnx', '6.6');
  expect(code).toBe(1);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { seq: 1, type: 'SYNCSCOPE_RUN_OPENED' },
    { seq: 2, code: 8, data: { operation_id: 3, error: 'DATABASE' }, detail: { line: 1 } },
  ]);
});

test('judges an exported run', async () => {
  const { code, stdout } = await runCommand(['check', VERSION_1]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^Operation 1: complete in [^]*No rule broken/)]);
});

test.each([
  ['nothing.log', /Cannot read "nothing.log": it does not exist/],
  ['.', /it is a folder/],
  ['package.json', /no mm-sync event/],
  ['-', /"standard input" is empty/],
])('%s gets one line and exit 2', async (file, message) => {
  const { code, stdout, stderr } = await runCommand(['check', file]);
  expect([code, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
});
