import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import type { FilesResponse, FoldersResponse, PlaylistEntriesResponse, PlaylistsResponse } from '@/lib/api/library';
import { makePhoto, makeTrack, makeVideo } from '../demo/media';
import { albumFiles, startServer, tempStore, type ApiClient } from '../testing';

const TAGS = {
  title: 'Große Kurve',
  artist: 'Küste',
  album: 'Ναός',
  genre: 'Jazz',
  composer: 'Ives',
  year: 2017,
  track: 2,
};
let api: ApiClient;

beforeAll(async () => {
  const store = tempStore({
    ...albumFiles(2, 3),
    'Mixed/100%_sure.mp3': makeTrack('mp3', { title: "It's [live]" }),
    'Mixed/Cafe\u0301.flac': makeTrack('flac', TAGS, { seconds: 3 }),
    'Mixed/clip.mp4': makeVideo('mp4', { width: 640, height: 360, seconds: 2, title: 'Ferry' }),
    'Mixed/empty.mp3': '',
    'Mixed/view.jpg': makePhoto('jpg', { width: 40, height: 30, orientation: 6 }),
    'Trip.m3u8': '#EXTM3U\nAlbum 2/Track 1.mp3\ngone.mp3\nAlbum 1/Track 3.mp3\n',
  });
  ({ api } = await startServer({ args: [store] }));
  await api.idle();
});

const list = <Body>(name: string, query: Record<string, string> = {}) =>
  api.get<Body>(`/api/stores/stick/${name}?${new URLSearchParams(query)}`);
const names = async (query: Record<string, string>) =>
  (await list<FilesResponse>('files', query)).files.map(({ filename }) => filename.normalize());

describe('the library', () => {
  it('gives each kind of file with its tags, and a damaged one with its problem', async () => {
    const { files } = await list<FilesResponse>('files', { folder: '/Mixed/' });
    expect(files.slice(1)).toMatchObject([
      { kind: 'audio', accurate: 1, ...TAGS, duration: expect.closeTo(3000, -2), width: null },
      { kind: 'video', path: '/Mixed/clip.mp4', title: 'Ferry', width: 640, height: 360, rotation: 0, artist: null },
      { kind: 'audio', accurate: 0, problem: expect.stringMatching(/empty/i), title: null },
      { kind: 'photo', width: 40, height: 30, orientation: 6 },
    ]);
  });

  it('pages, and cuts a limit that is too large', async () => {
    const page = await list<FilesResponse>('files', { offset: '2', limit: '2' });
    expect(page).toMatchObject({ total: 11, files: [{ title: 'Song 1.3' }, { title: 'Song 2.1' }] });
    expect(await list('files', { offset: '50', limit: '99999' })).toEqual({
      files: [],
      total: 11,
      offset: 50,
      limit: 1000,
    });
  });

  it('walks from the root to a folder and its files', async () => {
    const [root] = (await list<FoldersResponse>('folders', { parentid: '0' })).folders;
    expect(root).toMatchObject({ basepath: '/', foldercount: 3, playlistcount: 1 });
    const { folders } = await list<FoldersResponse>('folders', { parentid: `${root!.folderid}`, q: 'MIX' });
    expect(await names({ folderid: `${folders[0]!.folderid}`, kind: 'photo' })).toEqual(['view.jpg']);
    expect(await names({ folder: 'mixed', kind: 'video' })).toEqual(['clip.mp4']);
    expect(await names({ folder: '/Nowhere/' })).toEqual([]);
  });

  it.each([
    ['CAFÉ', ['Café.flac']],
    ['cafe ives', ['Café.flac']],
    ['grosse', ['Café.flac']],
    ['ΝΑΌΣ', ['Café.flac']],
    ['  jazz   küste ', ['Café.flac']],
    ['ferry', ['clip.mp4']],
    ['mixed/view', ['view.jpg']],
    ['band 2.3', ['Track 3.mp3']],
    ['%', ['100%_sure.mp3']],
    ['_', ['100%_sure.mp3']],
    ["'s [live]", ['100%_sure.mp3']],
    ['.*', []],
    ['?', []],
  ])('finds %j as text, never as a pattern', async (q, found) => {
    expect(await names({ q })).toEqual(found);
  });

  it('explains a path, given from the root or from the mount point, and searches', async () => {
    const { mountpath } = (await api.stores())[0]!;
    for (const path of ['/Mixed/empty.mp3', `${mountpath}/Mixed/empty.mp3`]) {
      expect(await list('explain', { path })).toEqual({
        path: '/Mixed/empty.mp3',
        fate: 'failed',
        reason: 'The file is empty.',
      });
    }
    expect(await list('explain', { q: 'song', limit: '2' })).toMatchObject({ total: 6, matches: [{}, {}] });
    await expect(list('explain')).rejects.toThrow(/400/);
  });

  it('sorts by name in natural order, with accented letters beside their base letters', async () => {
    const sorted = ['2', '010', '11', 'apple', 'Ärger', 'Ash', 'Éclair', 'Øl', 'Zed'];
    const files = sorted.flatMap((name) => [`${name}/${name}.mp3`, `${name}.m3u`]).map((path) => [path, '']);
    const { id } = await api.attach(tempStore(Object.fromEntries(files), 'sorted'));
    await api.idle();
    const byName = <Body>(name: string) => api.get<Body>(`/api/stores/${id}/${name}sort=name`);
    for (const filter of ['', 'q=mp3&']) {
      const { files } = await byName<FilesResponse>(`files?${filter}`);
      expect(files.map(({ filename }) => filename)).toEqual(sorted.map((name) => `${name}.mp3`));
    }
    expect((await byName<FoldersResponse>('folders?parentid=1&')).folders.map((it) => it.foldername)).toEqual(sorted);
    expect((await byName<PlaylistsResponse>('playlists?')).playlists.map(({ name }) => name)).toEqual(sorted);
  });

  it('lists a playlist in order, with the lines that matched nothing', async () => {
    const { playlists } = await list<PlaylistsResponse>('playlists', { q: 'trip' });
    expect(playlists).toMatchObject([{ name: 'Trip', path: '/Trip.m3u8', entries: 3, unresolved: 1 }]);
    const route = `playlists/${playlists[0]!.plid}/entries`;
    const gone = { line: 3, text: 'gone.mp3', fid: 0, path: null };
    expect((await list<PlaylistEntriesResponse>(route)).entries).toMatchObject([
      { path: '/Album 2/Track 1.mp3', title: 'Song 2.1', artist: 'Band 2' },
      gone,
      { title: 'Song 1.3' },
    ]);
    expect(await list(route, { unresolved: 'true' })).toMatchObject({ total: 1, entries: [gone] });
    await expect(list('playlists/99/entries')).rejects.toThrow(/404/);
  });

  it('answers many queries at once, each with its own rows', async () => {
    const offsets = Array.from({ length: 44 }, (_, index) => index % 11);
    const all = await names({});
    const answers = await Promise.all(offsets.map((offset) => names({ offset: `${offset}`, limit: '1' })));
    expect(answers).toEqual(offsets.map((offset) => [all[offset]]));
  });

  it('is empty before the first sync, and says how to mend a damaged database', async () => {
    const { api } = await startServer({ args: [tempStore(albumFiles(1, 1))], settings: { autoSync: false } });
    expect(await api.get('/api/stores/stick/files')).toMatchObject({ files: [], total: 0 });

    await api.finished(await api.sync('stick'));
    writeFileSync((await api.stores())[0]!.database!, 'not a database '.repeat(1000));
    await expect(api.get('/api/stores/stick/files')).rejects.toThrow(/damaged. Reset the store/);
    await api.post('/api/stores/stick/reset');
    await api.idle();
    expect(await api.get('/api/stores/stick/files')).toMatchObject({ total: 1 });
  });
});
