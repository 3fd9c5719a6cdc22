import { describe, expect, it } from 'vitest';
import { makeTrack } from '../demo/media';
import { DEFAULT_SETTINGS } from '../settings/settings';
import { Database } from '../sqlite/driver';
import { EngineRig, rigStore, tempStore, type Files } from '../testing';
import { withProfile } from './profile';

const MP3 = makeTrack('mp3', { title: 'Song' });
const songs = (...paths: string[]): Files => Object.fromEntries(paths.map((path) => [path, MP3]));
const settingsOf = (elements: string) =>
  withProfile(DEFAULT_SETTINGS, {
    name: 'unit.conf',
    text: `<Configuration><Database><Synchronization>${elements}</Synchronization></Database></Configuration>`,
  });

/** What a sync under these elements indexes, and what it says that they left out. */
async function syncUnder(elements: string, files: Files) {
  const store = await rigStore(tempStore(files), settingsOf(elements));
  const run = await store.sync();
  const db = new Database(store.rig.service.store(store.id).database!, { readonly: true });
  const list = (sql: string) => db.prepare(sql).pluck().all();
  const result = {
    run,
    indexed: list('SELECT basepath || filename FROM files JOIN folders USING (folderid) ORDER BY 1'),
    entries: list('SELECT filename FROM playlist_entries JOIN files USING (fid) ORDER BY oid'),
    lost: run.problems.filter(({ kind }) => kind === 'limit').map(({ path, setting }) => `${path} ${setting}`),
  };
  db.close();
  return result;
}

describe("each of a profile's elements, in a real sync", () => {
  it.each<[string, string, Files, string[], string[]]>([
    ['MaxRecursionDepth', '1', songs('a/1.mp3', 'a/b/2.mp3'), ['/a/1.mp3'], ['/a/b/']],
    [
      'SyncFileMask',
      '^(tmp|x[[:digit:]])',
      songs('a tmp.mp3', 'tmp/1.mp3', 'x1.mp3'),
      ['/a tmp.mp3'],
      ['/tmp/', '/x1.mp3'],
    ],
    ['MaxFolderItems', '2', { '0.txt': '', ...songs('1.mp3', '2.mp3') }, ['/1.mp3'], ['/2.mp3']],
    ['MaxFolderMediaItems', '1', { '0.txt': '', ...songs('1.mp3', '2.mp3') }, ['/1.mp3'], ['/2.mp3']],
    [
      'MaxMediaStoreItemsConfiguration/MaxMediaStoreItems',
      '1',
      songs('a/1.mp3', 'b/2.mp3'),
      ['/a/1.mp3'],
      ['/b/2.mp3'],
    ],
    [
      'NonMediaItems/MaxItems',
      '1',
      { 'a/x.txt': '', 'a/y.txt': '', 'b/x.txt': '', ...songs('a/1.mp3', 'b/2.mp3') },
      ['/b/2.mp3'],
      ['/a/1.mp3'],
    ],
    ['MinFileSize', String(MP3.length), { '1.mp3': MP3, '2.mp3': MP3.subarray(0, -1) }, ['/1.mp3'], ['/2.mp3']],
  ])('%s', async (element, value, files, indexed, lost) => {
    const xml = element.split('/').reduceRight((inner, name) => `<${name}>${inner}</${name}>`, value);
    const result = await syncUnder(xml, files);
    expect(result.indexed).toEqual(indexed);
    expect(result.lost.toSorted()).toEqual(lost.map((path) => `${path} ${element}`));
    expect(result.run.findings).toContainEqual(expect.objectContaining({ kind: 'limit-reached', setting: element }));
  });

  it('MaxFolderItems counts what the mask skips', async () => {
    const xml = '<MaxFolderItems>2</MaxFolderItems><SyncFileMask>^1</SyncFileMask>';
    expect((await syncUnder(xml, songs('1.mp3', '2.mp3', '3.mp3'))).indexed).toEqual(['/2.mp3']);
  });

  it('a hostile SyncFileMask does not hang', async () => {
    const name = `${'a'.repeat(240)}.mp3`;
    const { indexed, run } = await syncUnder('<SyncFileMask>^(a+)+$</SyncFileMask>', songs(name));
    expect([indexed, run.verdict]).toEqual([[`/${name}`], 'clean']);
  });

  it('PLSS/MaxLines', async () => {
    const files = { 'mix.m3u': '1.mp3\n2.mp3\n1.mp3\n', ...songs('1.mp3', '2.mp3') };
    expect(await syncUnder('<PLSS><MaxLines>2</MaxLines></PLSS>', files)).toMatchObject({
      entries: ['1.mp3', '2.mp3'],
      lost: ['/mix.m3u PLSS/MaxLines'],
    });
  });

  it.each([
    ['false', ['a.mp3']],
    ['true', ['a.mp3', 'b.mp3']],
  ])('PLSS/Matching with ignore_case="%s"', async (value, entries) => {
    const files = { 'mix.m3u': 'a.mp3\nB.mp3\n', ...songs('a.mp3', 'b.mp3') };
    expect((await syncUnder(`<PLSS><Matching ignore_case="${value}"/></PLSS>`, files)).entries).toEqual(entries);
  });

  it('MaxThreads', async () => {
    const rig = new EngineRig(settingsOf('<MaxThreads>1</MaxThreads>'));
    const [first, second] = [await rig.store(tempStore(songs('1.mp3'), 'a')), await rig.store(tempStore({}, 'b'))];
    first.faults({ locked: true });
    await first.start();
    const waiting = await second.start();
    expect(rig.events.filter(({ type }) => type === 'MMSYNC_EVENT_MS_SYNC_PENDING').map(({ run }) => run)).toEqual([
      waiting,
    ]);
    await rig.close();
  });

  it('extensions, in any letter case, where a type that cannot be read gets a row and is no failure', async () => {
    const xml = `<extensions><library><extension value="MP3" ftype="audio"/><extension value="xyz" ftype="audio"/></library>
      <playlists><extension value="pls"/></playlists></extensions>`;
    const files = {
      '2.flac': makeTrack('flac', {}),
      '3.xyz': 'unknown',
      'mix.m3u': '1.Mp3',
      'a.txt': '',
      ...songs('1.Mp3'),
    };
    const { indexed, lost, run } = await syncUnder(xml, files);
    expect([indexed, run.counts.failed]).toEqual([['/1.Mp3', '/3.xyz'], 0]);
    expect(lost).toEqual(['/2.flac extensions', '/mix.m3u extensions']);
  });

  it('the extension *', async () => {
    const xml = '<extensions><library><extension value="*" ftype="audio"/></library></extensions>';
    const files = { 'mix.m3u': '1.song', 'a.txt': 'notes', ...songs('1.song') };
    const { indexed, entries, run } = await syncUnder(xml, files);
    expect([indexed, entries, run.counts.failed]).toEqual([['/1.song', '/a.txt'], ['1.song'], 0]);
  });
});
