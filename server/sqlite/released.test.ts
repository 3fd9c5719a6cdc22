// What a release stored must open, whole, in every later one. The dumps in released/ are never edited.
import { mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Database } from './driver';
import { expect, it } from 'vitest';
import { checkOrder } from '@/lib/run/order-rules';
import { makeTrack } from '../demo/media';
import { STORE_FORMAT } from '../engine/database/format';
import { JOURNAL_FORMAT } from '../journal/format';
import { parseEvent } from '../journal/history';
import { readLibrary } from '../library/read-library';
import { EngineRig, StoreReader, tempDir, tempStore } from '../testing';

const RELEASED = join(import.meta.dirname, 'released');
const dumps = (kind: string) => readdirSync(RELEASED).filter((name) => name.startsWith(kind));

function restore(dump: string, path: string) {
  new Database(path).exec(readFileSync(join(RELEASED, dump), 'utf8')).close();
  return path;
}

it('has a dump of each format', () => {
  expect(dumps('journal')).toHaveLength(JOURNAL_FORMAT.migrations.length);
  expect(dumps('store')).toHaveLength(STORE_FORMAT.migrations.length);
});

it.each(dumps('journal'))('opens %s, in a data folder that has moved', (dump) => {
  const dataDir = tempDir();
  const count = new StoreReader(restore(dump, join(dataDir, 'journal.db'))).value('SELECT count(*) FROM events');
  const { service } = new EngineRig({}, { dataDir });
  const { history } = service.journal;
  expect(service.notice).toBeNull();
  expect(service.store('usb0')).toMatchObject({ mountpath: '/media/usb0', state: 'idle' });
  expect(service.store('usb0').database).toContain(dataDir);
  expect(service.run(1)).toMatchObject({ state: 'complete', counts: { found: 6, indexed: 4, skipped: 1, failed: 1 } });
  expect(history.problems(1, {}, { offset: 0, limit: 9 }).problems).toMatchObject([
    { path: '/notes.txt' },
    { path: '/Album/empty.mp3' },
  ]);
  const events = history.events(0, 1000).map(parseEvent);
  expect(events[Number(count)]?.type).toBe('SYNCSCOPE_SERVICE_STARTED');
  expect(checkOrder(events)).toEqual([]);
});

it.each(dumps('store'))('opens %s, and syncs on from it', async (dump) => {
  const track = makeTrack('mp3', {});
  const store = await new EngineRig().store(tempStore({ 'Album/one.mp3': track, 'Album/two.mp3': track }));
  mkdirSync(join(store.database, '..'));
  restore(dump, store.database);
  expect(readLibrary(store.database, { list: 'files', q: 'harbour', offset: 0, limit: 9 })).toMatchObject({ total: 1 });

  await store.sync({ passes: ['playlists'] });
  expect(store.content()).toMatchObject({
    audio: [{ path: '/Album/one.mp3', title: 'Harbour', artist: 'Night Drift', year: 2019 }],
    video: [{ width: 64, height: 48 }],
    photo: [{ width: 16, height: 8 }],
  });
  expect(store.playlist('list.m3u')).toEqual(['/Album/one.mp3', null]);
  await store.sync();
  expect(store.fids()).toEqual({ '/Album/one.mp3': 4, '/Album/two.mp3': 5 });
});
