// What a release stored must open, whole, in every later one. The dumps in released/ are never edited.
import { mkdirSync, readFileSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkOrder } from '@/lib/run/order-rules';
import { makeTrack } from '../demo/media';
import { STORE_FORMAT } from '../engine/database/format';
import { JOURNAL_FORMAT } from '../journal/format';
import { parseEvent } from '../journal/history';
import { readLibrary } from '../library/read-library';
import { EngineRig, StoreReader, freshContent, tempDir, tempStore } from '../testing';
import { Database } from './driver';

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

it.each(dumps('store'))('opens %s whole, also to be browsed before any sync', (dump) => {
  const path = restore(dump, join(tempDir(), 'store.db'));
  const page = { offset: 0, limit: 9 };
  expect(readLibrary(path, { list: 'files', sort: 'name', ...page })).toMatchObject({
    files: [
      { fid: 1, path: '/a.jpg', accurate: 1, width: 16, height: 8 },
      { fid: 2, path: '/clip.mp4', accurate: 1, width: 64, height: 48 },
      { fid: 3, path: '/Album/empty.mp3', accurate: 0, problem: 'The file is empty.' },
      { fid: 4, accurate: 1, title: 'Harbour', artist: 'Night Drift', album: 'Tides', genre: 'Ambient', year: 2019 },
    ],
  });
  expect(readLibrary(path, { list: 'files', q: 'harbour', ...page })).toMatchObject({ total: 1 });
  expect(readLibrary(path, { list: 'explanation', path: '/Album/one.mp3', ...page })).toMatchObject({
    fate: 'indexed',
  });
  expect(new StoreReader(path).playlist('list.m3u')).toEqual(['/Album/one.mp3', null]);
});

it('reads the unchanged files of the first release again, keeps their fids, and ends as a new database', async () => {
  const tags = { title: 'Harbour', artist: 'NIGHT DRIFT', album: 'Tides', composer: 'Ash' };
  const root = tempStore({
    'Album/one.mp3': makeTrack('wma', tags).subarray(0, -500),
    'Album/list.m3u': 'one.mp3\n/Other/two.mp3',
    'Other/two.mp3': makeTrack('mp3', { ...tags, artist: 'Elm' }),
  });
  const store = await new EngineRig().store(root);
  mkdirSync(join(store.database, '..'), { recursive: true });
  const db = new Database(restore('store-1.sql', store.database));
  for (const [table, name] of Object.entries({ files: 'one.mp3', playlists: 'list.m3u' })) {
    utimesSync(join(root, 'Album', name), 0, 1_700_000_000);
    const { size, mtimeMs } = statSync(join(root, 'Album', name));
    db.prepare(`UPDATE ${table} SET size = ?, date_modified = ? WHERE filename = ?`).run(size, mtimeMs, name);
  }
  db.close();

  expect((await store.sync()).counts).toMatchObject({ changed: 0, failed: 1 });
  expect(store.fids()).toEqual({ '/Album/one.mp3': 4, '/Other/two.mp3': 5 });
  expect(store.content()).toEqual(await freshContent(root));
});
