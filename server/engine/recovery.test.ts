// Nothing is lost, and the next sync succeeds.
import { spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PASS, PASS_NAMES } from '@/lib/events/passes';
import { checkOrder } from '@/lib/run/order-rules';
import { PACKAGE_ROOT } from '../package-root';
import { Database } from '../sqlite/driver';
import {
  EngineRig,
  StoreReader,
  albumFiles,
  freshContent,
  rigStore,
  runCommand,
  sabotage,
  startServer,
  tempDir,
  tempStore,
  writeFiles,
} from '../testing';
import { canMount, withMounts } from '../testing/sabotage';
import { ThreadHost } from './scheduler/sync-host';

const ALBUMS = 30;
const SLOW = { latencyMs: 100 };
const stick = () =>
  tempStore({
    ...albumFiles(ALBUMS, 1),
    ...Object.fromEntries(Array.from({ length: ALBUMS }, (_, i) => [`Album ${i + 1}/list.m3u`, 'Track 1.mp3'])),
  });
const inPass = (name: keyof typeof PASS) => (event: { data: { pass: number; folderid: number } }) =>
  event.data.pass === PASS[name] && event.data.folderid > 3;

describe.each(PASS_NAMES)('in the %s pass', (name) => {
  const earlier = PASS_NAMES.slice(0, PASS_NAMES.indexOf(name));
  const remaining = PASS_NAMES.slice(earlier.length);

  it('kill -9 is closed as interrupted, and committed work is not done again', async () => {
    const root = stick();
    const server = await startServer({ args: [root], settings: { autoSync: false } });
    const { api } = server;
    const socket = await server.collect();
    if (earlier.length > 0) await api.finished(await api.sync('stick', { passes: earlier }));
    await api.put('/api/stores/stick/faults', SLOW);
    const store = new StoreReader((await api.stores())[0]!.database!);
    const operation = await api.sync('stick', { passes: remaining });
    await socket.waitFor('MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE', inPass(name));
    await server.kill();

    expect(store.value('PRAGMA integrity_check')).toBe('ok');
    const fids = store.fids();
    const done = store.column(`SELECT basepath || filename FROM folders JOIN
      (SELECT folderid, filename FROM files WHERE accurate UNION SELECT folderid, filename FROM playlists WHERE accurate) USING (folderid)`);
    expect(name === 'files' ? Object.keys(fids).length : done.length).toBeGreaterThan(2);
    const { env, reads } = sabotage();
    await server.restart({ env });
    expect((await api.finished(operation)).abort).toMatchObject({
      error: 'NOTSPECIFIED',
      cause: 'interrupted',
      pass: PASS[name],
    });
    expect((await api.finished(await api.sync('stick'))).state).toBe('complete');

    expect(store.content()).toEqual(await freshContent(root));
    expect(store.fids()).toMatchObject(fids);
    expect(reads(root).size).toBe(2 * ALBUMS - done.length);
    const events = await api.events();
    expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));
    expect(checkOrder(events)).toEqual([]);
  });

  it.each(['by a fault', 'leaving an empty mount point', 'with its mount point'])(
    'a stick pulled %s loses no row',
    async (how) => {
      const root = stick();
      const store = await rigStore(root);
      await store.sync();
      const [fids, content] = [store.fids(), store.content()];
      store.faults(SLOW);
      const pulled = store.rig.at(
        'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE',
        () => {
          if (how === 'by a fault') return store.faults({ pulled: true });
          renameSync(root, `${root}-away`);
          if (how.startsWith('leaving')) mkdirSync(root);
        },
        inPass(name),
      );
      const run = await store.sync({ passes: remaining, force: true });
      await pulled;
      expect(run.events.slice(-2).map(({ data }) => data)).toMatchObject([{ type: 'READ' }, { error: 'READ' }]);
      expect(run).toMatchObject({ abort: { cause: 'removed', pass: PASS[name] }, problems: [] });
      expect([store.fids(), store.content().entries]).toEqual([fids, content.entries]);

      if (how !== 'by a fault') renameSync(`${root}-away`, root);
      store.faults({});
      expect((await store.sync()).state).toBe('complete');
      expect([store.fids(), store.content()]).toEqual([fids, content]);
    },
  );
});

describe.runIf(canMount())('with real mounts', () => {
  it('an empty mount point aborts with READ, and the stick keeps its fids when it is back', () => {
    const [root, point, work] = [stick(), tempDir(), tempDir()];
    const { stdout } = withMounts(
      `mkdir "$WORK/stick"; mount -t tmpfs none "$WORK/stick"; cp -a "$ROOT/." "$WORK/stick"
       mount --bind "$WORK/stick" "$POINT"; sync "$POINT" --data "$WORK/data"
       umount "$POINT"; sync "$POINT" --data "$WORK/data"
       mount --bind "$WORK/stick" "$POINT"; sync "$POINT" --data "$WORK/data"`,
      { ROOT: root, POINT: point, WORK: work },
    );
    expect(stdout).toMatch(/60 added.*exit 0.*\(READ\).*not mounted.*exit 1.*0 added, 0 changed, 0 removed.*exit 0/s);
  });

  it.each([
    ['the database', '--data "$WORK/data" --db "$DISK/a.db"'],
    ['the journal', '--data "$DISK/data" --db "$WORK/a.db"'],
    ['both', '--data "$DISK/data" --db "$DISK/a.db"'],
  ])('a disk that fills under %s aborts with DATABASE, and the next sync finishes', async (_, places) => {
    const many = Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`Notes/${'n'.repeat(200)}${i}.txt`, '']));
    const root = tempStore({ ...albumFiles(3, 3), ...many, 'long.m3u': `${'x'.repeat(200)}.mp3\n`.repeat(10_000) });
    const [disk, work] = [tempDir(), tempDir()];
    const { stdout } = withMounts(
      `mount -t tmpfs -o size=2m none "$DISK"; sync "$ROOT" ${places}
       mount -o remount,size=64m "$DISK"; sync "$ROOT" ${places}; cp "$DISK/a.db" "$WORK"`,
      { ROOT: root, DISK: disk, WORK: work },
    );
    expect(stdout).toMatch(/^Aborted .*Disk full.*\(DATABASE\).*exit 1\nSynced .*exit 0/s);
    expect(new StoreReader(join(work, 'a.db')).content()).toEqual(await freshContent(root));
  });
});

describe('the database', () => {
  it('that the system will not let grow aborts with DATABASE, and keeps what it had', async () => {
    const root = tempStore(albumFiles(2, 2));
    const work = tempDir();
    const store = new StoreReader(join(work, 'a.db'));
    const args = ['sync', root, '--data', work, '--db', store.database];
    await runCommand(args);
    const fids = store.fids();
    writeFiles(root, { 'long.m3u': `${'x'.repeat(200)}.mp3\n`.repeat(20_000) });
    const program = [process.execPath, join(PACKAGE_ROOT, 'dist/syncscope.cjs'), ...args];
    const limited = spawnSync('sh', ['-c', 'ulimit -f 2048; exec "$@"', '-', ...program], { encoding: 'utf8' });
    expect(limited).toMatchObject({ status: 1, stdout: expect.stringContaining('(DATABASE)') });
    expect(store.fids()).toEqual(fids);
    expect((await runCommand(args)).code).toBe(0);
    expect(store.content()).toEqual(await freshContent(root));
  });

  it.each([
    ['is no database at all', 0],
    ['has damaged pages', 8192],
  ])('that %s is set aside and rebuilt', async (_, position) => {
    const root = stick();
    const store = await rigStore(root);
    await store.sync();
    const content = store.content();
    const fd = openSync(store.database, 'r+');
    writeSync(fd, Buffer.alloc(40_000, 0x5a), 0, 40_000, position);
    closeSync(fd);
    const damaged = readFileSync(store.database);

    const run = await store.sync();
    const [, aside] = /set aside as (.+), and/.exec(run.reset?.message ?? '')!;
    expect(readFileSync(aside!).equals(damaged)).toBe(true);
    expect([run.state, store.content()]).toEqual(['complete', content]);
  });

  it('that another program is writing aborts with MEDIABUSY', async () => {
    const store = await rigStore(stick());
    await store.sync();
    const other = new Database(store.database).exec('BEGIN IMMEDIATE');
    expect((await store.sync()).abort).toMatchObject({ error: 'MEDIABUSY' });
    other.close();
    expect((await store.sync()).state).toBe('complete');
  });

  it('that a reader has open as it is created is waited for', async () => {
    const store = await rigStore(stick());
    mkdirSync(dirname(store.database));
    const reader = new Database(store.database).exec('BEGIN; SELECT * FROM sqlite_schema');
    setTimeout(() => reader.close(), 600);
    expect((await store.sync()).state).toBe('complete');
  });

  it('that a sync from another data folder holds aborts with MEDIABUSY', async () => {
    const root = stick();
    const store = await rigStore(root);
    store.faults({ latencyMs: 600_000 });
    await store.start();
    await store.rig.waitFor('MMSYNC_EVENT_MS_SYNC_STARTED');
    const second = await runCommand(['sync', root, '--data', tempDir(), '--db', store.database]);
    expect(second).toMatchObject({ code: 1, stdout: expect.stringContaining('MEDIABUSY') });
  });
});

describe('a crash', () => {
  it('of the sync thread aborts the operation, and frees its place and its database', async () => {
    const root = stick();
    const workers: ThreadHost[] = [];
    const rig = new EngineRig({ maxThreads: 1 }, { spawn: () => workers[workers.push(new ThreadHost()) - 1]! });
    const store = await rig.store(root);
    store.faults(SLOW);
    const [crashed, next] = [await store.start(), await store.start({ force: true })];
    await rig.waitFor('MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE', inPass('files'));
    const fids = store.fids();
    await workers[0]!['worker']!.terminate();
    store.faults({});
    expect((await rig.finished(crashed)).abort).toMatchObject({ error: 'NOTSPECIFIED', cause: 'crashed' });
    expect((await rig.finished(next)).state).toBe('complete');
    expect(store.fids()).toMatchObject(fids);
    expect(store.content()).toEqual(await freshContent(root));
  });

  it('of the process that lists folders aborts the operation, and trims nothing', async () => {
    const root = tempStore({ 'crashes/a.mp3': '', ...albumFiles(1, 1) });
    const work = tempDir();
    const store = new StoreReader(join(work, 'a.db'));
    const args = ['sync', root, '--data', work, '--db', store.database];
    await runCommand(args);
    const content = store.content();
    expect(await runCommand(args, sabotage())).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('A worker crashed'),
    });
    expect(store.content().files).toEqual(content.files);
    expect((await runCommand(args)).code).toBe(0);
    expect(store.content()).toEqual(content);
  });
});

describe('the data folder', () => {
  it('sets a corrupt journal aside, says so, and finds the same databases', async () => {
    const root = stick();
    const server = await startServer({ args: [root] });
    const [before] = await server.api.idle();
    await server.stop();
    const journal = join(server.dataDir, 'journal.db');
    writeFileSync(journal, Buffer.alloc(10_000, 0x5a));
    await server.restart();
    expect(server.command.stderr).toMatch(/^syncscope: The journal was corrupt, so it was set aside as .*\n$/);
    expect(readdirSync(dirname(journal)).filter((name) => name.startsWith('journal.db.corrupt-'))).toHaveLength(1);
    expect(await server.api.idle()).toMatchObject([
      { database: before!.database, runs: [{ state: 'complete', counts: { added: 0 } }] },
    ]);
    rmSync(root, { recursive: true });
    expect((await server.api.finished(await server.api.sync('stick'))).abort?.error).toBe('READ');
  });

  it('has one owner at a time, and a killed one does not block', async () => {
    const server = await startServer();
    const sync = () => runCommand(['sync', stick(), '--data', server.dataDir]);
    const owner = `syncscope serve (process ${server.command.child.pid})`;
    const stderr = `syncscope: ${server.dataDir} is in use by ${owner}. Stop it, or choose another with --data.\n`;
    expect(await sync()).toEqual({ code: 2, stdout: '', stderr });
    await server.kill();
    expect((await sync()).code).toBe(0);
  });
});
