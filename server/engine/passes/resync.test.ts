// What a sync says of rows that an earlier one wrote.
import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '@/server/demo/media';
import { Database } from '@/server/sqlite/driver';
import { EngineRig, albumFiles, freshContent, rigStore, tempStore, writeFiles, type Outcome } from '@/server/testing';
import type { SettingsChanges } from '@/server/testing/engine-rig';

const track = makeTrack('mp3', { title: 'Song' });
const cutOff = makeTrack('wma', { title: 'Kept' }).subarray(0, -500);
const kindsOf = ({ findings }: Outcome) => findings.map(({ kind }) => kind);
const announced = ({ events }: Outcome) =>
  events.flatMap((event) => (/FIRST/.test(event.type) && 'path' in event.detail! ? event.detail.path : []));

describe('the first playable file', () => {
  it('is not one that is empty, erased or cut off, new or known', async () => {
    const store = await rigStore(
      tempStore({ '1.mp3': '', '2.mp3': Buffer.alloc(2000, 0xff), 'A/3.wma': cutOff, 'A/4.mp3': track }),
    );
    // The second sync finds the rows unread, and the third finds them read.
    for (const passes of [1, 7, 7]) expect(announced(await store.sync({ passes }))).toEqual(['/A/4.mp3']);
    expect(store.content()).toMatchObject({
      files: [{}, {}, { accurate: 0, problem: expect.stringMatching(/cut off/i) }, { accurate: 1 }],
      audio: [{ title: 'Kept' }, { title: 'Song' }],
    });
  });

  it('is not a known one that has since been damaged', async () => {
    const root = tempStore({ '1.mp3': track, '2.mp3': track });
    const store = await rigStore(root);
    await store.sync();
    writeFiles(root, { '1.mp3': Buffer.alloc(2000) });
    expect(announced(await store.sync())).toEqual(['/2.mp3']);
  });

  it('of a huge folder comes before its other files have rows, and each is counted once', async () => {
    const files = Object.fromEntries(Array.from({ length: 2500 }, (_, index) => [`${index}.mp3`, track]));
    const store = await rigStore(tempStore(files));
    const run = await store.sync({ passes: ['files'] });
    const first = run.ofType('MMSYNC_EVENT_MS_SYNCFIRSTFID')[0]!;
    const [preview, rest] = run.ofType('SYNCSCOPE_CHANGES');
    expect(preview!.data.paths.length).toBeLessThan(100);
    expect(first.seq).toBeLessThan(rest!.seq);
    expect(run.counts).toMatchObject({ found: 2500, added: 2500 });
    expect(store.rows('SELECT count(*) AS files, filecount FROM files, folders')).toEqual([
      { files: 2500, filecount: 2500 },
    ]);

    const again = await store.sync({ passes: ['files'] });
    expect(announced(again)).toEqual(announced(run));
    expect(again.counts).toMatchObject({ found: 2500, added: 0, changed: 0 });
  });
});

it('names what changed, inside removed folders too, and tells one set of files from another', async () => {
  const root = tempStore({ 'a.mp3': track, 'b.mp3': track, 'Old/c.mp3': track, 'Old/Deep/d.m3u': '' });
  const store = await rigStore(root);
  const [first, unchanged] = [await store.sync(), await store.sync()];
  expect(unchanged).toMatchObject({ fileSet: first.fileSet, verdict: 'clean' });
  expect(unchanged.ofType('SYNCSCOPE_CHANGES')).toEqual([]);

  writeFiles(root, { 'a.mp3': makeTrack('mp3', { title: 'A longer title' }) });
  expect((await store.sync()).fileSet).not.toBe(first.fileSet);

  rmSync(join(root, 'Old'), { recursive: true });
  writeFiles(root, { 'a.mp3': track, 'e.mp3': track });
  const run = await store.sync();
  const changes = run
    .ofType('SYNCSCOPE_CHANGES')
    .flatMap(({ data }) => data.paths.map((path) => `${data.change} ${path}`));
  expect(changes.sort()).toEqual(['added /e.mp3', 'changed /a.mp3', 'removed /Old/Deep/d.m3u', 'removed /Old/c.mp3']);
  expect(run.ofType('MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE')).toMatchObject([
    { data: { num_files: 0, num_folders: 1 }, detail: { removed: 2 } },
  ]);
  const updated = (key: 'changed' | 'removed') =>
    run.ofType('MMSYNC_EVENT_MS_UPDATE').reduce((sum, { detail }) => sum + (detail?.[key] ?? 0), 0);
  expect([updated('changed'), updated('removed')]).toEqual([1, 2]);
});

it('reports damaged files and unresolved lines in each run that covers them', async () => {
  const store = await rigStore(tempStore({ 'Bad/1.mp3': '', 'Bad/a.m3u': 'gone.mp3', 'Good/1.mp3': track }));
  await store.sync();
  for (const request of [{}, { path: '/Bad' }, { passes: 1 }, { passes: 2 }, { passes: 4 }]) {
    const run = await store.sync(request);
    expect(kindsOf(run)).toEqual(['files-failed', 'playlist-unresolved']);
    expect(run.counts).toMatchObject({ failed: 1, unresolved: 1 });
  }
  expect(kindsOf(await store.sync({ path: '/Bad/a.m3u' }))).toEqual(['playlist-unresolved']);
  expect(kindsOf(await store.sync({ path: '/Good' }))).toEqual([]);
});

it.each<[NonNullable<SettingsChanges['limits']>, string]>([
  [{ maxFiles: 3 }, '/'],
  [{ maxFiles: 3 }, '/Album 1'],
  [{ maxFolders: 2 }, '/'],
  [{ maxPlaylistEntries: 1 }, '/'],
  [{ maxDatabaseMb: 0.01 }, '/'],
])('reports the lowered limit %j in a sync of %s, and keeps the rows', async (limits, path) => {
  const root = tempStore({ ...albumFiles(2, 2), 'a.m3u': 'Album 1/Track 1.mp3\nAlbum 1/Track 2.mp3' });
  const before = await rigStore(root);
  await before.sync();
  await before.rig.close();
  const fids = before.fids();
  const after = await new EngineRig({ limits }, { dataDir: before.rig.service.dataDir }).store(root);
  for (const run of [await after.sync({ path }), await after.sync({ path })]) {
    expect(run.findings).toMatchObject([{ kind: 'limit-reached', setting: `limits.${Object.keys(limits)[0]}` }]);
  }
  expect(after.fids()).toEqual(fids);
});

it('reports what a limit left out also in a run that lists nothing', async () => {
  const store = await rigStore(tempStore(albumFiles(1, 2)), { limits: { maxFolderMediaItems: 1 } });
  await store.sync();
  expect((await store.sync({ passes: ['metadata'] })).findings).toMatchObject([
    { kind: 'limit-reached', path: '/Album 1/Track 2.mp3', setting: 'limits.maxFolderMediaItems' },
  ]);
});

it('sets syncflags after a directed sync only if nothing is left to do elsewhere', async () => {
  const store = await rigStore(tempStore(albumFiles(2, 1)));
  const flagsAfter = async (request: object) => {
    await store.sync(request);
    return store.value('SELECT syncflags FROM mediastore_metadata');
  };
  expect(await flagsAfter({ path: '/Album 1' })).toBe(0);
  expect(await flagsAfter({ passes: 1 })).toBe(1);
  expect(await flagsAfter({ path: '/Album 1' })).toBe(5);
  expect(await flagsAfter({ path: '/Album 2' })).toBe(7);
});

it('stamps a row whose time alone is corrected, and the rows of a rebuilt database', async () => {
  const root = tempStore({ 'a.mp3': track });
  const store = await rigStore(root);
  const lastSync = () => store.value('SELECT last_sync FROM files');
  utimesSync(join(root, 'a.mp3'), 0, 1_700_000_000.5);
  await store.sync();
  utimesSync(join(root, 'a.mp3'), 0, 1_700_000_002);
  const run = await store.sync();
  expect(run.counts.changed).toBe(0);
  expect(run.ofType('MMSYNC_EVENT_MS_UPDATE')).toMatchObject([{ data: { timestamp: lastSync() } }]);

  writeFiles('/', { [store.database]: 'overwritten '.repeat(1000) });
  expect((await store.sync()).ofType('MMSYNC_EVENT_DB_RESET')).toMatchObject([{ data: { timestamp: lastSync() } }]);
});

it('can be cancelled in the middle of a reset, and the next sync takes up what is left', async () => {
  const root = tempStore(albumFiles(2, 2));
  const store = await rigStore(root);
  await store.sync();
  // Deleting these takes far longer than a cancel does.
  new Database(store.database)
    .exec(
      `WITH RECURSIVE rows (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM rows WHERE n < 60000)
       INSERT INTO files (folderid, filename, ftype, size, date_added, date_modified, last_sync, match_key)
       SELECT 1, n, 1, 0, 0, 0, 0, n FROM rows`,
    )
    .close();
  const cancelled = store.rig.at('MMSYNC_EVENT_MS_SYNC_STARTED', ({ run }) => store.rig.service.cancel(run!));
  const run = await store.rig.finished(await store.rig.service.reset(store.id));
  await cancelled;
  expect(run.abort?.error).toBe('USERCANCEL');
  expect(run.ofType('MMSYNC_EVENT_DB_RESET')).toEqual([]);
  expect(store.paths('accurate')).toHaveLength(4);
  await store.sync();
  expect(store.content()).toEqual(await freshContent(root));
});
