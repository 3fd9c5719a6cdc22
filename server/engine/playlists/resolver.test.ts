import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withProfile } from '@/server/profile/profile';
import { DEFAULT_SETTINGS, type Profile } from '@/server/settings/settings';
import { matchKey } from '@/server/text/match-key';
import { memorySource } from '../media/file-window';
import { readPlaylist } from './read-playlist';
import { PlaylistResolver } from './resolver';
import type { StoreIndex } from './types';

const FILES = [
  '/a.mp3',
  '/Music/a.mp3',
  '/Music/A.mp3',
  '/Music/a b.flac',
  '/Music/100%.m4a',
  '/Music/x%20y.mp3',
  '/Music/x y.mp3',
  '/Music/e\u0301te\u0301.ogg',
  '/Music/Жуки.wma',
  '/My Music/a.mp3',
  '/Lists/here.mp3',
  '/Lists/AC\\DC.mp3',
  '/Lists/Live: 1.mp3',
  '/Music/café.mp3',
  '/Music/100% b.mp3',
];

function indexOf(paths: string[]): StoreIndex {
  const files = paths.map((path, index) => ({ fid: index + 1, path }));
  const folders = paths.flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1)));
  return {
    files: (wanted) => files.filter(({ path }) => matchKey(path) === matchKey(wanted)),
    folders: () => [...new Set(folders)],
  };
}

async function resolveList(index: StoreIndex, lines: string[], folder = '/', profile: Profile | null = null) {
  const options = { extension: 'm3u', fallbackEncoding: 'windows-1252', maxEntries: 1000 };
  const playlist = await readPlaylist(memorySource(Buffer.from(lines.join('\n'))), options);
  if (playlist.kind === 'damaged') return { entries: [], omission: null };
  const pace = { due: true, checkpoint: () => Promise.resolve() };
  return new PlaylistResolver(index, { profile }).resolve(playlist, folder, pace);
}

async function songs(paths: string[], lines: string[], folder = '/') {
  const { entries } = await resolveList(indexOf(paths), lines, folder);
  return entries.map(({ fid }) => paths[fid - 1] ?? null);
}

async function resolve(text: string) {
  return (await songs(FILES, [text], '/Lists/'))[0];
}

it.each([
  ['here.mp3', '/Lists/here.mp3'],
  ['.\\here.mp3', '/Lists/here.mp3'],
  ['..\\Music\\a.mp3', '/Music/a.mp3'],
  ['../Music//./x/../a.mp3', '/Music/a.mp3'],
  ['AC\\DC.mp3', '/Lists/AC\\DC.mp3'],
  ['Live: 1.mp3', '/Lists/Live: 1.mp3'],
  ['file:../Music/a.mp3', '/Music/a.mp3'],
])('finds %s from the playlist’s folder', async (text, path) => {
  expect(await resolve(text)).toBe(path);
});

it.each([
  '\\Music\\a.mp3',
  'E:\\Music\\a.mp3',
  'e://Music/a.mp3',
  '"C:\\Users\\someone\\Music\\a.mp3"',
  '/home/someone/Music/a.mp3',
  '~/Music/a.mp3',
  '\\\\nas\\share\\Music\\a.mp3',
  'file:///D:/Music/a.mp3',
  'FILE://localhost/Users/someone/Music/a.mp3',
  'file:///D%3A%5CMusic%5Ca.mp3',
])('finds the absolute path %s by its longest ending', async (text) => {
  expect(await resolve(text)).toBe('/Music/a.mp3');
});

it.each([
  ['../Music/A.mp3', '/Music/A.mp3'],
  ['../Music/a.mp3', '/Music/a.mp3'],
  ['../MUSIC/A.mp3', '/Music/A.mp3'],
  ['../MUSIC/A B.FLAC', '/Music/a b.flac'],
  ['../music/ÉTÉ.ogg', '/Music/e\u0301te\u0301.ogg'],
  ['../Music/жуки.wma', '/Music/Жуки.wma'],
])('matches %s exactly if it can, else in any case and Unicode form', async (text, path) => {
  expect(await resolve(text)).toBe(path);
});

it.each([
  ['../Music/100%.m4a', '/Music/100%.m4a'],
  ['../Music/x%20y.mp3', '/Music/x%20y.mp3'],
  ['../Music/a%20b.flac', '/Music/a b.flac'],
  ['../Music/100%%20b.mp3', '/Music/100% b.mp3'],
  ['../Music/caf%C3%A9.mp3', '/Music/café.mp3'],
  ['../Music/caf%E9.mp3', '/Music/café.mp3'],
  ['file:///C:/My%20Music/a.mp3', '/My Music/a.mp3'],
])('tries %s as written, then percent-decoded', async (text, path) => {
  expect(await resolve(text)).toBe(path);
});

it.each([
  'missing.mp3',
  'a.mp3',
  '../Music/',
  'http://radio.example/Music/a.mp3',
  'mms://radio.example/a.mp3',
  '../../a.mp3',
  '../../Music/a.mp3',
  '%2e%2e/%2e%2e/a.mp3',
  '/../a.mp3',
])('leaves %s unresolved', async (text) => {
  expect(await resolve(text)).toBeNull();
});

describe('a list from a PC', () => {
  const PC = 'C:\\Users\\x\\Music\\';
  const STICK = ['/01.mp3', '/Duo/01.mp3', '/Duo/02.mp3', '/Old/Ash/Hits/01.mp3', '/A/CD1/07.mp3', '/Old/B/CD1/07.mp3'];

  it.each([
    ['a folder that is not on the stick', [`${PC}Duo\\01.mp3`, `${PC}Other\\01.mp3`], ['/Duo/01.mp3', null]],
    ['the same, before the entry that shows it', [`${PC}Other\\01.mp3`, `${PC}Duo\\01.mp3`], [null, '/Duo/01.mp3']],
    ['a file beside the folders', [`${PC}Duo\\01.mp3`, `${PC}01.mp3`], ['/Duo/01.mp3', '/01.mp3']],
    ['a folder of the same name further down', [`${PC}Duo\\01.mp3`, `${PC}Elm\\Duo\\02.mp3`], ['/Duo/01.mp3', null]],
    ['two computers', [`${PC}Duo\\01.mp3`, '/home/x/Duo/01.mp3', 'E:\\Duo\\01.mp3'], Array(3).fill('/Duo/01.mp3')],
    ['other parents', ['D:\\Rips\\Hits\\01.mp3'], ['/Old/Ash/Hits/01.mp3']],
    ['two artists’ albums', ['D:\\Elm\\Hits\\01.mp3', 'D:\\Ash\\Hits\\01.mp3'], [null, '/Old/Ash/Hits/01.mp3']],
    ['an ending that two files have', ['D:\\Rips\\CD1\\07.mp3', 'D:\\B\\CD1\\07.mp3'], [null, '/Old/B/CD1/07.mp3']],
    ['a name alone, in another folder', ['D:\\Other\\02.mp3'], [null]],
  ])('with %s gets no wrong song', async (_, lines, wanted) => {
    expect(await songs(STICK, lines)).toEqual(wanted);
  });

  it('does not take a missing song from the album that fits less well', async () => {
    const stick = ['/M/Ash/Hits/01.mp3', '/M/Elm/Hits/02.mp3'];
    expect(await songs(stick, ['D:\\Ash\\Hits\\02.mp3'])).toEqual([null]);
  });

  it.each([
    ['one folder', ['Car\\01.mp3', 'Car\\02.mp3'], ['/01.mp3', '/02.mp3']],
    ['several folders', ['A\\01.mp3', 'B\\02.mp3'], ['/01.mp3', '/02.mp3']],
    ['one of two folders', ['A\\01.mp3', 'B\\01.mp3', 'B\\02.mp3'], [null, '/01.mp3', '/02.mp3']],
    ['either of two folders', ['A\\01.mp3', 'B\\01.mp3'], [null, null]],
  ])('resolves on a flat stick copied from %s', async (_, lines, wanted) => {
    expect(
      await songs(
        ['/01.mp3', '/02.mp3'],
        lines.map((line) => PC + line),
      ),
    ).toEqual(wanted);
  });
});

it('tries a path from the root after the playlist’s own folder', async () => {
  const stick = ['/Duo/01.mp3', '/Duo/02.mp3', '/Lists/Duo/01.mp3'];
  const lines = ['Duo/01.mp3', 'Duo/02.mp3', './Duo/02.mp3'];
  expect(await songs(stick, lines, '/Lists/')).toEqual(['/Lists/Duo/01.mp3', '/Duo/02.mp3', null]);
});

it('finds a folder whose last dot or space FAT dropped, unless it is there as written', async () => {
  const lines = ['R.E.M./a.mp3', 'D:\\x\\R.E.M. \\a.mp3', 'Jr./a.mp3'];
  const stick = ['/R.E.M/a.mp3', '/Jr/a.mp3', '/Jr./a.mp3'];
  expect(await songs(stick, lines)).toEqual(['/R.E.M/a.mp3', '/R.E.M/a.mp3', '/Jr./a.mp3']);
});

it('takes a line with # for an entry only if such a file exists', async () => {
  const lines = ['#EXTM3U', '#Hits/a.mp3', '#a.mp3', '#1 Gone.mp3', '# see a.mp3', '#EXTRA/a.mp3'];
  expect(await songs(['/a.mp3', '/#Hits/a.mp3', '/#EXTRA/a.mp3'], lines)).toEqual(['/#Hits/a.mp3', '/#EXTRA/a.mp3']);
});

describe('under a profile', () => {
  const index = indexOf(['/a.mp3', '/Ro\u0308ck/b.mp3']);
  const profile = (elements: string) => {
    const text = `<Configuration><Database><Synchronization><PLSS>${elements}</PLSS></Synchronization></Database></Configuration>`;
    return withProfile(DEFAULT_SETTINGS, { name: 'unit', text }).profile;
  };

  it('reads MaxLines lines, and says how many entries follow them', async () => {
    const lines = ['#EXTM3U', 'a.mp3', 'a.mp3', 'a.mp3', '# from b.mp3'];
    expect(await resolveList(index, lines, '/', profile('<MaxLines>2</MaxLines>'))).toEqual({
      entries: [{ text: 'a.mp3', line: 2, fid: 1 }],
      omission: { setting: 'PLSS/MaxLines', reason: expect.stringContaining('loses 2 entries') },
    });
    expect((await resolveList(index, lines, '/', profile('<MaxLines>4</MaxLines>'))).omission).toBeNull();
  });

  it.each([
    ['false', [0, 0, 2, 0], { setting: 'PLSS/Matching', reason: expect.stringContaining('2 entries') }],
    ['true', [1, 2, 2, 0], null],
  ])('follows ignore_case="%s"', async (value, fids, omission) => {
    const lines = ['A.mp3', 'C:\\röck\\b.mp3', 'Röck/b.mp3', 'gone.mp3'];
    const resolved = await resolveList(index, lines, '/', profile(`<Matching ignore_case="${value}"/>`));
    expect(resolved).toMatchObject({ entries: fids.map((fid) => ({ fid })), omission });
  });
});

it('only ever asks for plain paths within the store', async () => {
  const piece = fc.oneof(
    fc.constantFrom('..', '.', '/', '\\', '%', '%2e', '%2F', '%ff', 'C:', 'file:', '"', ' ', 'Music'),
    fc.string(),
  );
  const files = (path: string) => {
    expect(path).toMatch(/^(\/(?!\.\.?(\/|$))[^/]+)+$/);
    return [];
  };
  await fc.assert(
    fc.asyncProperty(fc.array(piece), async (pieces) => {
      const { entries } = await resolveList({ ...indexOf(FILES), files }, [pieces.join('')], '/Lists/');
      expect(entries.filter(({ fid }) => fid !== 0)).toEqual([]);
    }),
    { seed: 4, numRuns: 2000 },
  );
});
