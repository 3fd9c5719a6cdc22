import type { EventsResponse } from '@/lib/api/responses';
import type { JournalEvent } from '@/lib/events/types';
import { Replay, type RunMoment } from '@/lib/run/replay';

/** Enough for a sync of 100,000 tracks. A million events would take a browser a few hundred megabytes. */
const UNASKED_EVENTS = 100_000;

/** One run's events, joined from pages of the API and from the socket with no gap or repeat. */
export class RunLog {
  private readonly events: JournalEvent[] = [];
  private readonly fold = new Replay(this.events);
  /** What the socket brought while pages were still to come. Null once the socket alone keeps the log whole. */
  private early: JournalEvent[] | null = [];

  /** No more pages are fetched once it holds this many events. */
  private most: number;

  constructor(
    readonly id: number,
    private readonly unasked = UNASKED_EVENTS,
  ) {
    this.most = unasked;
  }

  get needsPage(): boolean {
    return this.early !== null && this.events.length < this.most;
  }

  get lastSeq(): number {
    return this.events[this.events.length - 1]?.seq ?? 0;
  }

  /** The socket's stream has a gap, which only pages can fill. */
  fallBehind(): void {
    if (this.early === null) this.most = this.events.length + this.unasked;
    this.early = [];
  }

  wantAll(): void {
    this.most = Infinity;
  }

  /** Takes the page that follows `lastSeq`. */
  addPage({ events, more }: Pick<EventsResponse, 'events' | 'more'>): void {
    this.append(events);
    if (!more) this.append(this.early ?? []);
    // The next page brings whatever the socket has brought so far.
    this.early = more ? [] : null;
  }

  /** Takes any events from the socket, and says whether the log grew. */
  receive(events: readonly JournalEvent[]): boolean {
    const own = events.filter((event) => event.run === this.id);
    if (this.early === null) this.append(own);
    else if (this.needsPage) this.early = this.early.concat(own);
    return this.early === null && own.length > 0;
  }

  /** A new object, since the log itself grows in place and React would see no change. */
  state(): RunLogState {
    const whole = this.early === null;
    return { log: this, moment: this.fold.at(this.events.length), whole, paused: !whole && !this.needsPage };
  }

  private append(events: readonly JournalEvent[]): void {
    for (const event of events) if (event.seq > this.lastSeq) this.events.push(event);
  }
}

export interface RunLogState {
  log: RunLog;
  moment: RunMoment | undefined;
  /** Whether it has caught up with the server. */
  whole: boolean;
  /** It holds the start of a large run, and waits for `wantAll`. */
  paused: boolean;
}
