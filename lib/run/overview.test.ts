import { describe, expect, test } from 'vitest';
import type { JournalEvent } from '../events/types';
import { overviewBanners, runBanners, storeBanners } from './banners';
import { EPOCH_MS, EventScript, FROM_A_UNIT, storeEvent } from './event-script';
import { EMPTY_OVERVIEW, currentRun, foldOverview, type StoreKind } from './overview';
import { storeStatus } from './status';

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

describe('the overview', () => {
  test('is the same from any snapshot, with a stream that overlaps it', () => {
    const events = [attach(), ...new EventScript().start().error(1, 'READ', [2]).passes(2, 3, 4).events];
    const whole = events.reduce(foldOverview, EMPTY_OVERVIEW);
    for (let cut = 0; cut <= events.length; cut += 1) {
      const snapshot = JSON.parse(JSON.stringify(events.slice(0, cut).reduce(foldOverview, EMPTY_OVERVIEW)));
      expect(events.slice(Math.max(0, cut - 2)).reduce(foldOverview, snapshot)).toEqual(whole);
    }
  });

  test('does not grow over a thousand syncs', () => {
    const attached = attach();
    const runs = Array.from({ length: 1000 }, (_, id) => new EventScript(id + 1, {}, id).start(id).complete(id));
    expect(storeOf(attached, ...runs).runs.map(({ id }) => id)).toEqual([995, 996, 997, 998, 999, 1000]);
  });

  test('shows the run at work, and then the one that ended last', () => {
    const [attached, first, queued] = [attach(), new EventScript(1).start(), new EventScript(2, {}, 5).pending(5)];
    expect(currentRun(storeOf(attached, first, queued))?.id).toBe(1);
    queued.abort(6, 'USERCANCEL');
    first.passes(7, 8, 9);
    expect(storeOf(attached, first, queued).state).toBe('idle');
  });

  test('tells a pulled stick from one that was taken out at rest', () => {
    const removal = () => storeEvent('stick', { type: 'SYNCSCOPE_STORE_REMOVED', data: {} });
    const pulled = storeOf(attach(), new EventScript().start().abort(1, 'READ', { cause: 'removed' }), removal());
    const resting = storeOf(attach(), new EventScript().start().passes(1, 2, 3), removal());
    expect([pulled, resting].map((store) => storeStatus(store, EPOCH_MS).condition)).toEqual(['failed', 'removed']);
  });
});

describe('banners', () => {
  test('are one for each cause, with a count, gravest first', () => {
    const script = new EventScript().start().error(1, 'DOTNOMEDIAFILE', [2, '/hidden/']).error(2, 'LIB_LIMIT', [500]);
    for (const id of [3, 4, 5]) script.error(id, 'READ', [id, `/${id}/`]);
    expect(runBanners(script.abort(9, 'USERCANCEL').run)).toMatchObject([
      { kind: 'abort', title: 'Sync cancelled during the files pass' },
      { kind: 'error', count: 3, folder: '/3/', code: 'SYNC_ERROR READ' },
      { kind: 'limit', folder: undefined },
      { kind: 'notice', folder: '/hidden/' },
    ]);
  });

  test('do not repeat the error that caused the abort, and point to where the sync was', () => {
    const script = new EventScript().start().pass(1, 1).progress(2, 2, 1, 9, '/Music/a.mp3').error(3, 'READ', [2]);
    expect(runBanners(script.abort(3, 'READ', { cause: 'removed' }).run)).toMatchObject([
      { title: 'Stick removed during the metadata pass', code: 'SYNCABORTED READ', folder: '/Music/' },
    ]);
  });

  test('keep an abort until a later sync succeeds', () => {
    const [attached, aborted] = [attach(), new EventScript(1).start().abort(5, 'DATABASE')];
    const next = new EventScript(2, {}, 10).start(10);
    expect(storeBanners(storeOf(attached, aborted, next))).toMatchObject([{ kind: 'abort' }]);
    expect(storeBanners(storeOf(attached, aborted, next.passes(11, 12, 13)))).toEqual([]);
  });

  test("keep a unit's abort when it was another stick that succeeded", () => {
    const [attached, aborted] = [attach('log'), new EventScript(1, FROM_A_UNIT).start()];
    const alongside = new EventScript(2, FROM_A_UNIT, 1).start(1);
    const store = storeOf(attached, aborted.abort(5, 'READ'), alongside.passes(6, 7, 8));
    expect(storeBanners(store)).toMatchObject([{ kind: 'abort', run: { id: 1 } }]);
  });

  test('put a shutdown before all else', () => {
    const parts = [attach(), new EventScript().start().abort(1, 'USERCANCEL', { cause: 'shutdown' })];
    const overview = overviewOf(...parts, storeEvent(null, { type: 'MMSYNC_EVENT_SHUTDOWN_COMPLETED', data: {} }));
    expect(overviewBanners(overview).map(({ kind }) => kind)).toEqual(['shutdown', 'abort']);
  });
});
