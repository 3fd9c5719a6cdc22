import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '../../demo/media';
import {
  EngineRig,
  albumFiles,
  freshContent,
  rigStore,
  sabotage,
  startServer,
  tempDir,
  tempStore,
  writeFiles,
} from '../../testing';

const FOREVER = { latencyMs: 600_000 };
const track = makeTrack('mp3', { title: 'Song' });
const mmsyncNames = (events: { type: string }[]) =>
  events.flatMap(({ type }) => /^MMSYNC_EVENT_(.*)/.exec(type)?.[1] ?? []);

describe('the queue', () => {
  it('runs one sync at a time on a store, and answers an equal request with the same operation', async () => {
    const store = await rigStore(tempStore(albumFiles(2, 1)));
    store.faults(FOREVER);
    const first = await store.start();
    const second = await store.start({ path: '/Album 2' });
    expect([await store.start({ passes: 7 }), await store.start({ path: 'album 2/' })]).toEqual([first, second]);
    store.faults({});
    const [before, after] = [await store.rig.finished(first), await store.rig.finished(second)];
    expect(mmsyncNames(after.events).slice(0, 2)).toEqual(['MS_SYNC_PENDING', 'MS_SYNC_STARTED']);
    expect(after.ofType('MMSYNC_EVENT_MS_SYNC_STARTED')[0]!.seq).toBeGreaterThan(before.lastSeq);
  });

  it('lets a free store pass one that is busy', async () => {
    const rig = new EngineRig();
    const [busy, free] = [await rig.store(tempStore()), await rig.store(tempStore())];
    busy.faults(FOREVER);
    await busy.start();
    await busy.start({ force: true });
    expect((await free.sync()).waiting).toBeNull();
  });

  it('aborts a waiting sync without starting it', async () => {
    const store = await rigStore(tempStore());
    store.faults(FOREVER);
    await store.start();
    const waiting = await store.start({ force: true });
    expect(() => store.rig.service.suspend(waiting)).toThrow(/still waiting/);
    store.rig.service.cancel(waiting);
    expect(mmsyncNames((await store.rig.finished(waiting)).events)).toEqual(['MS_SYNC_PENDING', 'SYNCABORTED']);
    expect(() => store.rig.service.cancel(waiting)).toThrow(/has ended already/);
  });

  it('replaces the current sync with cancelCurrent', async () => {
    const store = await rigStore(tempStore(albumFiles(1, 1)));
    store.faults(FOREVER);
    const first = await store.start();
    const second = await store.start({ cancelCurrent: true });
    expect((await store.rig.finished(first)).abort).toMatchObject({ error: 'USERCANCEL', cause: 'superseded' });
    store.faults({});
    expect((await store.rig.finished(second)).counts.indexed).toBe(1);
  });
});

describe('suspend', () => {
  it('leaves the store alone until it is resumed', async () => {
    const root = tempStore(albumFiles(1, 60));
    const { env, reads } = sabotage();
    const server = await startServer({ args: [root], settings: { autoSync: false }, env });
    const socket = await server.collect();
    await server.api.put('/api/stores/stick/faults', { latencyMs: 100 });
    const operation = await server.api.sync('stick');
    await socket.waitFor('SYNCSCOPE_PROGRESS', ({ data }) => data.pass === 2 && data.done > 0);
    await server.api.post(`/api/operations/${operation}/suspend`);
    await socket.waitFor('SYNCSCOPE_SUSPENDED');
    await server.api.put('/api/stores/stick/faults', {});
    await sleep(300);
    // Without its latency it would have finished by now. One read may have been under way.
    const before = reads(root);
    await sleep(300);
    expect(reads(root)).toEqual(before);
    expect(before.size).toBeLessThan(60);
    await server.api.post(`/api/operations/${operation}/resume`);
    expect(await server.api.finished(operation)).toMatchObject({ state: 'complete', suspensions: [{}] });
    expect(reads(root).size).toBe(60);
  });

  it('does not count against fileTimeoutMs, and can be cancelled', async () => {
    const store = await rigStore(tempStore(albumFiles(1, 2)), { fileTimeoutMs: 1500 });
    const { rig } = store;
    await store.sync({ passes: ['files'] });
    store.faults({ latencyMs: 1000 });
    const operation = await store.start({ passes: ['metadata'] });
    await rig.waitFor('SYNCSCOPE_PROGRESS', ({ data }) => data.pass === 2);
    rig.service.suspend(operation);
    await sleep(1700);
    store.faults({});
    rig.service.resume(operation);
    expect((await rig.finished(operation)).counts).toMatchObject({ found: 2, indexed: 2 });

    store.faults(FOREVER);
    const next = await store.start();
    rig.service.suspend(next);
    await rig.waitFor('SYNCSCOPE_SUSPENDED', ({ run }) => run === next);
    rig.service.cancel(next);
    expect((await rig.finished(next)).abort?.cause).toBe('cancelled');
  });
});

describe('priority', () => {
  it('interrupts a read that does not return, latest request first', async () => {
    const root = tempStore(albumFiles(4, 2));
    const store = await rigStore(root);
    const { rig } = store;
    store.faults(FOREVER);
    const operation = await store.start();
    for (const path of ['/Album 3/', '/Album 4/']) {
      await rig.service.prioritize(operation, path);
      await rig.waitFor('MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED', ({ detail }) => detail?.path === path);
    }
    store.faults({});
    const run = await rig.finished(operation);
    const ends = run.ofType('MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE');
    expect(ends.map(({ detail, data }) => `${detail?.path}${data.pass}`)).toEqual(
      [4, 3].flatMap((album) => [1, 2, 4].map((pass) => `/Album ${album}/${pass}`)),
    );
    expect(run.firstPlayable?.path).toBe('/Album 4/Track 1.mp3');
    expect(run.counts).toMatchObject({ found: 8, indexed: 8, added: 8, folders: 5 });
    expect(store.content()).toEqual(await freshContent(root));
  });

  it('takes requests that have waited latest first, each to its end', async () => {
    const store = await rigStore(tempStore(albumFiles(3, 1)));
    const { service } = store.rig;
    store.faults(FOREVER);
    const operation = await store.start({ passes: ['files'] });
    service.suspend(operation);
    for (const album of [3, 1, 2, 3]) await service.prioritize(operation, `/Album ${album}`);
    store.faults({});
    service.resume(operation);
    const { events } = await store.rig.finished(operation);
    expect(events.filter(({ type }) => type.includes('PRIORITY')).map(({ detail }) => detail)).toMatchObject(
      [3, 3, 2, 2, 1, 1].map((album) => ({ path: `/Album ${album}/` })),
    );
  });

  it('resolves a playlist again once the walk has found its files', async () => {
    const store = await rigStore(
      tempStore({ 'Lists/a.m3u': '../Music/a.mp3', 'Lists/bad.mp3': '', 'Music/a.mp3': track }),
    );
    store.faults({ latencyMs: 200 });
    const operation = await store.start();
    await store.rig.service.prioritize(operation, '/Lists');
    const run = await store.rig.finished(operation);
    expect(store.playlist('a.m3u')).toEqual(['/Music/a.mp3']);
    expect(run.counts).toMatchObject({ found: 3, indexed: 2, failed: 1, unresolved: 0 });
  });

  it('is refused for a file, a missing folder, or one outside the sync', async () => {
    const store = await rigStore(tempStore(albumFiles(2, 1)));
    store.faults(FOREVER);
    const operation = await store.start({ path: '/Album 1' });
    const ask = (path: string) => store.rig.service.prioritize(operation, path);
    await expect(ask('/Album 1/Track 1.mp3')).rejects.toThrow(/is a file/);
    await expect(ask('/Album 9')).rejects.toThrow(/there is no "Album 9"/);
    await expect(ask('/Album 2')).rejects.toThrow(/not part of this sync/);
  });
});

describe('a directed sync', () => {
  const files = { 'A/a.mp3': track, 'A/a.m3u': 'a.mp3', 'A/Sub/s.mp3': track, 'A/b.mp3': track, 'B/b.mp3': track };

  it.each([
    [{ path: '/A' }, ['/A/a.mp3', '/A/b.mp3', '/A/Sub/s.mp3'], 1],
    [{ path: '/A/', recursive: false }, ['/A/a.mp3', '/A/b.mp3'], 1],
    [{ path: '/A/Sub/../b.mp3' }, ['/A/b.mp3'], 0],
    [{ path: '/A/a.m3u' }, [], 1],
    [{ recursive: false }, [], 0],
  ])('takes only %j', async (request, paths, playlists) => {
    const root = tempStore(files);
    const store = await rigStore(root);
    expect((await store.sync(request)).counts.indexed).toBe(paths.length + playlists);
    expect(store.paths('accurate')).toEqual(paths);
    expect(store.value('SELECT count(*) FROM playlists WHERE accurate')).toBe(playlists);
    await store.sync();
    expect(store.content()).toEqual(await freshContent(root));
  });

  it('trims nothing outside its path', async () => {
    const root = tempStore(files);
    const store = await rigStore(root);
    await store.sync();
    for (const path of ['A/a.mp3', 'A/Sub/s.mp3', 'B']) rmSync(join(root, path), { recursive: true });
    await store.sync({ path: '/A/b.mp3' });
    expect(store.paths()).toHaveLength(4);
    await store.sync({ path: join(root, 'A'), recursive: false });
    expect(store.paths()).toEqual(['/A/b.mp3', '/A/Sub/s.mp3', '/B/b.mp3']);
    expect(store.playlist('a.m3u')).toEqual([null]);
  });

  it.each(['/..', '../stick', '/A/../../x', '/out', '/out/a.mp3', '/etc/passwd'])('refuses %s', async (path) => {
    const root = tempStore(files);
    symlinkSync(tempDir(), join(root, 'out'));
    const store = await rigStore(root);
    await expect(store.start({ path })).rejects.toMatchObject({ code: 'bad-path' });
  });
});

describe('chosen passes', () => {
  it('run alone, and together give a whole sync', async () => {
    const root = tempStore({ 'a.mp3': track, 'a.m3u': 'a.mp3' });
    const store = await rigStore(root);
    const passesOf = async (passes: number) =>
      mmsyncNames((await store.sync({ passes })).events).filter((name) => name.includes('PASSCOMPLETE'));
    expect(await passesOf(6)).toEqual(['MS_2PASSCOMPLETE', 'MS_3PASSCOMPLETE']);
    expect(await passesOf(1)).toEqual(['MS_1PASSCOMPLETE']);
    expect(store.content()).toMatchObject({ store: [{ syncflags: 1 }], files: [{ accurate: 0 }], entries: [] });
    expect(await passesOf(4)).toEqual(['MS_3PASSCOMPLETE']);
    expect(await passesOf(2)).toEqual(['MS_2PASSCOMPLETE']);
    expect(store.content()).toEqual(await freshContent(root));
  });

  it('resolve an unchanged playlist again when its files have changed', async () => {
    const root = tempStore({ 'a.m3u': 'Late/a.mp3' });
    const store = await rigStore(root);
    await store.sync();
    writeFiles(root, { 'Late/a.mp3': track });
    await store.sync({ passes: ['files'] });
    await store.sync({ passes: ['playlists'] });
    expect(store.playlist('a.m3u')).toEqual(['/Late/a.mp3']);
  });
});
