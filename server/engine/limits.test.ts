import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '../demo/media';
import {
  EngineRig,
  albumFiles,
  freshContent,
  rigStore,
  runCommand,
  sabotage,
  tempDir,
  tempStore,
  writeFiles,
  StoreReader,
  type Outcome,
} from '../testing';

const track = makeTrack('mp3', { title: 'Song' });
const errorsOf = (run: Outcome) => run.ofType('MMSYNC_EVENT_SYNC_ERROR').map(({ data }) => [data.type, data.param]);

describe('a limit', () => {
  const files = {
    ...Object.fromEntries(
      ['A/1.mp3', 'A/2.mp3', 'A/3.mp3', 'A/Deep/4.mp3', 'B/5.mp3', 'B/Deep/6.mp3'].map((path) => [path, track]),
    ),
    'B/x.txt': '',
    'B/y.txt': '',
  };

  it.each([
    [{ maxFiles: 2 }, [['LIB_LIMIT', 2]], '12', 6],
    [{ maxFolders: 3 }, [['MS_FOLDER_LIMIT', 2]], '1235', 4],
    [{ maxDepth: 1 }, [['FOLDER_DEPTH_LIMIT', 2]], '1235', 4],
    [
      { maxFolderItems: 2 },
      [
        ['FOLDER_LIMIT', 2],
        ['FOLDER_LIMIT', 3],
      ],
      '1256',
      4,
    ],
    [{ maxFolderMediaItems: 2 }, [['FOLDER_MEDIA_LIMIT', 2]], '12456', 3],
    [{ maxFolderNonMediaItems: 1 }, [['FOLDER_NONMEDIA_LIMIT', 3]], '12346', 3],
  ])('%j is reported, and the sync goes on', async (limits, errors, names, skipped) => {
    const store = await rigStore(tempStore(files), { limits });
    const run = await store.sync();
    expect(errorsOf(run)).toEqual(errors);
    expect(
      store
        .paths('accurate')
        .map((path) => String(path).at(-5))
        .join(''),
    ).toBe(names);
    expect(run).toMatchObject({
      state: 'complete',
      counts: { found: names.length + skipped, indexed: names.length, skipped },
    });
    for (const { reason } of run.problems.filter(({ kind }) => kind === 'limit'))
      expect(reason).toContain(`limits.${Object.keys(limits)[0]}`);
  });

  it('deletes no row that was indexed under a higher one', async () => {
    const root = tempStore(files);
    const before = await rigStore(root);
    await before.sync();
    await before.rig.close();
    const content = before.content();
    const limits = {
      maxFiles: 1,
      maxFolders: 1,
      maxDepth: 1,
      maxFolderItems: 2,
      maxFolderMediaItems: 1,
      maxFolderNonMediaItems: 0,
    };
    const after = await new EngineRig({ limits }, { dataDir: before.rig.service.dataDir }).store(root);
    expect((await after.sync()).counts.removed).toBe(0);
    expect({ ...after.content(), leftOut: content.leftOut }).toEqual(content);
  });

  it('on the database aborts the sync, and a higher one lets the next finish', async () => {
    const root = tempStore({ 'a.mp3': track, 'long.m3u': 'a file that is not there.mp3\n'.repeat(20_000) });
    const small = await rigStore(root, { limits: { maxDatabaseMb: 0.5 } });
    expect((await small.sync()).abort).toMatchObject({
      error: 'DB_LIMIT',
      message: expect.stringContaining('maxDatabaseMb'),
    });
    expect(small.value('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size')).toBeLessThanOrEqual(
      2 ** 19,
    );
    await small.rig.close();
    const large = await new EngineRig({}, { dataDir: small.rig.service.dataDir }).store(root);
    expect((await large.sync()).state).toBe('complete');
    expect(large.playlist('long.m3u')).toHaveLength(20_000);
  });

  it('on playlist entries keeps the first ones, and lists the playlist in each run', async () => {
    const store = await rigStore(tempStore({ 'a.mp3': track, 'a.m3u': 'a.mp3\n'.repeat(5) }), {
      limits: { maxPlaylistEntries: 3 },
    });
    for (const run of [await store.sync(), await store.sync()]) {
      expect(run.problems).toMatchObject([
        { path: '/a.m3u', pass: 4, kind: 'limit', reason: expect.stringMatching(/maxPlaylistEntries/) },
      ]);
    }
    expect(store.playlist('a.m3u')).toHaveLength(3);
  });
});

describe('an oversized input', () => {
  it('is cut or refused, and the sync finishes', async () => {
    const claims256Mb = Buffer.concat([Buffer.from('ID3\x03\0\0\x7f\x7f\x7f\x7f', 'latin1'), Buffer.alloc(4096)]);
    const root = tempStore({ 'a.mp3': track, 'claims.mp3': claims256Mb, 'huge.m3u': 'a.mp3\n'.repeat(5000) });
    truncateSync(join(root, 'huge.m3u'), 2 ** 30);
    mkdirSync(join(root, 'd/'.repeat(1000)), { recursive: true });
    const store = await rigStore(root);
    const run = await store.sync();
    // Node's own recursive removal runs out of stack on this tree.
    execFileSync('rm', ['-rf', join(root, 'd')]);
    expect(run.state).toBe('complete');
    expect(errorsOf(run)).toEqual([['FOLDER_DEPTH_LIMIT', 65]]);
    expect(run.problems.map(({ path, kind }) => [path, kind])).toEqual([
      [`/${'d/'.repeat(65)}`, 'limit'],
      ['/claims.mp3', 'damaged'],
      ['/huge.m3u', 'damaged'],
    ]);
    expect(store.playlist('huge.m3u').length).toBeGreaterThanOrEqual(5000);
  });
});

describe('one bad file', () => {
  it.each([
    ['hangs', /took over 2000 ms \(fileTimeoutMs\)/, 2000],
    ['swells', /took more than 192 MB/, 60_000],
    ['crashes', /reader crashed/, 60_000],
  ])('that %s its reader costs only itself', async (name, reason, fileTimeoutMs) => {
    const root = tempStore({ ...albumFiles(2, 3), [`Album 1/Track 2 ${name}.mp3`]: track });
    const work = tempDir();
    writeFiles(work, { 'settings.json': JSON.stringify({ fileTimeoutMs }) });
    const args = ['sync', root, '--data', work, '--db', join(work, 'a.db'), '--config', join(work, 'settings.json')];
    const { code, stdout } = await runCommand(args, sabotage());
    expect(code).toBe(0);
    expect(stdout).toMatch(reason);
    const store = new StoreReader(join(work, 'a.db'));
    expect(store.paths('NOT accurate')).toEqual([`/Album 1/Track 2 ${name}.mp3`]);
    rmSync(join(root, `Album 1/Track 2 ${name}.mp3`));
    await runCommand(args);
    expect(store.content()).toEqual(await freshContent(root));
  });
});
