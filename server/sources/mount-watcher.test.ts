import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseMounts } from '../engine/volume/identity';
import { EngineRig, StoreReader, albumFiles, startServer, tempDir, tempStore, writeFiles } from '../testing';
import { MountWatcher } from './mount-watcher';

it('syncs a stick that is inserted, aborts when it is removed, and knows it when it is back', async () => {
  const [media, stick] = [tempDir(), tempStore(albumFiles(2, 2))];
  const port = join(media, 'usb0');
  const rig = new EngineRig();
  const watcher = new MountWatcher(rig.service, [media]);
  await watcher.start();
  renameSync(stick, port);
  await rig.waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE');
  const store = rig.service.store('usb0');
  expect(store).toMatchObject({ kind: 'watched', mountpath: port, runs: [{ counts: { added: 4 } }] });
  const fids = new StoreReader(store.database!).fids();

  rig.service.setFaults('usb0', { latencyMs: 600_000 });
  const stuck = await rig.service.sync('usb0', {});
  await rig.waitFor('MMSYNC_EVENT_MS_SYNC_STARTED', ({ run }) => run === stuck);
  renameSync(port, stick);
  expect((await rig.finished(stuck)).abort).toMatchObject({ error: 'READ', cause: 'removed' });
  expect(rig.service.store('usb0').state).toBe('removed');
  await expect(rig.service.sync('usb0', {})).rejects.toThrow(/usb0 is not at .*Insert it/);

  rig.service.setFaults('usb0', {});
  renameSync(stick, port);
  await rig.waitFor('MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID');
  expect((await rig.finished(stuck + 1)).counts).toMatchObject({ indexed: 4, added: 0 });
  expect(new StoreReader(store.database!).fids()).toEqual(fids);
  watcher.close();
});

it('syncs an empty folder again once it is filled', async () => {
  const media = tempDir();
  const rig = new EngineRig();
  const watcher = new MountWatcher(rig.service, [media]);
  await watcher.start();
  mkdirSync(join(media, 'card'));
  await rig.waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE');
  writeFiles(join(media, 'card'), albumFiles(1, 1));
  await rig.waitFor('MMSYNC_EVENT_MS_SYNCFIRSTFID');
  expect(rig.service.journal.overview.stores).toHaveLength(1);
  watcher.close();
});

it('takes the folders that are there at the start, and with autoSync off only announces them', async () => {
  const media = tempStore({ 'a/x.txt': '', 'b/x.txt': '', 'lost+found/x': '', 'file.mp3': '' });
  const server = await startServer({ args: ['--watch', media], settings: { autoSync: false } });
  const socket = await server.collect();
  for (const id of ['a', 'b']) await socket.waitFor('MMSYNC_EVENT_SYNC_SKIPPED', ({ store }) => store === id);
  expect(await server.api.stores()).toMatchObject([{ runs: [] }, { runs: [] }]);

  await server.stop();
  renameSync(join(media, 'a'), join(tempDir(), 'a'));
  await server.restart();
  await expect
    .poll(async () => Object.fromEntries((await server.api.stores()).map(({ id, present }) => [id, present])))
    .toEqual({ a: false, b: true });
});

it('finds the device that is mounted at a path', () => {
  const mountinfo = [
    '30 1 8:17 / /media/My\\040Stick rw shared:1 - vfat /dev/sdb1 rw',
    '31 1 8:33 / /media/usb rw - exfat /dev/sdc1 rw',
    '32 31 8:49 / /media/usb rw - fuseblk /dev/sdd1 rw',
    '33 1 8:1 /home/music /media/bound rw - ext4 /dev/sda1 rw',
    '34 1 0:50 / /media/share rw - cifs //server/music rw',
  ].join('\n');
  const devices = ['My Stick', 'usb', 'bound', 'share', 'none'].map(
    (name) => parseMounts(mountinfo).findLast(({ path }) => path === `/media/${name}`)?.device,
  );
  expect(devices).toEqual(['/dev/sdb1', '/dev/sdd1', null, null, undefined]);
});
