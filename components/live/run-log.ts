import type { EventsResponse } from '@/lib/api/responses';
import type { JournalEvent } from '@/lib/events/types';
import { Replay, type RunMoment } from '@/lib/run/replay';

/** One run's events, joined from pages of the API and from the socket with no gap or repeat. */
export class RunLog {
  private readonly events: JournalEvent[] = [];
  private readonly fold = new Replay(this.events);
  /** What the socket brought while pages were still to come. Null once the socket alone keeps the log whole. */
  private early: JournalEvent[] | null = [];

  constructor(readonly id: number) {}

  get lastSeq(): number {
    return this.events[this.events.length - 1]?.seq ?? 0;
  }

  /** The socket's stream has a gap, which only pages can fill. */
  fallBehind(): void {
    this.early = [];
  }

  /** Takes the page that follows `lastSeq`. */
  addPage({ events, more }: Pick<EventsResponse, 'events' | 'more'>): void {
    this.append(events);
    if (more) return;
    this.append(this.early ?? []);
    this.early = null;
  }

  /** Takes any events from the socket, and says whether the log grew. */
  receive(events: readonly JournalEvent[]): boolean {
    const own = events.filter((event) => event.run === this.id);
    if (this.early) this.early = this.early.concat(own);
    else this.append(own);
    return this.early === null && own.length > 0;
  }

  /** A new object, since the log itself grows in place and React would see no change. */
  state(): RunLogState {
    return { log: this, moment: this.fold.at(this.events.length), whole: this.early === null };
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
}
