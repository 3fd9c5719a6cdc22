import { describe, expect, test } from 'vitest';
import type { JournalEvent } from '../events/types';
import { EPOCH_MS, EventScript, storeEvent } from './event-script';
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
