// A medium, or a part of one, whose calls never return.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { PASS, PASS_NAMES } from '@/lib/events/passes';
import { makeTrack } from '../demo/media';
import {
  EngineRig,
  albumFiles,
  freshContent,
  rigStore,
  sabotage,
  startServer,
  tempDir,
  tempStore,
  until,
} from '../testing';
import { ThreadHost } from './scheduler/sync-host';

const IMPATIENT = { fileTimeoutMs: 400 };
const NOT_ANSWERING = { error: 'READ', cause: 'not-answering' };
const track = makeTrack('mp3', { title: 'Song' });

afterEach(() => vi.unstubAllEnvs());

function sabotaged(files: string[]) {
  vi.stubEnv('NODE_OPTIONS', sabotage().env.NODE_OPTIONS);
  return rigStore(tempStore(Object.fromEntries(files.map((path) => [path, track]))), IMPATIENT);
}

describe('a locked stick', () => {
  it.each(PASS_NAMES)('ends the %s pass, blames no file and loses no row', async (name) => {
    const lists = Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`Album ${i + 1}/a.m3u`, 'Track 1.mp3']));
    const root = tempStore({ ...albumFiles(12, 1), ...lists });
    const store = await rigStore(root, IMPATIENT);
    await store.sync();
    const [fids, content] = [store.fids(), store.content()];
    store.faults({ latencyMs: 100 });
    void store.rig.at(
      'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE',
      () => store.faults({ locked: true }),
      ({ data }) => data.pass === PASS[name],
    );
    const run = await store.sync({ passes: [name], force: true });
    expect(run.events.slice(-2).map(({ data }) => data)).toMatchObject([{ type: 'READ' }, { error: 'READ' }]);
    expect(run).toMatchObject({ abort: { ...NOT_ANSWERING, pass: PASS[name] }, problems: [], verdict: 'failed' });
    expect(store.fids()).toEqual(fids);
    store.faults({});
    await store.sync();
    expect([store.fids(), store.content()]).toEqual([fids, content]);
  });

  it('starts a sync that then aborts, and refuses a request that has to look at it', async () => {
    const store = await rigStore(tempStore(albumFiles(1, 1)), IMPATIENT);
    store.faults({ locked: true });
    await expect(store.start({ path: '/Album 1' })).rejects.toMatchObject({ code: 'not-answering' });
    const { abort, timeSpent } = await store.sync();
    expect(abort).toMatchObject(NOT_ANSWERING);
    expect(timeSpent?.mediumMs).toBeGreaterThan(2 * IMPATIENT.fileTimeoutMs);
  });

  it('does not blame the last file, though no other is left to try', async () => {
    const store = await rigStore(tempStore({ 'a.mp3': track }), IMPATIENT);
    await store.sync({ passes: ['files'] });
    store.faults({ latencyMs: 600_000 });
    void store.rig.at('MMSYNC_EVENT_MS_SYNC_STARTED', () => store.faults({ locked: true }));
    expect(await store.sync({ passes: ['metadata'] })).toMatchObject({ abort: NOT_ANSWERING, problems: [] });
  });

  it('is sent no more processes while earlier ones are stuck on it', async () => {
    let hosts = 0;
    class StuckHost extends ThreadHost {
      constructor() {
        super();
        hosts += 1;
        Object.defineProperty(this, 'isAlive', { get: () => true, set: () => undefined });
      }
    }
    const rig = new EngineRig({}, { spawn: () => new StuckHost() });
    const [stuck, other] = [await rig.store(tempStore()), await rig.store(tempStore())];
    const run = await until('a sync to be turned away', async () => {
      const outcome = await stuck.sync();
      return outcome.state === 'aborted' && outcome;
    });
    const before = hosts;
    expect([run.abort, (await stuck.sync()).abort]).toMatchObject([NOT_ANSWERING, NOT_ANSWERING]);
    expect(hosts).toBe(before);
    expect((await other.sync()).state).toBe('complete');
  });
});

describe('calls that hang', () => {
  it('fail alone, also two in a row and at the very end', async () => {
    const files = ['A/1.mp3', 'A/2 hangs.mp3', 'A/3 hangs.mp3', 'A/4.mp3', 'B hangs/1.mp3', 'C/1.mp3', 'C/2 hangs.mp3'];
    const store = await sabotaged(files);
    const run = await store.sync();
    expect(run.state).toBe('complete');
    expect(run.problems).toMatchObject(
      ['/B hangs/', '/A/2 hangs.mp3', '/A/3 hangs.mp3', '/C/2 hangs.mp3'].map((path) => ({
        path,
        kind: 'unreadable',
        reason: expect.stringContaining('fileTimeoutMs'),
      })),
    );
    expect(store.paths('accurate')).toEqual(['/A/1.mp3', '/A/4.mp3', '/C/1.mp3']);
  });

  it.each([
    ['files', ['1.mp3', '2 hangs.mp3', '3 hangs.mp3', '4 hangs.mp3', '5.mp3']],
    ['listings of the only folder', ['Music hangs/a.mp3']],
    ['listings', ['1.mp3', '2 hangs/a.mp3', '3 hangs/a.mp3', '4 hangs/a.mp3', '5/a.mp3']],
  ])('mean the medium when three %s hang in a row', async (_, files) => {
    const store = await sabotaged(files);
    expect(await store.sync()).toMatchObject({ abort: NOT_ANSWERING, problems: [] });
    vi.unstubAllEnvs();
    await store.sync();
    expect(store.content()).toEqual(await freshContent(store.rig.service.store(store.id).mountpath!));
  });
});

it('answers requests about stuck folders, and keeps serving the others', async () => {
  const media = tempStore({ 'stuck/a.mp3': track, 'sound/a.mp3': track }, 'media');
  const server = await startServer({ args: ['--watch', media], env: sabotage().env });
  // More than the threads of one process, and several on each folder.
  const paths = Array.from({ length: 60 }, (_, i) => join(tempDir(), `stuck ${i % 20}`));
  const answers = await Promise.all([
    ...paths.map((path) => server.api.request('POST', '/api/stores', { path })),
    server.api.request('GET', `/api/folders?path=${media}/stuck`),
  ]);
  for (const answer of answers)
    expect(answer).toMatchObject({ status: 503, body: { error: { code: 'not-answering' } } });

  expect(await server.api.get(`/api/folders?path=${media}`)).toMatchObject({ total: 2 });
  mkdirSync(join(media, 'later/Album'), { recursive: true });
  const synced = async () => (await server.api.stores()).map(({ id, runs }) => `${id} ${runs[0]?.state}`).sort();
  await expect.poll(synced).toEqual(['later complete', 'sound complete']);
  expect(await server.stop()).toBe(0);
});
