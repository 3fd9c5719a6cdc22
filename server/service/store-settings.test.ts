import { expect, it } from 'vitest';
import type { Store } from '@/lib/run/overview';
import { StoreReader, albumFiles, runCommand, startServer, tempDir, tempStore } from '../testing';

const ONLY_HUGE_FILES =
  '<Configuration><Database><Synchronization><MinFileSize>99999999</MinFileSize><Odd/></Synchronization></Database></Configuration>';
const rows = ({ database }: Store) => new StoreReader(database!).content().files!.length;

it('tries a profile on a store, across a restart, without costing it its full index', async () => {
  const server = await startServer({ args: [tempStore(albumFiles(1, 2))] });
  const synced = async (runs: number) => {
    const read = async () => JSON.parse((await server.api.request('GET', '/api/stores/stick')).text) as Store;
    await expect.poll(async () => (await read()).runs.filter(({ verdict }) => verdict).length).toBe(runs);
    return read();
  };
  const put = (body: object) => server.api.request('PUT', '/api/stores/stick/settings', body);
  const full = await synced(1);

  expect((await put({ profile: { name: 'car.conf', text: '<Configuration>\n<a>' } })).text).toMatch(/line 2/);
  expect((await put({ profile: 'other' })).status).toBe(400);
  expect((await put({ fallbackEncoding: 'klingon' })).status).toBe(400);
  await put({ profile: { name: 'car.conf', text: ONLY_HUGE_FILES } });
  expect((await synced(2)).settings?.profile).toEqual({ name: 'car.conf', notApplied: ['Odd'] });
  await server.restart();
  const tried = await synced(3);
  expect(tried.runs.at(-1)).toMatchObject({ profile: 'car.conf', findings: [{ setting: 'MinFileSize', count: 2 }] });
  expect([rows(tried), rows(full)]).toEqual([0, 2]);

  await put({});
  const back = await synced(4);
  expect(back.database).toBe(full.database);
  expect(back.runs.at(-1)).toMatchObject({ verdict: 'clean', counts: { added: 0, removed: 0 } });
});

it('takes a profile on the command line, and says once what it does not apply', async () => {
  const args = [
    'sync',
    tempStore({ ...albumFiles(1, 1), 'car.conf': ONLY_HUGE_FILES }),
    '--data',
    tempDir(),
    '--profile',
  ];
  const { stdout, stderr, code } = await runCommand([...args, `${args[1]}/car.conf`]);
  expect([code, stderr]).toEqual([0, 'syncscope: Not applied from car.conf: Odd.\n']);
  expect(stdout).toContain('1 item left out by MinFileSize');
  expect((await runCommand([...args, 'qnx'])).stderr).toMatch(/does not exist.*qnx-default/);
});
