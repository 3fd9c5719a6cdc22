import { EMPTY_OVERVIEW, type Overview } from '@/lib/run/overview';
import { now } from '../../clock';
import type { Journal } from '../../journal/journal';
import { allAt, waitingByPlace, type Broadcast, type Feed, type Outlet } from './feed';

/** A little over a tenth of a second, so that a message that is late on its way does not make eleven in one. */
const INTERVAL_MS = 110;

/** The thin stream: each client gets what differs between the last state that it was sent and the present one. */
export class OverviewFeed implements Feed {
  private readonly sent = new Map<Outlet, Overview>();
  private sentAt = -Infinity;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly broadcast: Broadcast,
  ) {
    journal.on('written', this.wake);
  }

  get settled(): boolean {
    return allAt(this.sent, this.journal.overview);
  }

  add(outlet: Outlet): void {
    this.sent.set(outlet, EMPTY_OVERVIEW);
    this.wake();
  }

  remove(outlet: Outlet): void {
    this.sent.delete(outlet);
  }

  readonly wake = (): void => {
    const waitMs = this.sentAt + INTERVAL_MS - performance.now();
    // Not left to the timer when it is due: a thread that keeps posting events holds timers back.
    if (waitMs <= 0) this.send();
    else this.timer ??= setTimeout(() => this.send(), waitMs);
  };

  close(): void {
    this.journal.off('written', this.wake);
    clearTimeout(this.timer);
    this.sent.clear();
  }

  private send(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { overview, id: journal } = this.journal;
    for (const [before, outlets] of waitingByPlace(this.sent, overview)) {
      this.sentAt = performance.now();
      for (const outlet of outlets) this.sent.set(outlet, overview);
      // A store that no event has touched keeps its identity.
      const stores = overview.stores.filter((store) => !before.stores.includes(store));
      const removed = before.stores.map(({ id }) => id).filter((id) => !this.journal.store(id));
      this.broadcast(outlets, 'overview', { ...overview, stores, removed, journal, now: now() });
    }
  }
}
