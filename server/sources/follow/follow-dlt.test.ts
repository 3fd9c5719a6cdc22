import { once } from 'node:events';
import { appendFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { printLine } from '@/lib/unit-log/print-line';
import { Service } from '../../service/service';
import { DEFAULT_SETTINGS } from '../../settings/settings';
import { logText, plainSync, tempDir, until } from '../../testing';
import { dltBacklog, dltFile, wireMessage, type DltSpec } from '../../testing/dlt';
import { UnitFolders } from '../unit-folders/unit-folders';
import { planLogs } from './plan';
import { Tails } from './tails';

const LINES = [1, 2].flatMap(plainSync);
const SPECS = dltBacklog(LINES);
const wire = (specs: DltSpec[]) => Buffer.concat(specs.map(wireMessage));

async function follow(options: { tail?: string[]; dlt?: string[] }, dataDir = tempDir()) {
  const settings = { ...DEFAULT_SETTINGS, budgets: { totalMs: 4000 } };
  const plan = await planLogs({ tail: [], dlt: [], label: { build: '7' }, ...options }, settings);
  const service = Service.open({ dataDir, settings });
  const { journal } = service;
  const heard: string[] = [];
  journal.on('written', ({ events }) => heard.push(...events.flatMap((event) => printLine(event) ?? [])));
  const tails = new Tails(journal, plan, new UnitFolders(journal));
  const close = () => tails.close().then(() => service.close());
  onTestFinished(close);
  await tails.start();
  const store = () => journal.overview.stores[0]!;
  const hears = async (lines: string[]) => {
    await until(`${lines.length} events`, () => heard.length >= lines.length);
    expect(heard).toEqual(lines);
  };
  return { dataDir, close, store, hears, isIn: (state: string) => until(state, () => store().log?.state === state) };
}

/** A daemon on loopback that gives each connection the next of these, and keeps it open. */
async function daemon(...greetings: Buffer[]) {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    socket.on('error', () => undefined).write(greetings[sockets.length] ?? '');
    sockets.push(socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { dlt: [`127.0.0.1:${(server.address() as AddressInfo).port}`], hangUp: () => sockets.at(-1)?.end() };
}

test('a daemon that sends its backlog again gives no event twice, after a break or a restart', async () => {
  const { dlt, hangUp } = await daemon(wire(SPECS.slice(0, 3)), wire(SPECS.slice(0, 7)), wire(SPECS));
  const first = await follow({ dlt });
  await first.hears(LINES.slice(0, 3));
  hangUp();
  await first.hears(LINES.slice(0, 7));
  await first.close();

  const second = await follow({ dlt }, first.dataDir);
  await second.hears(LINES.slice(7));
  const run = { verdict: 'clean', durationMs: 4000, ecu: 'HU01', labels: { build: '7' }, budgets: { totalMs: 4000 } };
  expect(second.store().runs).toMatchObject([run, run]);
});

test('messages that were lost with the connection count against the open run alone', async () => {
  const { dlt, hangUp } = await daemon(wire(SPECS.slice(0, 2)), wire(SPECS.slice(3)));
  const { store, hears } = await follow({ dlt });
  await hears(LINES.slice(0, 2));
  hangUp();
  await hears(LINES.toSpliced(2, 1));
  expect(store().runs.map(({ unreadLines }) => unreadLines?.reason)).toEqual([
    expect.stringContaining('lost'),
    undefined,
  ]);
});

test('a server that speaks something else is called that', async () => {
  const { store, isIn } = await follow(await daemon(Buffer.from('SSH-2.0-OpenSSH_9.2\r\n')));
  await isIn('failed');
  expect(store().log?.message).toContain('is not DLT');
});

test('a .dlt file is followed through half a message and a restart', async () => {
  const [path, bytes] = [join(tempDir(), 'capture'), dltFile(SPECS)];
  const half = dltFile(SPECS.slice(0, 3)).length + 60;
  writeFileSync(path, bytes.subarray(0, half));
  const first = await follow({ tail: [path] });
  await first.hears(LINES.slice(0, 3));
  await first.close();
  appendFileSync(path, bytes.subarray(half));
  const second = await follow({ tail: [path] }, first.dataDir);
  await second.hears(LINES.slice(3));
  expect(second.store().runs).toMatchObject([{ verdict: 'clean', durationMs: 4000 }, { verdict: 'clean' }]);
});

test('a gzipped file is read once, across a restart', async () => {
  const path = join(tempDir(), 'unit.log');
  writeFileSync(path, gzipSync(logText(LINES).trimEnd()));
  const first = await follow({ tail: [path] });
  await first.hears(LINES);
  await first.close();
  const second = await follow({ tail: [path] }, first.dataDir);
  await second.isIn('ended');
  await second.hears([]);
  expect(second.store().runs).toHaveLength(2);
});

test('another archive is refused by its kind, whether it is there at the start or comes later', async () => {
  const path = join(tempDir(), 'unit.log');
  const { store, isIn } = await follow({ tail: [path] });
  writeFileSync(path, `PK\x03\x04${logText(LINES)}`);
  await isIn('failed');
  expect(store()).toMatchObject({ runs: [], log: { message: expect.stringContaining('zip archive') } });
  await expect(follow({ tail: [path] })).rejects.toThrow(/Cannot follow .*zip archive/);
});

test.each<[string, string | null]>([
  ['unit', 'unit:3490'],
  ['Unit.lab:80', 'unit.lab:80'],
  ['::1', '[::1]:3490'],
  ['[::1]:99', '[::1]:99'],
  ...['unit:0', 'unit:70000', 'tcp://unit', 'unit:', '[unit]'].map((address): [string, null] => [address, null]),
])('--dlt %s is %s', async (address, name) => {
  const plan = planLogs({ tail: [], dlt: [address] }, DEFAULT_SETTINGS);
  if (name === null) await expect(plan).rejects.toThrow(/HOST:PORT/);
  else expect((await plan).tails).toMatchObject([{ name }]);
});
