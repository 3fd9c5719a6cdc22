import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TWO_STICKS_LOG, logText, plainSync, runCommand, tempDir } from '../testing';
import { dltBacklog, dltFile } from '../testing/dlt';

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
  expect(stdout).toContain('Verdict: failed, for operation 8 (from line 10)\n  aborted: ');
  expect(stdout).toContain('Verdict: clean, for operation 7 (from line 2)\n');
  expect(stdout.replace(/^Verdict: .*\n( .*\n)*/gm, '')).toBe(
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

test('a run whose events were put out of order in its export fails', async () => {
  const lines = readFileSync(VERSION_1, 'utf8').split('\n');
  const [first, second] = [1, 2].map((pass) => lines.findIndex((line) => line.includes(`${pass}PASSCOMPLETE`)));
  const { code, stdout } = await check(lines.with(first!, lines[second!]!).with(second!, lines[first!]!).join('\n'));
  expect([code, stdout]).toEqual([1, expect.stringMatching(/broke order rule[^]*Verdict: failed/)]);
});

test('reads a gzipped DLT capture, says what it skipped, and refuses one that is cut', async () => {
  const packed = gzipSync(Buffer.concat([dltFile(dltBacklog(plainSync(3))), Buffer.from('DLT\x01cut')]));
  const [whole, cut] = await Promise.all([check(packed), check(packed.subarray(0, -20))]);
  expect(whole).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Operation 3: complete in 4.0 s/) });
  expect(whole.stdout).toContain('Verdict: unknown, for operation 3 (HU01, from line 1)');
  expect(whole.stdout).toContain('5 messages: 5 events, 0 ignored, 1 unreadable, 7 bytes skipped.');
  expect(cut).toMatchObject({ code: 2, stderr: expect.stringContaining('gzip archive that is cut short') });
});

test('a missed budget is exit 1, in the JUnit file too, and so is a log with nothing to check', async () => {
  const [config, junit] = [join(tempDir(), 'rig.json'), join(tempDir(), 'out.xml')];
  writeFileSync(config, JSON.stringify({ budgets: { totalMs: 3999 } }));
  const [slow, empty] = await Promise.all([
    check(dltFile(dltBacklog(plainSync(3))), '--config', config, '--label', 'build=7', '--junit', junit, '--json'),
    check('MMSYNC_EVENT_SYNC_SKIPPED(0)\n', '--config', config),
  ]);
  expect(slow).toMatchObject({ code: 1, stderr: expect.stringMatching(/budget-missed: .*4,000 ms.*3,999 ms/) });
  expect(JSON.parse(slow.stdout.split('\n')[0]!).data).toMatchObject({ labels: { build: '7' } });
  expect(readFileSync(junit, 'utf8')).toMatch(/name="totalMs"[^>]*>\s*<failure/);
  expect(empty).toMatchObject({ code: 1, stdout: expect.stringContaining('no operation') });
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
