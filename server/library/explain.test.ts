import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Explanation, ExplanationsResponse } from '@/lib/api/library';
import { makeTrack } from '../demo/media';
import { withProfile } from '../profile/profile';
import { DEFAULT_SETTINGS } from '../settings/settings';
import { EngineRig, rigStore, tempStore, type RigStore } from '../testing';
import { readLibrary } from './read-library';

const track = makeTrack('mp3', {});
const PAGE = { offset: 0, limit: 20 };
const explain = ({ database }: RigStore, path: string) =>
  readLibrary(database, { list: 'explanation', path, ...PAGE }) as Explanation;
const search = ({ database }: RigStore, q: string) =>
  readLibrary(database, { list: 'explanations', q, ...PAGE }) as ExplanationsResponse;

describe('explain', () => {
  let store: RigStore;

  beforeAll(async () => {
    const root = tempStore({
      'Music/Cafe\u0301.mp3': makeTrack('mp3', { title: 'Søvn', artist: 'Łukasz' }),
      'Music/café broken.mp3': '',
      'Music/café.txt': '',
      'Music/._Café.mp3': '',
      'Music/locked.mp3': track,
      'Music/list.m3u': 'gone.mp3',
      'Music/A/B/deep.mp3': track,
      'Shut/a.mp3': track,
      'Voice/.nomedia': '',
      '.Trashes/a.mp3': track,
    });
    symlinkSync('Music', join(root, 'Link'));
    store = await rigStore(root, { limits: { maxDepth: 2 } });
    store.faults({ unreadable: ['/Shut', '/Music/locked.mp3'] });
    await store.sync();
  });

  it.each<[string, Partial<Explanation>, RegExp]>([
    ['/Music/Cafe\u0301.mp3', { fate: 'indexed' }, /in the library/],
    ['music//CAFÉ.MP3', { fate: 'indexed', path: '/Music/Cafe\u0301.mp3' }, /in the library/],
    ['/Music/Cafe.mp3', { fate: 'absent' }, /no "Cafe.mp3" in \/Music\//],
    ['/Nowhere/a.mp3', { fate: 'absent' }, /no "Nowhere" in \//],
    ['/Music', { fate: 'indexed', path: '/Music/' }, /folder/],
    ['/', { fate: 'indexed' }, /folder/],
    ['/Music/list.m3u', { fate: 'indexed' }, /1 of its lines/],
    ['/Music/café broken.mp3', { fate: 'failed' }, /empty/],
    ['/Music/locked.mp3', { fate: 'failed' }, /permission denied/],
    ['/Shut/a.mp3', { fate: 'failed', at: '/Shut/' }, /permission denied/],
    ['/Music/café.txt', { fate: 'skipped', setting: 'extensions' }, /extension/],
    ['/Music/A/B/deep.mp3', { fate: 'skipped', at: '/Music/A/B/', setting: 'limits.maxDepth' }, /deeper/],
    ['/Voice/Old/a.mp3', { fate: 'skipped', at: '/Voice/' }, /\.nomedia/],
    ['/.Trashes/a.mp3', { fate: 'skipped', at: '/.Trashes/' }, /trash/],
    ['/Link/locked.mp3', { fate: 'skipped', at: '/Link' }, /link/],
  ])('gives the fate of %s', (path, fate, reason) => {
    expect(explain(store, path)).toEqual({ path, ...fate, reason: expect.stringMatching(reason) });
  });

  it('refuses a path that leaves the store', () => {
    expect(() => explain(store, '/Music/../../etc')).toThrow(/leaves the mediastore/);
  });

  it('finds part of a name or a tag in any case and without accents, the missing files first', () => {
    expect(search(store, 'CAFE').matches.map(({ path, fate }) => [path.normalize(), fate])).toEqual([
      ['/Music/café.txt', 'skipped'],
      ['/Music/café broken.mp3', 'failed'],
      ['/Music/Café.mp3', 'indexed'],
      ['/Music/._Café.mp3', 'skipped'],
    ]);
    expect(search(store, 'lukasz sovn')).toMatchObject({ total: 1, matches: [{ title: 'Søvn', artist: 'Łukasz' }] });
  });

  it('names the folders that a search cannot see into', () => {
    const { total, passedOver } = search(store, 'deep');
    expect([total, passedOver.folders.map(({ path }) => path)]).toEqual([0, ['/Music/A/B/', '/Shut/', '/Voice/']]);
  });
});

it('calls a file pending until a sync has reached it and read it', async () => {
  const store = await rigStore(tempStore({ 'A/1.mp3': track, 'B/1.mp3': track }));
  const fates = () => ['/A/1.mp3', '/A/2.mp3', '/B/1.mp3'].map((path) => explain(store, path).fate);
  expect(fates()).toEqual(['pending', 'pending', 'pending']);
  await store.sync({ path: '/A', passes: ['files'] });
  expect(fates()).toEqual(['pending', 'absent', 'pending']);
  await store.sync();
  expect(fates()).toEqual(['indexed', 'absent', 'indexed']);
});

it('calls a file indexed once a directed sync has gone where a lower limit kept the last one out', async () => {
  const root = tempStore({ 'A/B/1.mp3': track });
  const before = await rigStore(root, { limits: { maxDepth: 1 } });
  await before.sync();
  await before.rig.close();
  const after = await new EngineRig({}, { dataDir: before.rig.service.dataDir }).store(root);
  expect(explain(after, '/A/B/1.mp3').fate).toBe('skipped');
  await after.sync({ path: '/A/B' });
  expect(explain(after, '/A/B/1.mp3').fate).toBe('indexed');
});

it("names the profile's element that left a file out", async () => {
  const elements = `<SyncFileMask>^\\.</SyncFileMask><MinFileSize>4</MinFileSize><PLSS><MaxLines>1</MaxLines></PLSS>
    <MaxMediaStoreItemsConfiguration><MaxMediaStoreItems mediastore="/fs/usb*">2</MaxMediaStoreItems></MaxMediaStoreItemsConfiguration>`;
  const text = `<Configuration><Database><Synchronization>${elements}</Synchronization></Database></Configuration>`;
  const files = {
    '.Album/a.mp3': track,
    '0.mp3': 'x',
    '1.mp3': track,
    '2.mp3': track,
    '3.mp3': track,
    '4.flac': track,
  };
  const playlists = { 'case.m3u': '1.MP3', 'long.m3u': '1.mp3\n2.mp3' };
  const store = await rigStore(
    tempStore({ ...files, ...playlists }),
    withProfile(DEFAULT_SETTINGS, { name: 'unit', text }),
  );
  await store.sync();
  expect(Object.keys({ ...files, ...playlists }).map((path) => explain(store, path).setting)).toEqual([
    'SyncFileMask',
    'MinFileSize',
    undefined,
    undefined,
    expect.stringContaining('MaxMediaStoreItems'),
    'extensions',
    'PLSS/Matching',
    'PLSS/MaxLines',
  ]);
});
