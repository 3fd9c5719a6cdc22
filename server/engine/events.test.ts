// Each of mm-sync's 24 events, caused by a real action, with the rows that it promises read as it is received.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { MMSYNC_TYPES } from '@/lib/events/catalogue';
import type { JournalEvent } from '@/lib/events/types';
import { makePhoto, makeTrack, makeVideo } from '../demo/media';
import { EngineRig, StoreReader, albumFiles, rigStore, startServer, tempStore, writeFiles } from '../testing';

const seen = new Set<string>();

/** Checks the envelope and the whole payload. */
function expectEvent(event: JournalEvent | undefined, name: string, code: number, data: object) {
  expect(event).toMatchObject({ type: `MMSYNC_EVENT_${name}`, code });
  expect(event!.data).toEqual(data);
  seen.add(event!.type);
}

const stick = () =>
  tempStore({
    'Album/1.mp3': makeTrack('mp3', { title: 'One', artist: 'Band', album: 'Album', genre: 'Jazz', year: 1999 }),
    'Album/2.flac': makeTrack('flac', { title: 'Two', artist: 'Band' }),
    'Album/Live/3.mp4': makeVideo('mp4', { width: 64, height: 48, seconds: 2, title: 'Three' }),
    'Album/list.m3u': '1.mp3\nmissing.mp3\n2.flac\n1.mp3\nLive/3.mp4\n',
    'a.jpg': makePhoto('jpg', { width: 16, height: 8 }),
  });
const milestone = { operation_id: 1, error: 'NONE' };
const folder = (pass: number, folderid: unknown, more = {}) => {
  return { operation_id: 1, pass, folderid, num_files: 0, num_folders: 0, num_playlists: 0, timestamp: 0, ...more };
};
const operationState = (rig: EngineRig, store: string) =>
  new StoreReader(join(rig.service.dataDir, 'journal.db')).value('SELECT state FROM mediastores WHERE id = ?', store);

describe('a first sync', () => {
  it('starts, completes each pass, and completes', async () => {
    const store = await rigStore(stick());
    const { rig } = store;
    // Slow enough that the next pass has hardly begun when an event is received.
    store.faults({ latencyMs: 30 });
    const flags = () => store.rows('SELECT syncflags, last_sync, mssname, mountpath FROM mediastore_metadata')[0]!;
    const started = rig.at('MMSYNC_EVENT_MS_SYNC_STARTED', (event) => ({
      event,
      state: operationState(rig, store.id),
    }));
    const first = rig.at('MMSYNC_EVENT_MS_1PASSCOMPLETE', (event) => ({ event, ...store.content(), meta: flags() }));
    const second = rig.at('MMSYNC_EVENT_MS_2PASSCOMPLETE', (event) => ({ event, ...store.content(), meta: flags() }));
    const third = rig.at('MMSYNC_EVENT_MS_3PASSCOMPLETE', (event) => ({
      event,
      list: store.playlist('list.m3u'),
      meta: flags(),
    }));
    const done = rig.at('MMSYNC_EVENT_MS_SYNCCOMPLETE', (event) => ({ event, state: operationState(rig, store.id) }));
    const run = await store.sync();

    expectEvent((await started).event, 'MS_SYNC_STARTED', 10, milestone);
    expect((await started).state).toBe('syncing');

    expectEvent((await first).event, 'MS_1PASSCOMPLETE', 1, milestone);
    expect(await first).toMatchObject({
      folders: [{ basepath: '/' }, { basepath: '/Album/', filecount: 2, foldercount: 1, playlistcount: 1 }, {}],
      files: [{ ftype: 1 }, { ftype: 1 }, { ftype: 2 }, { path: '/a.jpg', ftype: 4 }],
      playlists: [{ path: '/Album/list.m3u' }],
      meta: { mssname: 'syncscope', mountpath: rig.service.store(store.id).mountpath },
    });
    expect(Number((await first).meta.syncflags) & 1).toBe(1);
    expect((await first).meta.last_sync).toBeGreaterThan(run.openedAt);

    expectEvent((await second).event, 'MS_2PASSCOMPLETE', 11, milestone);
    expect(await second).toMatchObject({
      files: Array(4).fill({ accurate: 1 }),
      audio: [{ title: 'One', artist: 'Band', album: 'Album', genre: 'Jazz', year: 1999 }, { album: null }],
      video: [{ title: 'Three', width: 64, height: 48, duration: 2000 }],
      photo: [{ width: 16, height: 8 }],
    });
    expect(Number((await second).meta.syncflags) & 3).toBe(3);

    expectEvent((await third).event, 'MS_3PASSCOMPLETE', 12, milestone);
    expect(await third).toMatchObject({
      list: ['/Album/1.mp3', null, '/Album/2.flac', '/Album/1.mp3', '/Album/Live/3.mp4'],
      meta: { syncflags: 7 },
    });

    expectEvent((await done).event, 'MS_SYNCCOMPLETE', 2, milestone);
    expect((await done).state).toBe('idle');
    expect(run.counts).toMatchObject({ found: 5, indexed: 5, added: 5, folders: 3, unresolved: 1 });
  });

  it('announces the first playable file, which a photo is not', async () => {
    const store = await rigStore(stick());
    const heard = store.rig.at('MMSYNC_EVENT_MS_SYNCFIRSTFID', (event) => ({
      event,
      row: store.rows('SELECT filename, last_sync FROM files WHERE fid = ?', event.data.fid)[0]!,
    }));
    const run = await store.sync();
    const { event, row } = await heard;
    expectEvent(event, 'MS_SYNCFIRSTFID', 6, { operation_id: 1, fid: 2, timestamp: row.last_sync });
    expect(row.filename).toBe('1.mp3');
    expect(event.seq).toBeLessThan(run.ofType('MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE')[1]!.seq);
  });

  it('reports each folder in each pass that has work for it', async () => {
    const store = await rigStore(stick());
    const inAlbum =
      (pass: number) =>
      (event: JournalEvent<'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED'> | { data: { pass: number; folderid: number } }) =>
        event.data.pass === pass && event.data.folderid === 2;
    const album = (event: JournalEvent) => ({ event, row: store.rows('SELECT * FROM folders WHERE folderid = 2')[0]! });
    const { rig } = store;
    const started = rig.at('MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED', album, inAlbum(1));
    const listed = rig.at('MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE', album, inAlbum(1));
    const read = rig.at('MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE', album, inAlbum(2));
    const resolved = rig.at('MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE', album, inAlbum(4));
    const below = rig.at(
      'MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE',
      (event) => ({ event, paths: store.paths() }),
      inAlbum(1),
    );
    const run = await store.sync();

    expectEvent((await started).event, 'MS_SYNC_FOLDER_STARTED', 14, folder(1, 2));
    expect((await started).row).toMatchObject({ parentid: 1, foldername: 'Album', basepath: '/Album/' });
    expectEvent(
      (await listed).event,
      'MS_SYNC_FOLDER_COMPLETE',
      15,
      folder(1, 2, { num_files: 2, num_folders: 1, num_playlists: 1 }),
    );
    expect((await listed).row).toMatchObject({ filecount: 2, foldercount: 1, playlistcount: 1 });
    expectEvent(
      (await read).event,
      'MS_SYNC_FOLDER_COMPLETE',
      15,
      folder(2, 2, { num_files: 2, timestamp: (await read).row.last_sync }),
    );
    expectEvent((await resolved).event, 'MS_SYNC_FOLDER_COMPLETE', 15, folder(4, 2, { num_playlists: 1 }));
    expect((await resolved).row.synced).toBe(7);
    expectEvent((await below).event, 'MS_SYNC_FOLDER_CONTENTS_COMPLETE', 18, folder(1, 2, { num_folders: 1 }));
    expect((await below).paths).toContain('/Album/Live/3.mp4');

    const playlistFolders = run.ofType('MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED').filter(({ data }) => data.pass === 4);
    expect(playlistFolders.map(({ detail }) => detail?.path)).toEqual(['/', '/Album/']);
  });

  it('says what each pass wrote', async () => {
    const store = await rigStore(stick());
    const heard = store.rig.at('MMSYNC_EVENT_MS_UPDATE', (event) => ({
      event,
      stamped: store.value('SELECT count(*) FROM files WHERE last_sync = ?', event.data.timestamp),
    }));
    const updates = (await store.sync()).ofType('MMSYNC_EVENT_MS_UPDATE');
    expect((await heard).stamped).toBeGreaterThanOrEqual((await heard).event.data.added_filecount);
    const last = (flags: number) => updates.findLast(({ data }) => data.flags === flags)!;
    const sum = (flags: number, key: keyof (typeof updates)[0]['data']) =>
      updates.reduce((total, { data }) => total + (data.flags === flags ? data[key] : 0), 0);
    expect(last(1).data).toMatchObject({ pass_added_filecount: 4, pass_added_foldercount: 3, pass_playlist_count: 1 });
    expect([sum(1, 'added_filecount'), sum(1, 'added_foldercount'), sum(1, 'playlist_count')]).toEqual([4, 3, 1]);
    expect([sum(2, 'added_filecount'), sum(4, 'playlist_count'), sum(4, 'playlist_item_count')]).toEqual([4, 1, 5]);

    const forced = store.rig.at('MMSYNC_EVENT_MS_UPDATE', (event) => ({ event, unread: store.paths('NOT accurate') }));
    store.faults({ latencyMs: 600_000 });
    const operation = await store.start({ force: true });
    const { event, unread } = await forced;
    store.rig.service.cancel(operation);
    expectEvent(event, 'MS_UPDATE', 3, {
      ...Object.fromEntries(Object.keys(last(1).data).map((key) => [key, 0])),
      operation_id: 2,
      timestamp: store.value('SELECT DISTINCT last_sync FROM files'),
    });
    expect(unread).toHaveLength(4);
  });

  it('sends at most ten updates in any second', async () => {
    const store = await rigStore(tempStore(albumFiles(30, 4)));
    store.faults({ latencyMs: 10 });
    const times = (await store.sync()).ofType('MMSYNC_EVENT_MS_UPDATE').map(({ time }) => time);
    expect(times.length).toBeGreaterThan(5);
    expect(times.filter((time, index) => (times[index + 10] ?? Infinity) - time < 1000)).toEqual([]);
  });

  it('reports playlist entries in batches', async () => {
    const store = await rigStore(stick(), { playlistEntriesPerEvent: 2 });
    const heard = store.rig.at('MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE', (event) => ({
      event,
      text: store.value('SELECT unresolved_entry_text FROM playlist_entries WHERE oid = ?', event.data.oid),
    }));
    const run = await store.sync();
    const { event, text } = await heard;
    expectEvent(event, 'PLAYLIST_ENTRIES_UPDATE', 23, {
      operation_id: 1,
      plid: 1,
      oid: 2,
      num_updated: 2,
      num_total: 5,
    });
    expect(text).toBe('missing.mp3');
    expect(run.ofType('MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE').map(({ data }) => data.num_updated)).toEqual([2, 4]);
  });
});

describe('a later sync', () => {
  it('announces a known file at once, trims, and only then announces a new one', async () => {
    const root = stick();
    const store = await rigStore(root);
    await store.sync();
    for (const path of ['Album/1.mp3', 'Album/Live', 'Album/list.m3u']) rmSync(join(root, path), { recursive: true });
    writeFiles(root, { 'new.mp3': makeTrack('mp3', {}) });
    const { rig } = store;
    const known = rig.at('MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID', (event) => ({ event, fids: store.fids() }));
    const trim = rig.at(
      'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE',
      (event) => ({ event, ...store.content() }),
      ({ data }) => data.folderid === 2,
    );
    const fresh = rig.at('MMSYNC_EVENT_MS_SYNCFIRSTFID', (event) => ({ event, fids: store.fids() }));
    const run = await store.sync();

    const timestamp = store.value("SELECT last_sync FROM files WHERE filename = 'new.mp3'");
    expectEvent((await known).event, 'MS_SYNC_FIRST_EXISTING_FID', 19, { operation_id: 2, fid: 3, timestamp });
    expect((await known).fids['/Album/2.flac']).toBe(3);
    expectEvent(
      (await trim).event,
      'MS_SYNC_FOLDER_TRIM_COMPLETE',
      21,
      folder(1, 2, { operation_id: 2, num_files: 1, num_folders: 1, num_playlists: 1, timestamp }),
    );
    expect(await trim).toMatchObject({ folders: [{}, {}], files: [{}, {}, {}], video: [], playlists: [], entries: [] });
    expectEvent((await fresh).event, 'MS_SYNCFIRSTFID', 6, { operation_id: 2, fid: 5, timestamp });
    expect((await fresh).fids).toEqual({ '/a.jpg': 1, '/Album/2.flac': 3, '/new.mp3': 5 });
    expect((await fresh).event.seq).toBeGreaterThan((await trim).event.seq);
    expect(run.counts).toMatchObject({ added: 1, removed: 3 });
    expect(store.content().names).toEqual([[null, 'Band'], [null], [null]]);
  });

  it('clears the database on a reset, and reuses no id', async () => {
    const store = await rigStore(stick());
    await store.sync();
    store.faults({ latencyMs: 600_000 });
    const heard = store.rig.at('MMSYNC_EVENT_DB_RESET', (event) => ({ event, ...store.content() }));
    const operation = await store.rig.service.reset(store.id);
    expect(await heard).toMatchObject({
      store: [{ syncflags: 0 }],
      files: [],
      audio: [],
      playlists: [],
      entries: [],
      names: [[null], [null], [null]],
    });
    store.faults({});
    await store.rig.finished(operation);
    const timestamp = store.value('SELECT DISTINCT last_sync FROM files');
    expectEvent((await heard).event, 'DB_RESET', 22, { operation_id: 2, timestamp });
    expect(Object.values(store.fids())).toEqual([5, 6, 7, 8]);
  });
});

describe('commands and faults', () => {
  it('queues a sync when every thread is busy, and aborts on cancel', async () => {
    const rig = new EngineRig({ maxThreads: 1 });
    const [slow, next] = [await rig.store(stick()), await rig.store(stick())];
    slow.faults({ latencyMs: 600_000 });
    await slow.start();
    const pending = rig.at('MMSYNC_EVENT_MS_SYNC_PENDING', (event) => ({ event, state: operationState(rig, next.id) }));
    await next.start();
    expectEvent((await pending).event, 'MS_SYNC_PENDING', 13, { operation_id: 2, error: 'NONE' });
    expect((await pending).state).toBe('pending');

    await rig.waitFor('MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED');
    rig.service.cancel(1);
    expectEvent((await rig.finished(1)).events.at(-1), 'SYNCABORTED', 8, { operation_id: 1, error: 'USERCANCEL' });
    expect((await rig.finished(2)).state).toBe('complete');
  });

  it('reports an unreadable folder by its id', async () => {
    const store = await rigStore(stick());
    store.faults({ unreadable: ['/Album/Live'] });
    const heard = store.rig.at('MMSYNC_EVENT_SYNC_ERROR', (event) => ({ event, id: store.folderId('/Album/Live/') }));
    expect((await store.sync()).state).toBe('complete');
    expectEvent((await heard).event, 'SYNC_ERROR', 7, { operation_id: 1, type: 'READ', param: (await heard).id });
  });

  it('takes a priority folder through every pass', async () => {
    const store = await rigStore(
      tempStore({ ...albumFiles(20, 1), 'Z/Last/a.mp3': makeTrack('mp3', { title: 'Last' }), 'Z/Last/a.m3u': 'a.mp3' }),
    );
    const { rig } = store;
    store.faults({ latencyMs: 100 });
    const started = rig.at('MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED', (event) => ({
      event,
      id: store.folderId('/Z/Last/'),
    }));
    const complete = rig.at(
      'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE',
      () => ({ ...store.content(), list: store.playlist('a.m3u') }),
      ({ data }) => data.pass === 4,
    );
    await rig.service.prioritize(await store.start(), '/Z/Last');
    expect(await complete).toMatchObject({ audio: [{ title: 'Last' }], list: ['/Z/Last/a.mp3'] });
    store.faults({});
    const ends = (await rig.finished(1)).ofType('MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE');

    const { event, id } = await started;
    expectEvent(event, 'MS_SYNC_PRIORITY_FOLDER_STARTED', 16, folder(1, id));
    expectEvent(ends[0], 'MS_SYNC_PRIORITY_FOLDER_COMPLETE', 17, folder(1, id, { num_files: 1, num_playlists: 1 }));
    expectEvent(ends[1], 'MS_SYNC_PRIORITY_FOLDER_COMPLETE', 17, folder(2, id, { num_files: 1 }));
    expectEvent(ends[2], 'MS_SYNC_PRIORITY_FOLDER_COMPLETE', 17, folder(4, id, { num_playlists: 1 }));
  });

  it('skips the sync of a new store when autoSync is off', async () => {
    const rig = new EngineRig({ autoSync: false });
    const heard = rig.at('MMSYNC_EVENT_SYNC_SKIPPED', (event) => ({ event, state: operationState(rig, 'stick') }));
    expect(await rig.service.attach(stick(), {})).toMatchObject({ syncSkipped: true, runs: [] });
    expectEvent((await heard).event, 'SYNC_SKIPPED', 9, {});
    expect(await heard).toMatchObject({ event: { store: 'stick' }, state: 'idle' });
  });

  it('shuts down: running and waiting syncs abort, and no new one starts', async () => {
    const rig = new EngineRig({ maxThreads: 1 });
    const [slow, next] = [await rig.store(stick()), await rig.store(stick())];
    slow.faults({ latencyMs: 600_000 });
    await slow.start();
    await next.start();
    await rig.waitFor('MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED');
    await rig.service.shutdown();
    const ending = rig.events.filter(({ type }) => /SHUTDOWN|ABORTED/.test(type));
    expectEvent(ending[0], 'SHUTDOWN', 4, {});
    expect(ending.slice(1, 3)).toMatchObject([2, 1].map((id) => ({ data: { operation_id: id, error: 'USERCANCEL' } })));
    expectEvent(ending[3], 'SHUTDOWN_COMPLETED', 5, {});
    expect([ending[0]!.store, ending[3]!.store]).toEqual([null, null]);
    await expect(next.start()).rejects.toThrow(/shut down/);
  });

  it('answers the pull call with no event, or with the room that it needs', async () => {
    const { api } = await startServer({ args: [stick()] });
    await api.idle();
    const events = await api.events();
    const sizes = events.map((event) => Buffer.byteLength(JSON.stringify(event)));
    expectEvent(await api.get(`/api/events/next?after=${events.length}`), 'NONE', 0, {});
    expectEvent(await api.get('/api/events/next?after=0&maxBytes=10'), 'BUFFER_TOO_SMALL', 20, {
      first_event: sizes[0],
      all_events: sizes.reduce((sum, size) => sum + size),
    });
    expect(await api.events()).toEqual(events);
  });
});

afterAll(() => {
  // Only a whole run of this file can tell.
  if (seen.size > MMSYNC_TYPES.length / 2) expect([...seen].sort()).toEqual([...MMSYNC_TYPES].sort());
});
