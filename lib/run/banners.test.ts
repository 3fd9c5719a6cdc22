import { expect, test } from 'vitest';
import { NO_FAULTS } from '../events/faults';
import type { JournalEvent } from '../events/types';
import { overviewBanners, runBanners, storeBanners } from './banners';
import { EventScript, FROM_A_UNIT, storeEvent } from './event-script';
import { EMPTY_OVERVIEW, foldOverview, type StoreKind } from './overview';

const attach = (kind: StoreKind = 'folder') =>
  storeEvent('stick', {
    type: 'SYNCSCOPE_STORE_ATTACHED',
    data: { name: 'Stick', kind, mountpath: '/m', identity: 'm' },
  });

function overviewOf(...parts: (JournalEvent | EventScript)[]) {
  const events = parts.flatMap((part) => (part instanceof EventScript ? part.events : part));
  return events.sort((a, b) => a.seq - b.seq).reduce(foldOverview, EMPTY_OVERVIEW);
}
const storeOf = (...parts: (JournalEvent | EventScript)[]) => overviewOf(...parts).stores[0]!;

test('banners are the findings, with a count, gravest first', () => {
  const script = new EventScript().start().error(1, 'DOTNOMEDIAFILE', [2, '/hidden/']).error(2, 'LIB_LIMIT', [500]);
  for (const id of [3, 4, 5]) script.error(id, 'READ', [id, `/${id}/`]);
  expect(runBanners(script.abort(9, 'USERCANCEL').run)).toMatchObject([
    { kind: 'aborted', title: 'Sync cancelled during the files pass' },
    { kind: 'folder-unreadable', count: 3, folder: '/3/', code: 'SYNC_ERROR READ' },
    { kind: 'limit-reached', folder: undefined },
  ]);
});

test('banners do not repeat the error that caused the abort, and point to where the sync was', () => {
  const script = new EventScript().start().pass(1, 1).progress(2, 2, 1, 9, '/Music/a.mp3').error(3, 'READ', [2]);
  expect(runBanners(script.abort(3, 'READ', { cause: 'removed' }).run)).toMatchObject([
    { title: 'Stick removed during the metadata pass', code: 'SYNCABORTED READ', folder: '/Music/' },
  ]);
});

test('banners keep an abort until a later sync succeeds', () => {
  const [attached, aborted] = [attach(), new EventScript(1).start().abort(5, 'DATABASE')];
  const next = new EventScript(2, {}, 10).start(10);
  expect(storeBanners(storeOf(attached, aborted, next))).toMatchObject([{ kind: 'aborted' }]);
  expect(storeBanners(storeOf(attached, aborted, next.passes(11, 12, 13)))).toEqual([]);
});

test("banners keep a unit's abort when it was another stick that succeeded", () => {
  const [attached, aborted] = [attach('log'), new EventScript(1, FROM_A_UNIT).start()];
  const alongside = new EventScript(2, FROM_A_UNIT, 1).start(1);
  const store = storeOf(attached, aborted.abort(5, 'READ'), alongside.passes(6, 7, 8));
  expect(storeBanners(store)).toMatchObject([{ kind: 'aborted', run: { id: 1 } }]);
});

test('banners put a shutdown before all else', () => {
  const parts = [attach(), new EventScript().start().abort(1, 'USERCANCEL', { cause: 'shutdown' })];
  const overview = overviewOf(...parts, storeEvent(null, { type: 'MMSYNC_EVENT_SHUTDOWN_COMPLETED', data: {} }));
  expect(overviewBanners(overview).map(({ kind }) => kind)).toEqual(['shutdown', 'aborted']);
});

test('advice goes once the stick is back, or a later run has taken over', () => {
  const faults = { ...NO_FAULTS, pulled: true };
  const pulled = [attach(), storeEvent('stick', { type: 'SYNCSCOPE_FAULTS_SET', data: faults })];
  const aborted = new EventScript(1, { faults }).start().abort(5, 'READ', { cause: 'removed' });
  const advice = (...later: (JournalEvent | EventScript)[]) =>
    storeBanners(storeOf(...pulled, aborted, ...later)).map((banner) => banner.advice);
  expect(advice()).toEqual([expect.stringContaining('Put it back')]);
  expect(advice(storeEvent('stick', { type: 'SYNCSCOPE_FAULTS_SET', data: NO_FAULTS }))).toEqual([undefined]);
  expect(advice(new EventScript(2, {}, 10).start(10))).toEqual([undefined]);
});
