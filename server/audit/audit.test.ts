import { copyFileSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { auditHeadline, type Audit, type AuditResponse } from '@/lib/api/audit';
import { makeTrack } from '../demo/media';
import { withProfile } from '../profile/profile';
import { DEFAULT_SETTINGS } from '../settings/settings';
import { copyUnitDatabase } from '../sources/unit-folders/unit-database';
import { Database } from '../sqlite/driver';
import { albumFiles, runCommand, startServer, tempDir, tempStore } from '../testing';
import { audit } from './audit';
import { altered, faithfulUnit } from './fixtures/unit-copy';

const song = (title: string) => makeTrack('mp3', { title, artist: 'Björk Tide', genre: 'Dub', year: 1999, track: 4 });
const fid = (name: string) => `(SELECT fid FROM files WHERE filename = '${name}')`;
const drop = (...names: string[]) => `DELETE FROM files WHERE filename IN ('${names.join("', '")}');`;
const brief = ({ differences }: Audit) =>
  differences.map(({ kind, path, field, setting }) => [kind, path, field ?? setting].filter(Boolean).join(' '));

function auditOf(mountpath: string, unit: string, elements?: string, settings = DEFAULT_SETTINGS) {
  const text = `<Configuration><Database><Synchronization>${elements}</Synchronization></Database></Configuration>`;
  return audit({
    ...{ mountpath, settings, subject: 'The file', signal: new AbortController().signal },
    profiled: elements === undefined ? settings : withProfile(settings, { name: 'unit.conf', text }),
    fetchDatabase: (copy) => copyUnitDatabase(unit, copy),
  });
}

let stick: string;
let unit: string;
beforeAll(async () => {
  stick = tempStore({
    'A/one.mp3': song('One'),
    'A/two.mp3': song('Two'),
    'A/three.mp3': song('Three'),
    'A/long.mp3': song('é🎵'.repeat(150)),
    'A/Café.mp3': makeTrack('mp3', {}),
    'A/empty.mp3': '',
    'A/._one.mp3': 'junk',
    'B/deep.flac': makeTrack('flac', { title: 'Deep' }),
    'mix.m3u': 'A/two.mp3\nA/gone.mp3\nB/deep.flac\nA/one.mp3\nA/two.mp3\n',
    'case.m3u': 'A/one.mp3\na/TWO.mp3\n',
  });
  if (process.platform === 'linux') writeFileSync(Buffer.from(`${stick}/A/Gr\xf6\xdfe.mp3`, 'latin1'), song('Latin'));
  unit = await faithfulUnit(stick);
});

describe.concurrent('an audit', () => {
  it("finds no difference in a faithful unit, nor in a unit's habits", async () => {
    const habits = `
      UPDATE audio_metadata SET year = 0, track = NULL, duration = duration + 2000 WHERE fid = ${fid('one.mp3')};
      UPDATE audio_metadata SET title = '' WHERE title IS NULL;
      UPDATE files SET filename = 'Cafe\u0301.mp3' WHERE filename = 'Café.mp3';
      INSERT INTO files SELECT 99, folderid, '._one.mp3', 1, 0, 4, 0 FROM files WHERE filename = 'one.mp3';`;
    const result = await auditOf(stick, altered(unit, habits));
    expect(result).toMatchObject({ differences: [], skipped: [], onUnit: result.onStick + 1 });
    expect(auditHeadline(result)).toBe('The unit matches the stick');
  });

  it('finds each kind of difference, and each tag', async () => {
    const faults = `
      UPDATE audio_metadata SET title = 'one', artist_id = 90, album_id = 90, genre_id = 1, year = 1998, track = 5,
        duration = duration + 2001 WHERE fid = ${fid('one.mp3')};
      UPDATE audio_metadata SET title = substr(title, 1, 100) WHERE fid = ${fid('long.mp3')};
      INSERT INTO artists VALUES (90, 'Bjork Tide');
      INSERT INTO albums VALUES (90, 'Invented');
      UPDATE files SET accurate = 0 WHERE filename = 'three.mp3';
      UPDATE playlist_entries SET oid = -oid WHERE plid = (SELECT plid FROM playlists WHERE filename = 'mix.m3u');
      INSERT INTO files VALUES (97, 1, 'old.mp3', 1, 1, 1, 0), (98, 1, '../stick/mix.m3u', 1, 1, 1, 0), (99, 77, 'x.mp3', 1, 1, 1, 0);
      DELETE FROM playlists WHERE filename = 'case.m3u';
      ${drop('Café.mp3')}`;
    const result = await auditOf(stick, altered(unit, faults));
    expect(brief(result)).toEqual([
      'missing /A/Café.mp3',
      'missing /case.m3u',
      'stale /old.mp3',
      'stale /../stick/mix.m3u',
      'stale (no folder 77)/x.mp3',
      'unread /A/three.mp3',
      'tag /A/long.mp3 title',
      ...['title', 'artist', 'album', 'genre', 'year', 'track', 'duration'].map((field) => `tag /A/one.mp3 ${field}`),
      'playlist /mix.m3u',
    ]);
    expect(result.counts).toEqual({ missing: 2, stale: 3, unread: 1, tag: 8, playlist: 1 });
    expect(result.differences.find(({ field }) => field === 'year')).toMatchObject({ unit: 1998, stick: 1999 });
    expect(result.differences.at(-1)).toMatchObject({ unit: '/A/one.mp3', stick: '/B/deep.flac' });
  });

  it("says what the profile explains, after what it does not, and minds no playlist's entry for a missing file", async () => {
    const cased = `DELETE FROM playlist_entries WHERE fid = ${fid('two.mp3')} AND plid = (SELECT plid FROM playlists WHERE filename = 'case.m3u');`;
    const result = await auditOf(stick, altered(unit, cased + drop('deep.flac', 'three.mp3')), '');
    expect(brief(result)).toEqual([
      'missing /A/three.mp3',
      'missing /B/deep.flac extensions',
      'playlist /case.m3u PLSS/Matching',
    ]);
    expect(auditHeadline(result)).toBe('3 differences, 1 not explained by unit.conf');
  });

  it.each([
    ['MaxFolderMediaItems', '<MaxFolderMediaItems>3</MaxFolderMediaItems>'],
    [
      'MaxMediaStoreItemsConfiguration/MaxMediaStoreItems',
      '<MaxMediaStoreItemsConfiguration><MaxMediaStoreItems>3</MaxMediaStoreItems></MaxMediaStoreItemsConfiguration>',
    ],
  ])('lets %s explain as many as it costs, whichever the unit lost', async (setting, element) => {
    const album = tempStore(albumFiles(1, 5));
    const short = altered(await faithfulUnit(album), drop('Track 1.mp3', 'Track 2.mp3', 'Track 3.mp3'));
    const { differences } = await auditOf(album, short, element);
    expect(differences.map((it) => it.setting)).toEqual([undefined, setting, setting]);
    expect(differences[1]!.reason).toMatch(/may differ/);
  });

  it('lets MaxFolderItems explain whole entries of the crowded folder only', async () => {
    const albums = tempStore(albumFiles(3, 2));
    const lost = 'DELETE FROM files WHERE fid <= 3';
    const result = await auditOf(
      albums,
      altered(await faithfulUnit(albums), lost),
      '<MaxFolderItems>2</MaxFolderItems>',
    );
    expect(brief(result)).toEqual([
      'missing /Album 2/Track 1.mp3',
      'missing /Album 1/Track 1.mp3 MaxFolderItems',
      'missing /Album 1/Track 2.mp3 MaxFolderItems',
    ]);
  });

  it('skips what an absent table or column would tell, and is then no all-clear', async () => {
    const sparse = `DROP TABLE genres; DROP TABLE playlist_entries; ALTER TABLE audio_metadata DROP COLUMN year;
      DROP TABLE video_metadata; CREATE VIEW video_metadata AS WITH RECURSIVE n(fid) AS (SELECT 1 UNION ALL SELECT fid FROM n) SELECT * FROM n;`;
    const result = await auditOf(stick, altered(unit, sparse));
    expect(result.differences).toEqual([]);
    expect(result.skipped.map((it) => /no (\S+)/.exec(it)?.[1])).toEqual([
      'audio_metadata.year',
      'genres',
      'video_metadata',
      'playlist_entries',
    ]);
    expect(auditHeadline(result)).toMatch(/incomplete/);
  });

  it('says so when its own sync did not see the whole stick', async () => {
    const shallow = { ...DEFAULT_SETTINGS, limits: { ...DEFAULT_SETTINGS.limits, maxDepth: 0 } };
    const result = await auditOf(stick, unit, undefined, shallow);
    expect(result.differences).toEqual([]);
    expect(result.skipped.join()).toMatch(/could not be compared.*Not all of the stick was read/);
  });

  it.each([
    ['text', () => 'Not a database. '.repeat(99), /is not a SQLite database/],
    ['an empty file', () => '', /nothing to compare.*no folders table/],
    ['half a database', () => readFileSync(unit).subarray(0, 10_000), /cannot be read/],
    [
      'one with no rows to compare',
      () => readFileSync(altered(unit, 'DROP TABLE files; DROP TABLE playlists')),
      /nothing/,
    ],
  ])('refuses %s', async (_, content, message) => {
    const file = join(tempDir(), 'unit.db');
    writeFileSync(file, content());
    await expect(auditOf(stick, file)).rejects.toThrow(message);
  });
});

describe.concurrent('syncscope audit', () => {
  const state = (dir: string) =>
    readdirSync(dir, { recursive: true, encoding: 'utf8' }).map((name) => {
      const { size, mtimeMs } = statSync(join(dir, name), { throwIfNoEntry: false }) ?? {};
      return [name, size, mtimeMs];
    });

  it('reads a write-ahead log too, exits 1 with a difference, and changes and leaves nothing', async () => {
    const live = new Database(altered(unit, 'PRAGMA journal_mode = WAL'));
    live.exec(drop('deep.flac'));
    const [copy, scratch] = [join(tempDir(), 'unit.db'), tempDir()];
    for (const suffix of ['', '-wal']) copyFileSync(live.name + suffix, copy + suffix);
    live.close();
    const before = [state(stick), state(dirname(copy))];

    const args = ['audit', stick, '--unit-db', copy, '--profile', 'qnx-default', '--json'];
    const { code, stdout } = await runCommand(args, { env: { TMPDIR: scratch } });
    expect([code, brief(JSON.parse(stdout))]).toEqual([1, ['missing /B/deep.flac extensions']]);
    expect([state(stick), state(dirname(copy)), state(scratch)]).toEqual([...before, []]);
  });

  it('exits 0 with no difference, and prints what it could not compare', async () => {
    const { code, stdout } = await runCommand(['audit', stick, '--unit-db', altered(unit, 'DROP TABLE albums')]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/Not compared:\n.*no albums table[^]*the audit is incomplete/);
  });

  it('exits 2 on bad input', async () => {
    const { code, stdout, stderr } = await runCommand(['audit', stick, '--unit-db', join(stick, 'mix.m3u'), '--json']);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^syncscope: ".*mix.m3u" is not a SQLite database/);
  });

  it("has a route, which uses the service's profile and pages the last result", async () => {
    const { api } = await startServer({ args: [stick, '--profile', 'qnx-default'] });
    const path = '/api/stores/stick/audit';
    expect(await api.get(path)).toMatchObject({ audit: null, total: 0 });
    await api.post(`${path}?name=car.db`, readFileSync(altered(unit, drop('deep.flac', 'three.mp3'))));
    expect(await api.get<AuditResponse>(`${path}?kind=missing&offset=1`)).toMatchObject({
      audit: { name: 'car.db', profile: 'qnx-default', explained: 1 },
      total: 2,
      differences: [{ path: '/B/deep.flac', setting: 'extensions' }],
    });
    expect(await api.get(`${path}?q=THREE`)).toMatchObject({ total: 1 });
    await expect(api.post(path, Buffer.from('x'.repeat(999)))).rejects.toThrow(/not a SQLite database/);
  });
});
