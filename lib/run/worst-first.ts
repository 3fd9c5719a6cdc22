// The order of the screens that show many stores. It ranks what the judge has said, and judges nothing.
import { currentRun, isEngineStore, type Store } from './overview';
import { storeStatus, type Condition } from './status';
import { VERDICT_OF } from './verdict';

/** Worst first. */
const TROUBLES: readonly Condition[] = ['failed', 'disconnected', 'stalled', 'warnings', 'unknown'];

/** Lower is worse. All that is no trouble ranks alike, so that tiles do not change places as syncs start and end. */
export function rankOf(condition: Condition): number {
  return TROUBLES.includes(condition) ? TROUBLES.indexOf(condition) : TROUBLES.length;
}

export function isTroubled(condition: Condition): boolean {
  return TROUBLES.includes(condition);
}

/**
 * The store's condition, unless that hides something worse: an open run's findings so far, the verdict on a stick that
 * has been unplugged since, or another operation in the same log.
 */
export function gravestOf(store: Store, now: number): Condition {
  const runs = isEngineStore(store) ? [currentRun(store)] : store.runs;
  return runs
    .flatMap((run) => run?.findings ?? [])
    .map(({ kind }): Condition => VERDICT_OF[kind])
    .reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a), storeStatus(store, now).condition);
}

/** Stores that rank alike keep their order. */
export function worstFirst(stores: readonly Store[], now: number): Store[] {
  return stores.slice().sort((a, b) => rankOf(gravestOf(a, now)) - rankOf(gravestOf(b, now)));
}
