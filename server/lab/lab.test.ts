import { describe, expect, it, onTestFinished } from 'vitest';
import type { StoresResponse } from '@/lib/api/responses';
import type { BenchRunsResponse, BenchesResponse, LabTrendsResponse } from '@/lib/lab/benches';
import { albumFiles, startServer, tempStore, type TestServer } from '../testing';
import { TestBroker, startWall } from '../testing/broker';
import { SimulatedBench } from '../testing/broker-bench';
import { findProgram } from '../testing/programs';

const redis = findProgram('redis-server') ?? '';
const PASSWORD = 'hush/hush#1';

async function startBroker(password?: string) {
  const broker = await TestBroker.start(redis, password);
  onTestFinished(() => broker.kill());
  return broker;
}

function simulate(broker: TestBroker, name: string, stores = ['usb0']) {
  const bench = new SimulatedBench(broker, name, stores);
  onTestFinished(() => bench.close());
  return bench;
}

const labOf = (wall: TestServer) => wall.api.get<BenchesResponse>('/api/benches');
const benchesOf = async (wall: TestServer) => (await labOf(wall)).benches;
const labStatus = async (bench: TestServer) => (await bench.api.get<StoresResponse>('/api/stores')).service.lab;

async function runsOf(wall: TestServer, bench: string, query = '') {
  const { body } = await wall.api.request<BenchRunsResponse>(
    'GET',
    `/api/benches/${encodeURIComponent(bench)}/runs${query}`,
  );
  return body.runs ?? [];
}
const runIds = async (wall: TestServer, bench: string) => (await runsOf(wall, bench)).map(({ id }) => id);

describe.skipIf(!redis)('a lab', () => {
  it('loses no run and shows none twice, and no sync waits, when the broker freezes, dies and comes back empty', async () => {
    const broker = await startBroker(PASSWORD);
    const lab = [
      '--lab',
      broker.url,
      '--bench',
      'Prüfstand 1',
      '--public-url',
      'http://bench-1:3000/?token=secret-token',
    ];
    const args = [tempStore(albumFiles(1, 2)), ...lab, '--label', 'build=4711'];
    const [bench, wall] = await Promise.all([
      startServer({ args, token: 'secret-token', settings: { keepRuns: 1 } }),
      startWall(broker),
    ]);
    const sync = async () => (await bench.api.finished(await bench.api.sync('stick'))).verdict;
    await expect
      .poll(() => runsOf(wall, 'Prüfstand 1'))
      .toMatchObject([{ id: 1, verdict: 'clean', labels: { build: '4711' } }]);
    expect(await benchesOf(wall)).toMatchObject([
      { name: 'Prüfstand 1', online: true, url: 'http://bench-1:3000', stores: [{ id: 'stick', verdict: 'clean' }] },
    ]);

    broker.freeze(true);
    expect(await sync()).toBe('clean');
    await expect
      .poll(() => labStatus(bench))
      .toMatchObject({ state: 'unreachable', message: expect.stringMatching(/no answer/) });
    await broker.kill();
    expect([await sync(), await sync()]).toEqual(['clean', 'clean']);
    await expect.poll(async () => (await labOf(wall)).problems).toEqual([expect.stringContaining('cannot be reached')]);
    expect((await bench.api.request('GET', '/plain')).text).toContain('The lab cannot be reached');

    await broker.revive();
    await expect.poll(() => runIds(wall, 'Prüfstand 1')).toEqual([4, 3, 2, 1]);
    await expect.poll(() => labStatus(bench)).toMatchObject({ state: 'connected' });
    expect((await labOf(wall)).problems).toEqual([]);

    // Emptied with no connection lost.
    await broker.command('FLUSHALL');
    await expect.poll(() => broker.command('XLEN', 'syncscope:runs:Prüfstand 1')).toBe(4);
    await sync();
    await expect.poll(() => runIds(wall, 'Prüfstand 1')).toEqual([5, 4, 3, 2, 1]);

    const published = await broker.command(
      'XREAD',
      'STREAMS',
      'syncscope:state:Prüfstand 1',
      'syncscope:runs:Prüfstand 1',
      '0',
      '0',
    );
    const printed = [bench, wall].map(({ command }) => command.stdout + command.stderr);
    expect(JSON.stringify([published, printed, await bench.api.events()])).not.toMatch(/hush|secret-token/);
  });

  it('shows a killed bench as offline with its last state, on a late wall too, and takes it back under its name', async () => {
    const broker = await startBroker();
    const args = [tempStore({ ...albumFiles(1, 1), 'cut.mp3': '' }), '--lab', broker.url, '--bench', 'rig'];
    const [bench, wall] = await Promise.all([startServer({ args }), startWall(broker)]);
    await expect.poll(() => runIds(wall, 'rig')).toEqual([1]);
    await bench.kill();
    // Its own lease has not run out yet.
    await bench.restart();
    await expect.poll(() => runIds(wall, 'rig')).toEqual([2, 1]);
    expect(bench.command.stderr).not.toContain('Two live benches');

    await bench.kill();
    const late = await startWall(broker, { token: 'wall-token' });
    const offline = [{ name: 'rig', online: false, url: bench.url, stores: [{ id: 'stick', verdict: 'warnings' }] }];
    for (const each of [wall, late]) {
      await expect.poll(() => benchesOf(each), { timeout: 40_000 }).toMatchObject(offline);
      expect((await benchesOf(each))[0]?.silentMs).toBeGreaterThanOrEqual(10_000);
    }
    expect(await runsOf(late, 'rig')).toEqual(await runsOf(wall, 'rig'));
    expect((await fetch(`${late.url}/api/benches`)).status).toBe(401);
    expect((await late.api.request('POST', '/api/shutdown')).status).toBe(403);
    expect((await late.api.request('GET', '/api/benches/other/runs')).status).toBe(404);
    expect((await late.api.request('GET', '/')).headers.location).toBe('/wall');

    // Only the wall's own data still knows of it.
    expect(await wall.stop()).toBe(0);
    await broker.command('FLUSHALL');
    const again = await startWall(broker, { dataDir: wall.dataDir });
    expect(await benchesOf(again)).toMatchObject(offline);
    expect(await runIds(again, 'rig')).toEqual([2, 1]);
  });

  it('tells both of two live benches with one name, and the wall, and lets the second in when the first leaves', async () => {
    const broker = await startBroker();
    const first = await startServer({ args: [tempStore({}, 'first'), '--lab', broker.url, '--bench', 'twin'] });
    await expect.poll(() => labStatus(first)).toMatchObject({ state: 'connected' });
    const second = simulate(broker, 'twin', ['second']);
    const wall = await startWall(broker);

    await expect.poll(() => second.journal.overview.service.lab?.message).toMatch(/named "twin", so this one is not/);
    await expect.poll(() => first.command.stderr).toMatch(/named "twin", so the other one is not/);
    await expect.poll(async () => (await benchesOf(wall))[0]?.problem).toMatch(/Another live bench/);
    expect(await benchesOf(wall)).toMatchObject([{ stores: [{ name: 'first' }] }]);

    expect(await first.stop()).toBe(0);
    await expect.poll(() => benchesOf(wall)).toMatchObject([{ problem: null, stores: [{ name: 'second' }] }]);
  });

  it('says which messages it cannot read, and goes on with the rest', async () => {
    const broker = await startBroker();
    const state = { version: 1, url: 'http://bench', problem: null, stores: [] };
    const bad = {
      garbled: '{"version":1,',
      newer: JSON.stringify({ ...state, version: 2 }),
      scripted: JSON.stringify({ ...state, url: 'javascript:alert(1)' }),
      shapeless: JSON.stringify({ ...state, stores: [{ verdict: 'fine' }] }),
      void: 'null',
    };
    for (const [name, json] of Object.entries(bad))
      await broker.command('XADD', `syncscope:state:${name}`, '*', 'json', json);
    await broker.command('SET', 'syncscope:state:no-stream', '1');
    const sound = simulate(broker, 'sound');
    sound.finish('usb0', 'clean');
    const wall = await startWall(broker);
    await expect.poll(() => runIds(wall, 'sound')).toEqual([1]);
    await broker.command('XADD', 'syncscope:runs:sound', '*', 'other', 'field');
    sound.finish('usb0', 'clean');

    await expect.poll(() => runIds(wall, 'sound')).toEqual([2, 1]);
    const { benches, problems } = await labOf(wall);
    expect(Object.fromEntries(benches.map(({ name, problem }) => [name, problem]))).toEqual({
      garbled: expect.stringContaining('not JSON'),
      newer: expect.stringContaining('format 2'),
      scripted: expect.stringContaining('url'),
      shapeless: expect.stringContaining('stores'),
      void: expect.stringContaining('could not be read'),
      sound: null,
    });
    expect(problems).toEqual(['1 message about runs could not be read. The last, from sound: it is not JSON.']);
  });

  it('caps its streams, pages the runs, and names the bench and the build that slowed down', async () => {
    const broker = await startBroker();
    const [steady, slowed] = [simulate(broker, 'steady'), simulate(broker, 'slowed')];
    for (let build = 1; build <= 1010; build += 1) steady.finish('usb0', 'clean', 0);
    for (let build = 1; build <= 20; build += 1)
      slowed.finish('usb0', 'clean', build < 12 ? 20 : 40, { build: `${build}` });
    const wall = await startWall(broker);

    await expect.poll(async () => (await runsOf(wall, 'steady', '?limit=1'))[0]?.id).toBe(1010);
    expect(await wall.api.get('/api/benches/steady/runs?offset=998')).toMatchObject({
      total: 1000,
      runs: [{ id: 12 }, { id: 11 }],
    });
    const lengths = ['runs', 'state'].map((kind) => broker.command('XLEN', `syncscope:${kind}:steady`));
    expect(await Promise.all(lengths)).toEqual([1000, 1]);
    await expect.poll(() => runIds(wall, 'slowed')).toHaveLength(20);
    expect(await wall.api.get<LabTrendsResponse>('/api/trends?bench=slowed')).toMatchObject({
      works: [{ benches: 2, runs: 1020 }],
      benches: [
        { bench: 'slowed', step: 'slower', headline: expect.stringContaining('from build 12') },
        { bench: 'steady', step: null },
      ],
      results: { length: 20 },
    });
  });
});
