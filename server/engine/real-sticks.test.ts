// The device and its names. What files and playlists may hold is tested beside their readers.
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Database } from '../sqlite/driver';
import { describe, expect, it } from 'vitest';
import { makeCover, makeTrack } from '../demo/media';
import {
  EngineRig,
  StoreReader,
  albumFiles,
  freshContent,
  rigStore,
  runCommand,
  sabotage,
  tempDir,
  tempStore,
  writeFiles,
} from '../testing';
import { amr, wavPack } from './media/fixtures/rare';

const HOUR_S = 3600;
const NOON_S = 1_700_000_000;
const track = makeTrack('mp3', { title: 'Song' });

describe('the device', () => {
  it('is never written to', async () => {
    const root = tempStore({ ...albumFiles(2, 2), 'a.m3u': 'x' });
    const survey = () =>
      ['', ...readdirSync(root, { recursive: true, encoding: 'utf8' })].map((path) => [
        path,
        statSync(join(root, path)).ctimeMs,
      ]);
    const before = survey();
    await (await rigStore(root)).sync();
    expect(survey()).toEqual(before);
    const inside = await runCommand(['sync', root, '--data', join(root, 'data')]);
    expect(inside).toMatchObject({ code: 2, stderr: expect.stringMatching(/lies inside.*--data/) });
    expect(survey()).toEqual(before);
  });

  it('is trimmed when it was really emptied, and not when its empty mount point is on another device', async () => {
    const root = tempStore(albumFiles(1, 2));
    const store = await rigStore(root);
    await store.sync();
    rmSync(join(root, 'Album 1'), { recursive: true });
    const moveDevice = (by: number) =>
      new Database(store.database).exec(`UPDATE mediastore_metadata SET device = device + ${by}`).close();

    moveDevice(1);
    expect(await store.sync()).toMatchObject({ abort: { error: 'READ' }, errors: [{ type: 'READ' }] });
    expect(store.paths()).toHaveLength(2);
    moveDevice(-1);
    expect((await store.sync()).counts.removed).toBe(2);
  });

  it('keeps its fids and playlists when it comes back at another path', async () => {
    const root = tempStore({ ...albumFiles(2, 2), 'a.m3u': 'Album 2/Track 1.mp3' });
    const work = tempDir();
    const store = new StoreReader(join(work, 'a.db'));
    const sync = (path: string) => runCommand(['sync', path, '--data', work, '--db', store.database, '--json']);
    await sync(root);
    const [fids, content] = [store.fids(), store.content()];
    renameSync(root, `${root}2`);
    expect((await sync(`${root}2`)).stdout).toContain('MS_SYNC_FIRST_EXISTING_FID');
    expect([store.fids(), store.content()]).toEqual([fids, content]);
    expect(store.value('SELECT mountpath FROM mediastore_metadata')).toBe(`${root}2`);
  });

  it('keeps the rows of an unreadable folder, syncs the rest, and tries it again next time', async () => {
    const root = tempStore(albumFiles(3, 1));
    const store = await rigStore(root);
    await store.sync({ passes: ['files'] });
    writeFiles(root, { 'Album 2/new.mp3': track, 'Album 3/new.mp3': track });
    store.faults({ unreadable: ['/Album 2/'] });
    const run = await store.sync();
    expect(run).toMatchObject({
      state: 'complete',
      errors: [{ type: 'READ', count: 1 }],
      counts: { found: 4, failed: 1 },
    });
    expect(run.problems).toMatchObject([
      { path: '/Album 2/', pass: 1, reason: 'It could not be read: permission denied.' },
    ]);
    expect(store.paths('NOT accurate')).toEqual(['/Album 2/Track 1.mp3']);
    store.faults({});
    await store.sync();
    expect(store.content()).toEqual(await freshContent(root));
  });

  it('tries an unreadable file again next time', async () => {
    const store = await rigStore(tempStore({ 'a.mp3': track }));
    store.faults({ unreadable: ['a.mp3'] });
    expect((await store.sync()).problems).toMatchObject([{ path: '/a.mp3', pass: 2, kind: 'unreadable' }]);
    store.faults({});
    expect((await store.sync()).problems).toEqual([]);
    expect(store.paths('accurate')).toEqual(['/a.mp3']);
  });
});

describe('file times', () => {
  async function changedAfter(before: (index: number) => number, after: (index: number) => number) {
    const files = albumFiles(3, 3);
    const root = tempStore(files);
    const date = (time: (index: number) => number) =>
      Object.keys(files).forEach((path, index) => utimesSync(join(root, path), 0, new Date(time(index) * 1000)));
    const store = await rigStore(root);
    date(before);
    await store.sync();
    date(after);
    const { counts } = await store.sync();
    expect(store.content()).toEqual(await freshContent(root));
    return counts.changed;
  }
  const fine = (index: number) => NOON_S + index * 7.123 + 0.4;
  const even = (index: number) => NOON_S + index * 2;

  it.each<[string, (index: number) => number, (index: number) => number, number]>([
    ['are rounded to 2 s', fine, (i) => Math.ceil(fine(i) / 2) * 2, 0],
    ['all move by summer time', even, (i) => even(i) + HOUR_S, 0],
    ['all move by a zone of 5:45', fine, (i) => fine(i) - 5.75 * HOUR_S, 0],
    ['all move, and are rounded', fine, (i) => Math.floor(fine(i) / 2) * 2 + HOUR_S, 0],
    ['all move by one FAT step', even, (i) => even(i) + 2, 0],
    ['move by an hour for one file alone', even, (i) => even(i) + (i === 4 ? HOUR_S : 0), 1],
    ['move by one FAT step for one file alone', even, (i) => even(i) + (i === 0 ? 2 : 0), 1],
    ['all move but for one file that was edited', even, (i) => even(i) + (i === 0 ? 50 : 0) + HOUR_S, 1],
    ['all move by something that is no zone', even, (i) => even(i) + 1234, 9],
    ['lie in the future', () => 4_000_000_000, () => 4_000_000_000, 0],
    ['lie in 1970', () => 0, () => 0, 0],
    ['go back', even, (i) => (i === 1 ? 1000 : even(i)), 1],
  ])('that %s', async (_, before, after, changed) => {
    expect(await changedAfter(before, after)).toBe(changed);
  });

  it('are compared with their own stored values, under a clock at 1970 too', async () => {
    const root = tempStore(albumFiles(1, 2));
    const work = tempDir();
    writeFiles(work, { 'clock.cjs': 'const real = Date.now, start = real(); Date.now = () => real() - start + 5000;' });
    const sync = (env = {}) => runCommand(['sync', root, '--data', work], { env });
    await sync();
    writeFiles(root, { 'Album 1/Track 1.mp3': track });
    const in1970 = { NODE_OPTIONS: `--require ${join(work, 'clock.cjs')}` };
    expect((await sync(in1970)).stdout).toContain('0 added, 1 changed, 0 removed');
    expect((await sync()).stdout).toContain('0 added, 0 changed, 0 removed');
  });
});

describe('names', () => {
  it('of junk are skipped in any letter case, and other dot names are indexed', async () => {
    const junk = [
      '.Trashes',
      '.TRASH-1000',
      '.spotlight-v100',
      '.fseventsd',
      '$Recycle.Bin',
      'recycler',
      'SYSTEM VOLUME INFORMATION',
      'Lost+Found',
      'lost.dir',
    ];
    const paths = [...junk.map((name) => `${name}/a.mp3`), '._a.mp3', '.38 Album/.hidden.mp3', 'Recyclers/a.mp3'];
    const store = await rigStore(tempStore(Object.fromEntries(paths.map((path) => [path, track]))));
    const { problems, counts } = await store.sync();
    expect(store.paths()).toEqual(['/.38 Album/.hidden.mp3', '/Recyclers/a.mp3']);
    expect(problems).toMatchObject(
      Array(10).fill({ outcome: 'skipped', kind: 'junk', reason: expect.stringMatching(/^It .+\.$/) }),
    );
    expect(counts).toMatchObject({ found: 12, indexed: 2, skipped: 10 });
  });

  it('under a .nomedia file are skipped, and lose the rows that they had', async () => {
    const root = tempStore({ 'a.mp3': track, 'Voice/b.mp3': track, 'Voice/Old/c.mp3': track });
    const store = await rigStore(root);
    await store.sync();
    writeFiles(root, { 'Voice/.nomedia': '' });
    expect(await store.sync()).toMatchObject({
      errors: [{ type: 'DOTNOMEDIAFILE', path: '/Voice/' }],
      counts: { skipped: 1 },
    });
    expect(store.paths()).toEqual(['/a.mp3']);
  });

  it.runIf(process.platform === 'linux')(
    'that are not UTF-8 are read by their bytes, and shown in fallbackEncoding',
    async () => {
      const root = tempStore({ 'list.m3u8': 'Яблоко/Да.mp3' });
      const raw = (latin1: string) => Buffer.concat([Buffer.from(root), Buffer.from(latin1, 'latin1')]);
      mkdirSync(raw('/\xdf\xe1\xeb\xee\xea\xee'));
      writeFileSync(raw('/\xdf\xe1\xeb\xee\xea\xee/\xc4\xe0.mp3'), track);
      const western = await rigStore(root);
      await western.sync();
      await western.rig.close();
      expect(western.paths('accurate')).toEqual(['/ßáëîêî/Äà.mp3']);

      const russian = await new EngineRig(
        { fallbackEncoding: 'windows-1251' },
        { dataDir: western.rig.service.dataDir },
      ).store(root);
      await russian.sync();
      expect(russian.fids()).toEqual({ '/Яблоко/Да.mp3': 1 });
      expect(russian.playlist('list.m3u8')).toEqual(['/Яблоко/Да.mp3']);
      expect((await russian.sync({ path: '/Яблоко', force: true })).counts).toMatchObject({ indexed: 1, changed: 0 });
      execFileSync('rm', ['-rf', root]);
    },
  );

  it('are stored as they are, and never used as a pattern', async () => {
    const names = ['Café', 'Cafe\u0301', '100%', '1_0', '100', `It's "so"`, 'two\nlines', 'back\\slash', '[a-z]*'];
    const root = tempStore(Object.fromEntries(names.map((name) => [`${name}/${name}.MP3`, track])));
    const store = await rigStore(root);
    await store.sync();
    const paths = readdirSync(root).map((name) => `/${name}/${readdirSync(join(root, name))[0]}`);
    expect(store.paths('accurate').sort()).toEqual(paths.sort());
    for (const name of ['100%', '1_0']) rmSync(join(root, name), { recursive: true });
    await store.sync();
    expect(store.paths()).toHaveLength(paths.length - 2);
  });

  it('are taken in natural order, a folder before its subfolders', async () => {
    const paths = ['/2.mp3', '/10.mp3', '/z.mp3', '/a/1.mp3', '/CD 9/1.mp3', '/cd 10/1.mp3'];
    const store = await rigStore(tempStore(Object.fromEntries(paths.map((path) => [path, track]))));
    await store.sync();
    expect(store.paths()).toEqual(paths);
  });

  it('of links and pipes are skipped without being opened', async () => {
    const root = tempStore({ 'a.mp3': track });
    symlinkSync('.', join(root, 'loop'));
    symlinkSync('a.mp3', join(root, 'link.mp3'));
    execFileSync('mkfifo', [join(root, 'pipe.mp3')]);
    const store = await rigStore(root);
    expect((await store.sync()).problems).toMatchObject(
      ['/link.mp3', '/loop', '/pipe.mp3'].map((path) => ({ path, kind: 'special' })),
    );
    expect(store.paths()).toEqual(['/a.mp3']);
  });
});

describe('reading', () => {
  it('corrects the type of an .mp4 that has sound only', async () => {
    const store = await rigStore(tempStore({ 'a.mp4': makeTrack('m4a', { title: 'Talk' }) }));
    await store.sync();
    expect(store.content()).toMatchObject({ files: [{ ftype: 1 }], audio: [{ title: 'Talk' }], video: [] });
  });

  it('keeps the fid of a changed file, and drops its tags if it is now damaged', async () => {
    const root = tempStore({ 'a.mp3': track, 'b.mp3': track });
    const store = await rigStore(root);
    await store.sync();
    writeFiles(root, { 'a.mp3': makeTrack('mp3', { title: 'Another song' }), 'b.mp3': '' });
    await store.sync();
    expect(store.fids()).toEqual({ '/a.mp3': 1, '/b.mp3': 2 });
    expect(store.content().audio).toMatchObject([{ title: 'Another song' }]);
  });

  it('steps over covers, and opens no file again until it changes or force is set', async () => {
    const cover = makeCover(2 << 20);
    const formats = ['mp3', 'm4a', 'flac', 'ogg'] as const;
    const root = tempStore({
      ...Object.fromEntries(formats.map((format) => [`a.${format}`, makeTrack(format, { title: 'Song' }, { cover })])),
      'erased.mp3': Buffer.alloc(4096, 0xff),
      'a.m3u': 'a.mp3',
    });
    const data = tempDir();
    const sync = async (...flags: string[]) => {
      const { env, reads } = sabotage();
      expect((await runCommand(['sync', root, '--data', data, ...flags], { env })).stdout).toMatch(
        /erased\.mp3.*erased flash/,
      );
      return reads(root);
    };
    const first = await sync();
    expect(first.size).toBe(6);
    expect(Math.max(...first.values())).toBeLessThan(32 * 1024);
    expect(await sync()).toEqual(new Map());
    writeFileSync(join(root, 'a.mp3'), Buffer.concat([readFileSync(join(root, 'a.mp3')), Buffer.alloc(1)]));
    expect([...(await sync()).keys()]).toEqual(['/a.mp3']);
    expect((await sync('--force')).size).toBe(6);
  });
});

it('loads the libraries for rare formats and code pages in the built program', async () => {
  const root = tempStore({
    'a.wv': wavPack(2),
    'b.amr': amr(2),
    'c.m3u': Buffer.from('\xe6\xf3\xea.mp3', 'latin1'),
    'жук.mp3': track,
  });
  const work = tempDir();
  const [config, database] = [join(work, 'settings.json'), join(work, 'a.db')];
  const settings = { extensions: { audio: ['mp3', 'wv', 'amr'] }, fallbackEncoding: 'windows-1251' };
  writeFileSync(config, JSON.stringify(settings));
  const result = await runCommand(['sync', root, '--data', work, '--db', database, '--config', config]);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('4 indexed') });

  const db = new Database(database, { readonly: true });
  const column = (query: string) => db.prepare(query).pluck().all();
  expect(column('SELECT samplerate FROM audio_metadata WHERE duration = 2000 AND title IS NULL')).toEqual([
    44100, 8000,
  ]);
  expect(column('SELECT filename FROM playlist_entries JOIN files USING (fid)')).toEqual(['жук.mp3']);
  db.close();
});
