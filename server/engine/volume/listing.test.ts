import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { NO_FAULTS } from '@/lib/events/faults';
import { makeTrack } from '../../demo/media';
import { withProfile } from '../../profile/profile';
import { DEFAULT_SETTINGS, type Settings } from '../../settings/settings';
import { rigStore, tempStore, type Files } from '../../testing';
import { FileSystem } from './file-system';
import { Lister } from './listing';
import { SkipRules } from './skip-rules';

const blank = (names: string[]): Files => Object.fromEntries(names.map((name) => [name, 'data']));

function profile(elements: string): Settings {
  const text = `<Configuration><Database><Synchronization>${elements}</Synchronization></Database></Configuration>`;
  return withProfile(DEFAULT_SETTINGS, { name: 'unit.conf', text });
}

async function listRoot(mountpath: string, settings = DEFAULT_SETTINGS, mayPreview = false) {
  const fs = new FileSystem({ mountpath, faults: NO_FAULTS, settings }, () => undefined);
  const listing = new Lister(fs, await SkipRules.load(settings), settings).list('/', null, mayPreview);
  return {
    ...listing,
    kept: [...listing.items.map(({ raw }) => raw), ...listing.folders],
    why: Object.fromEntries(
      listing.leftOut.map(({ raw, kind, setting }) => [raw, setting ? `${kind} ${setting}` : kind]),
    ),
  };
}

it("skips phones' and file servers' leftovers in any letter case, and keeps names that are only like them", async () => {
  const junk = [
    '.TRASH/',
    '.trashed-17-a.mp3',
    '.Pending-17-b.mp3',
    '.Thumbnails/',
    '.appledouble/',
    '@EADIR/',
    '#Recycle/',
  ];
  const real = ['pending-1.mp3', 'trashed-1.mp3', '#recycled/', '.Trashy/', 'thumbnails/'];
  const { kept, why } = await listRoot(tempStore(blank([...junk, ...real])));
  expect(kept).toEqual(real.map((name) => name.replace('/', '')));
  expect(Object.values(why)).toEqual(junk.map(() => 'junk'));
});

it('does not take every reparse point for a link', async () => {
  const root = tempStore(blank(['Mounted/', 'cloud.mp3']));
  symlinkSync('Mounted', join(root, 'link'));
  // This is how Windows lists all three.
  const { Dirent } = await import('node:fs');
  for (const type of ['isFile', 'isDirectory', 'isSymbolicLink'] as const) {
    vi.spyOn(Dirent.prototype, type).mockReturnValue(type === 'isSymbolicLink');
  }
  const listing = await listRoot(root).finally(() => vi.restoreAllMocks());
  expect(listing).toMatchObject({ kept: ['cloud.mp3', 'Mounted'], why: { link: 'special' } });
});

describe('a profile', () => {
  it('loses what its mask, its extensions and its least size leave out, and only if we would index it', async () => {
    const files = blank(['.a.mp3', '.Album/', '._b.mp3', '.notes.txt', 'c.flac', 'd.txt', 'e.MP3']);
    const settings = profile('<SyncFileMask>^\\.</SyncFileMask><MinFileSize>4</MinFileSize>');
    const { kept, why } = await listRoot(tempStore({ ...files, 'f.mp3': 'abc' }), settings);
    expect(kept).toEqual(['e.MP3']);
    expect(why).toEqual({
      '.a.mp3': 'limit SyncFileMask',
      '.Album': 'limit SyncFileMask',
      '._b.mp3': 'junk',
      '.notes.txt': 'not-media extensions',
      'c.flac': 'limit extensions',
      'd.txt': 'not-media extensions',
      'f.mp3': 'limit MinFileSize',
    });
  });

  it('counts all entries before the mask, and says that a unit may lose others', async () => {
    const settings = profile('<SyncFileMask>^1</SyncFileMask><MaxFolderItems>3</MaxFolderItems>');
    const { kept, why, leftOut } = await listRoot(tempStore(blank(['1.mp3', '2.txt', '3.mp3', '4.mp3'])), settings);
    expect([kept, why['4.mp3']]).toEqual([['3.mp3'], 'limit MaxFolderItems']);
    expect(leftOut.at(-1)?.reason).toMatch(/may differ/);
  });

  it('cannot be hung by its mask', async () => {
    const name = `${'a'.repeat(200)}.mp3`;
    expect(
      (await listRoot(tempStore(blank([name])), profile('<SyncFileMask>^(a|aa)+(a*)*$</SyncFileMask>'))).kept,
    ).toEqual([name]);
  });

  it('gives a type that we cannot read a row, and still fails a damaged file of one that we can', async () => {
    const settings = profile('<extensions><library><extension value="*" ftype="audio"/></library></extensions>');
    const root = tempStore({ 'a.xyz': 'no media', 'b.mp3': 'no media', 'c.xyz': makeTrack('mp3', { title: 'Song' }) });
    const store = await rigStore(root, settings);
    expect((await store.sync()).problems).toMatchObject([{ path: '/b.mp3', kind: 'damaged' }]);
    expect(store.content().audio).toMatchObject([{ path: '/a.xyz', title: null }, { title: 'Song' }]);
  });

  it('refuses a directed sync into a folder that it leaves out', async () => {
    const store = await rigStore(tempStore(blank(['.Album/a.mp3'])), profile('<SyncFileMask>^\\.</SyncFileMask>'));
    await expect(store.start({ path: '/.Album' })).rejects.toThrow(/SyncFileMask/);
  });
});

describe('a huge folder', () => {
  const names = Array.from({ length: 2100 }, (_, i) => `${i}.${i % 2 ? 'mp3' : 'jpg'}`);

  it('is previewed by a few playable files, unless something may bar them', async () => {
    const root = tempStore(blank(names));
    const { isPreview, items } = await listRoot(root, DEFAULT_SETTINGS, true);
    expect([isPreview, items.map(({ kind }) => kind)]).toEqual([true, Array(8).fill('audio')]);
    expect((await listRoot(root)).kept).toEqual(names);
    expect((await listRoot(root, profile('<MaxFolderItems>5</MaxFolderItems>'), true)).isPreview).toBeUndefined();
    symlinkSync('0.jpg', join(root, '.nomedia'));
    expect((await listRoot(root, DEFAULT_SETTINGS, true)).kept).toEqual([]);
  });
});
