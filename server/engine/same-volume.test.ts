// Which medium a folder is, and when it may be trimmed.
import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '../demo/media';
import { albumFiles, rigStore, tempDir, tempStore, writeFiles, type Files } from '../testing';
import { canMount, withMounts } from '../testing/sabotage';

const track = makeTrack('mp3', { title: 'Song' });

async function synced() {
  const root = tempStore(albumFiles(2, 2));
  const store = await rigStore(root);
  await store.sync();
  return { root, store, fids: store.fids() };
}

it('an empty path is no folder', async () => {
  await expect(rigStore('')).rejects.toMatchObject({ code: 'bad-path' });
});

describe('a root that was swapped', () => {
  it.each<[string, Files]>([
    ['nothing', {}],
    ['junk', { '.DS_Store': 'x', '._a.mp3': 'x', '.Trashes/501/a.mp3': track }],
    ['a note and empty folders', { 'not-mounted.txt': '', 'Music/New/': '' }],
    ['a .nomedia file', { '.nomedia': '' }],
  ])('for one that holds %s deletes no row, until a reset accepts the loss', async (_, strays) => {
    const { root, store, fids } = await synced();
    // Made anew in the same place, it may well get the same inode.
    rmSync(root, { recursive: true });
    mkdirSync(root);
    writeFiles(root, strays);
    for (const request of [{}, { force: true }]) {
      const { abort } = await store.sync(request);
      expect(abort).toMatchObject({ error: 'READ', cause: 'removed', message: expect.stringContaining('reset') });
    }
    expect(store.fids()).toEqual(fids);
    expect((await store.rig.finished(await store.rig.service.reset(store.id))).state).toBe('complete');
    expect(store.paths()).toEqual([]);
  });

  it('for a copy keeps the fids, and is trimmed when it is then emptied', async () => {
    const { root, store, fids } = await synced();
    renameSync(root, `${root}-old`);
    cpSync(`${root}-old`, root, { recursive: true });
    expect([(await store.sync()).state, store.fids()]).toEqual(['complete', fids]);
    for (const album of ['Album 1', 'Album 2']) rmSync(join(root, album), { recursive: true });
    expect((await store.sync()).counts.removed).toBe(4);
  });
});

describe.runIf(canMount())('with real mounts', () => {
  /** `insert FOLDER` mounts a volume with those files, whose UUID is what the script `$BIN/says` prints. */
  function withVolumes(script: string): string[] {
    const work = tempDir();
    writeFiles(work, { 'port/': '', 'bin/': '', 'settings.json': '{ "fileTimeoutMs": 1000 }' });
    writeFileSync(join(work, 'bin/blkid'), '#!/bin/sh\n. "$BIN/says"\n', { mode: 0o755 });
    const env = { WORK: work, BIN: join(work, 'bin'), PATH: `${work}/bin:${process.env.PATH}` };
    const sticks = { A: tempStore(albumFiles(2, 2)), B: tempStore({ 'Album 1/other.mp3': track }) };
    const { stdout } = withMounts(
      `insert() { mount -t tmpfs /dev/null "$WORK/port"; cp -a "$1/." "$WORK/port"; }
       blkid_says() { echo "$1" > "$BIN/says"; }
       run() { sync "$WORK/port" --data "$WORK/data" --config "$WORK/settings.json" "$@"; }
       ${script}`,
      { ...env, ...sticks },
    );
    return stdout.split(/(?<=^exit \d\n)/m);
  }

  it('a UUID that is not told in time is not taken for another, nor for the same', () => {
    const [first, silent, other, back] = withVolumes(
      `insert "$A"; blkid_says 'echo 1234-ABCD'; run
       blkid_says 'kill -9 $$'; run
       umount "$WORK/port"; insert "$B"; run
       umount "$WORK/port"; insert "$A"; blkid_says 'echo 1234-ABCD'; run`,
    );
    const [database] = /\S+\.db/.exec(first!)!;
    for (const output of [silent, back]) {
      expect(output).toMatch(/0 added, 0 changed, 0 removed.*exit 0/s);
      expect(output).toContain(database);
    }
    expect(other).toMatch(/did not say in time.*exit 1/s);
  });

  it('a new volume whose tool hangs is refused, and a mount point with junk stands for its stick', () => {
    const [unknown, , missing] = withVolumes(
      `touch "$WORK/port/.DS_Store"; insert "$A"; blkid_says 'exec sleep 60'; run
       blkid_says 'echo 1234-ABCD'; run
       umount "$WORK/port"; run`,
    );
    expect(unknown).toMatch(/did not say in time.*exit 2/s);
    expect(missing).toMatch(/1234-ABCD is not mounted.*exit 1/s);
  });

  it('a stray song on the mount point does not trim a database named with --db', () => {
    const [, stray] = withVolumes(
      `cp -a "$B/." "$WORK/port"; insert "$A"; blkid_says 'echo 1234-ABCD'; run --db "$WORK/a.db"
       umount "$WORK/port"; run --db "$WORK/a.db"`,
    );
    expect(stray).toMatch(/1234-ABCD is not mounted.*exit 1/s);
  });

  it('a data folder inside the store is refused under any other name', () => {
    const [root, alias] = [tempStore(albumFiles(1, 1)), tempDir()];
    const script = 'mount --bind "$ROOT" "$ALIAS"; sync "$ROOT" --data "$ALIAS/new/data"; ls "$ROOT"';
    expect(withMounts(script, { ROOT: root, ALIAS: alias }).stdout).toMatch(/lies inside.*exit 2\nAlbum 1\n$/s);
  });
});
