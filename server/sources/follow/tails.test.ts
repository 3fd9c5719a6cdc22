import { execFileSync } from 'node:child_process';
import { appendFileSync, closeSync, copyFileSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, truncateSync, utimesSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, test } from 'vitest';
import type { OperationsResponse } from '@/lib/api/responses';
import type { Run } from '@/lib/run/run';
import { printLine } from '@/lib/unit-log/print-line';
import { TWO_STICKS_LOG, closeServers, logText, plainSync, runCommand, startServer } from '../../testing';
import { tempDir, unitDatabase, until, type TestServer } from '../../testing';

afterEach(closeServers);

const LINES = [1, 2, 3, 4].flatMap(plainSync);
const text = (from: number, to: number) => logText(LINES.slice(from, to));

const heard = async (server: TestServer) => (await server.api.events()).flatMap((event) => printLine(event) ?? []);
const runsOf = async (server: TestServer) =>
  (await server.api.get<OperationsResponse>('/api/operations')).operations.reverse();
const storeOf = async (server: TestServer) => (await server.api.stores())[0]!;

/** Waits for this many events, and checks that they are the log's own, each once. */
async function expectLines(server: TestServer, count: number, lines = LINES) {
  const ofUnit = async () =>
    (await server.api.events()).flatMap((event) => (event.store === null ? [] : (printLine(event) ?? [])));
  await until(`${count} events`, async () => (await ofUnit()).length >= count);
  expect(await ofUnit()).toEqual(lines.slice(0, count));
}

async function follow(content: string | Buffer | null, ...args: string[]) {
  const path = join(tempDir(), 'unit.log');
  if (content !== null) writeFileSync(path, content);
  return { path, server: await startServer({ args: ['--tail', path, ...args] }) };
}

describe('--tail FILE', () => {
  test('waits for the file, and for the rest of half a line, and times lines by their arrival', async () => {
    const { path, server } = await follow(null);
    expect(await storeOf(server)).toMatchObject({ kind: 'log', name: 'unit.log', log: { state: 'waiting' } });
    writeFileSync(path, text(0, 2).slice(0, -10));
    await expectLines(server, 1);
    appendFileSync(path, text(0, 5).slice(text(0, 2).length - 10, -1));
    // The last line has no end yet, but its event is whole.
    await expectLines(server, 5);
    appendFileSync(path, `\n${text(5, 6)}`);
    await expectLines(server, 6);
    expect((await server.api.events()).findLast((event) => event.code)?.detail?.line).toBe(6);
    const [run] = await runsOf(server);
    expect(run).toMatchObject({ source: 'unit', state: 'complete', timed: true, brokenRuleCount: 0 });
    expect(run!.durationMs).toBeGreaterThan(0);
  });

  test('lines that were there before it started have no timing', async () => {
    const { path, server } = await follow(text(0, 2));
    await expectLines(server, 2);
    appendFileSync(path, text(2, 5));
    await expectLines(server, 5);
    expect(await runsOf(server)).toMatchObject([{ state: 'complete', timed: false, durationMs: null }]);
  });

  test('the time that it was down is not added to an operation that ended meanwhile', async () => {
    const { path, server } = await follow('');
    appendFileSync(path, text(0, 1));
    await expectLines(server, 1);
    const [{ openedAt }] = (await runsOf(server)) as [Run];
    await server.kill();
    appendFileSync(path, text(1, 5));
    utimesSync(path, new Date(), new Date(openedAt + 30));
    await server.restart();
    await expectLines(server, 5);
    const [run] = await runsOf(server);
    expect(run!.durationMs).toBeCloseTo(30, -1);
    expect(run!.notes).toMatchObject([{ text: expect.stringContaining('estimates') }]);
  });

  /** Each takes a log that holds lines 0 to 2, and leaves lines 3 to 11 to be found. */
  const changes: Record<string, (path: string) => void> = {
    appended: (path) => appendFileSync(path, text(3, 12)),
    'cut, and longer than before': (path) => writeFileSync(path, text(3, 12)),
    'deleted and made again': (path) => {
      rmSync(path);
      writeFileSync(path, text(3, 12));
    },
    'renamed, with lines unread': (path) => {
      appendFileSync(path, text(3, 7));
      renameSync(path, `${path}.1`);
      writeFileSync(path, text(7, 12));
    },
    'renamed in the middle of a line': (path) => {
      appendFileSync(path, text(3, 12).slice(0, 20));
      renameSync(path, join(path, '../before'));
      writeFileSync(path, text(3, 12).slice(20));
    },
    'copied and cut, with lines unread': (path) => {
      appendFileSync(path, text(3, 7));
      copyFileSync(path, `${path}.1`);
      writeFileSync(path, text(7, 12));
    },
    'rotated twice': (path) => {
      appendFileSync(path, text(3, 5));
      renameSync(path, `${path}.2`);
      writeFileSync(`${path}.1`, text(5, 9));
      writeFileSync(path, text(9, 12));
    },
    'replaced by a longer copy': (path) => {
      writeFileSync(`${path}.part`, text(0, 12));
      renameSync(`${path}.part`, path);
    },
  };

  describe.each(['while it follows', 'while it is down'])('loses and repeats nothing %s', (when) => {
    test.each(Object.keys(changes))('when the file is %s', async (name) => {
      const { path, server } = await follow(text(0, 3));
      await expectLines(server, 3);
      if (when === 'while it is down') await server.kill();
      changes[name]!(path);
      if (when === 'while it is down') await server.restart();
      await expectLines(server, 12);
      appendFileSync(path, text(12, 15));
      await expectLines(server, 15);
      const whole = { state: 'complete', mmsyncEventCount: 5, brokenRuleCount: 0 };
      expect(await runsOf(server)).toMatchObject([whole, whole, whole]);
    });
  });

  test('keeps up with a writer that rotates in mid-line, faster than the server restarts', async () => {
    const lines = Array.from({ length: 60 }, (_, index) => plainSync(index + 1)).flat();
    const { path, server } = await follow('');
    const write = async () => {
      for (const [index, piece] of logText(lines)
        .match(/[^]{1,97}/g)!
        .entries()) {
        appendFileSync(path, piece);
        await sleep(10);
        if (index % 7 < 6) continue;
        for (let age = Math.floor(index / 7); age > 0; age -= 1) renameSync(`${path}.${age}`, `${path}.${age + 1}`);
        renameSync(path, `${path}.1`);
        writeFileSync(path, '');
      }
    };
    const written = write();
    await until('the first event', async () => (await heard(server)).length > 0);
    await server.kill();
    await Promise.all([written, server.restart()]);
    await expectLines(server, lines.length, lines);
  });

  test('keeps to a renamed file until its writer moves on, and reads past the hole that a cut leaves', async () => {
    const { path, server } = await follow('');
    const writer = openSync(path, 'w');
    writeSync(writer, text(0, 2));
    await expectLines(server, 2);
    truncateSync(path);
    writeSync(writer, text(2, 4));
    await expectLines(server, 4);
    renameSync(path, `${path}.1`);
    writeFileSync(path, '');
    writeSync(writer, text(4, 6));
    await expectLines(server, 6);
    closeSync(writer);
    appendFileSync(path, text(6, 8));
    await expectLines(server, 8);
  });

  test('a new file with the very same lines is a new log', async () => {
    const { path, server } = await follow(text(0, 5));
    await expectLines(server, 5);
    await server.stop();
    renameSync(path, `${path}.1`);
    writeFileSync(path, text(0, 5));
    await server.restart();
    await expectLines(server, 10, [...plainSync(1), ...plainSync(1)]);
  });

  test('goes on in the middle of a UTF-16 character after a restart', async () => {
    const bytes = Buffer.from(`\ufeff${text(0, 5).replaceAll('\n', '\r\n')}`, 'utf16le');
    const { path, server } = await follow(bytes.subarray(0, 121));
    await expectLines(server, 1);
    await server.restart();
    appendFileSync(path, bytes.subarray(121));
    await expectLines(server, 5);
  });

  test('reports an endless line and goes on after it', async () => {
    const { server } = await follow(`${'x'.repeat(3 << 20)}\n${text(0, 5)}`);
    await expectLines(server, 5);
    await expect
      .poll(async () => (await storeOf(server)).log)
      .toMatchObject({ lines: 6, unreadableLines: [{ line: 1, reason: expect.stringContaining('1 MB') }] });
  });

  test('says so while the path cannot be read, and recovers', async () => {
    const { path, server } = await follow(null);
    mkdirSync(path);
    await expect
      .poll(async () => (await storeOf(server)).log)
      .toMatchObject({ state: 'failed', message: expect.stringContaining('it is a folder') });
    rmSync(path, { recursive: true });
    writeFileSync(path, text(0, 5));
    await expectLines(server, 5);
  });

  test('follows a named pipe from one writer to the next', async () => {
    const path = join(tempDir(), 'pipe');
    execFileSync('mkfifo', [path]);
    const server = await startServer({ args: ['--tail', path] });
    writeFileSync(path, text(0, 2));
    await expectLines(server, 2);
    writeFileSync(path, text(2, 5));
    await expectLines(server, 5);
    expect(await server.stop()).toBe(0);
  });

  test('a log that is forgotten or no longer named keeps its runs, and is not read twice later', async () => {
    const { path, server } = await follow(text(0, 7));
    await expectLines(server, 7);
    await server.api.delete('/api/stores/unit-log');
    expect(await server.api.stores()).toEqual([]);
    expect(await runsOf(server)).toMatchObject([{ state: 'complete' }, { state: 'incomplete' }]);
    appendFileSync(path, text(7, 12));
    await server.restart();
    await expectLines(server, 12);
    await server.restart({ args: [] });
    expect(await storeOf(server)).toMatchObject({ state: 'removed', runs: [{}, { state: 'incomplete' }] });
  });

  test('takes no commands', async () => {
    const { server } = await follow(text(0, 1));
    await expectLines(server, 1);
    const [run] = await runsOf(server);
    expect((await server.api.request('POST', '/api/stores/unit-log/sync')).status).toBe(409);
    expect((await server.api.request('POST', `/api/operations/${run!.id}/cancel`)).status).toBe(409);
  });
});

describe('--tail -', () => {
  test('times lines by their arrival, and closes what is open when the input ends', async () => {
    const server = await startServer({ args: ['--tail', '-'] });
    const { stdin } = server.command.child;
    stdin.write(text(0, 2));
    await expectLines(server, 2);
    stdin.end(text(2, 7).trimEnd());
    await expect.poll(async () => (await storeOf(server)).log).toMatchObject({ state: 'ended', lines: 7, events: 7 });
    expect(await runsOf(server)).toMatchObject([{ state: 'complete', timed: true }, { state: 'incomplete' }]);
  });

  test('a restart closes the operations that were open, since their lines went nowhere', async () => {
    const server = await startServer({ args: ['--tail', '-'] });
    server.command.child.stdin.write(text(0, 2));
    await expectLines(server, 2);
    expect(await server.stop()).toBe(0);
    await server.restart();
    expect(await runsOf(server)).toMatchObject([{ state: 'incomplete' }]);
  });
});

describe('options', () => {
  const pathsIn = async (server: TestServer, run: number) =>
    (await server.api.events(run)).flatMap((event) => {
      if (event.type === 'SYNCSCOPE_FOLDERS_NAMED') return event.data.folders.map(({ path }) => path);
      return event.type === 'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED' ? (event.detail?.path ?? []) : [];
    });

  test('--qnx 6.6 reads its error numbers', async () => {
    const { server } = await follow('MMSYNC_EVENT_SYNCABORTED(operation ID 1, error 9)\n', '--qnx', '6.6');
    await expect.poll(() => runsOf(server)).toMatchObject([{ abort: { error: 'DATABASE' } }]);
  });

  test('--unit-db names the folders of earlier runs and of later ones, across a restart', async () => {
    const { path, server } = await follow(TWO_STICKS_LOG);
    await until('both runs', async () => (await heard(server)).length === 19);
    const database = unitDatabase();
    const before = readFileSync(database);
    await server.restart({ args: ['--tail', path, '--unit-db', database] });
    expect(await pathsIn(server, 1)).toEqual(['/', '/Music/', '/Music/Live/']);
    expect(readFileSync(database)).toEqual(before);
    await server.restart({ args: ['--tail', path] });
    appendFileSync(path, TWO_STICKS_LOG);
    await until('four runs', async () => (await runsOf(server)).length === 4);
    expect(await pathsIn(server, 3)).toEqual(['/', '/Music/', '/Music/Live/']);
  });

  test.each([
    [['--tail', '.'], /Cannot follow "\.": it is a folder/],
    [['--tail', '-', '--qnx', '5'], /6\.6/],
    [['--tail', '-', '--unit-db', 'nothing.db'], /"nothing.db": it does not exist/],
    [['--tail', '-', '--unit-db', 'package.json'], /"package.json" is not a SQLite database/],
    [['--unit-db', 'package.json'], /needs --tail/],
  ])('%j gets one line and exit 2', async (args, message) => {
    const { code, stderr } = await runCommand(['serve', '--port', '0', '--data', tempDir(), ...args]);
    expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
  });
});
