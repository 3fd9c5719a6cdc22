import type { SocketAuth } from '@/lib/api/socket';
import type { JournalEvent } from '@/lib/events/types';
import { parseEvent } from '../../journal/history';
import type { Journal } from '../../journal/journal';
import type { Written } from '../../journal/write-events';
import { allAt, waitingByPlace, type Broadcast, type Feed, type Outlet } from './feed';

/** Events that come this close together go out as one message. */
const COALESCE_MS = 25;
const BATCH_BYTES = 256 << 10;
/** The most that is kept, for all clients together, of batches that some have yet to take. */
const RECENT_BYTES = 4 << 20;
/** One read of the journal for a client that is further behind: about a millisecond. */
const PAGE_EVENTS = 500;
const PAGE_BYTES = 64 << 10;

/** One message: the events that follow `after`. */
interface Batch {
  after: number;
  events: JournalEvent[];
  bytes: number;
}

const endOf = ({ after, events }: Batch): number => after + events.length;

/** The full stream: gives each client the journal's events in order, with no gap or repeat. */
export class EventFeed implements Feed {
  /** The last event that each client was sent. Whoever has waited longest comes first. */
  private readonly cursors = new Map<Outlet, number>();
  private readonly maxLags = new WeakMap<Outlet, number>();
  /** Consecutive, and the newest ends where `fresh` starts. */
  private readonly recent: Batch[] = [];
  /** Still being filled. */
  private fresh: Batch;
  private flushedAt = -Infinity;
  private flushTimer: NodeJS.Timeout | undefined;
  private turn: NodeJS.Immediate | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly broadcast: Broadcast,
  ) {
    this.fresh = { after: journal.overview.seq, events: [], bytes: 0 };
    journal.on('written', this.onWritten);
  }

  get settled(): boolean {
    return allAt(this.cursors, this.journal.overview.seq);
  }

  add(outlet: Outlet, { after = endOf(this.fresh), journal, maxLag = Infinity }: SocketAuth): void {
    this.seal();
    this.cursors.set(outlet, after);
    this.maxLags.set(outlet, maxLag);
    this.guard([outlet], () => {
      const isForeign = journal !== undefined && journal !== this.journal.id;
      if (isForeign || after > this.fresh.after || after < this.journal.floor) this.reset([outlet]);
    });
    this.wake();
  }

  remove(outlet: Outlet): void {
    this.cursors.delete(outlet);
  }

  wake(): void {
    this.turn ??= setImmediate(() => {
      this.turn = undefined;
      this.serve();
    });
  }

  close(): void {
    this.journal.off('written', this.onWritten);
    clearTimeout(this.flushTimer);
    clearImmediate(this.turn);
    this.cursors.clear();
  }

  private readonly onWritten = ({ events, texts, overview }: Written): void => {
    if (this.cursors.size === 0) {
      this.recent.length = 0;
      this.fresh = { after: overview.seq, events: [], bytes: 0 };
      return;
    }
    for (const [index, event] of events.entries()) {
      this.fresh.events.push(event);
      if ((this.fresh.bytes += texts[index]?.length ?? 0) >= BATCH_BYTES) this.seal();
    }
    const waitMs = this.flushedAt + COALESCE_MS - performance.now();
    // Not left to the timer when it is due: a thread that keeps posting events holds timers back.
    if (waitMs <= 0) this.flush();
    else this.flushTimer ??= setTimeout(() => this.flush(), waitMs);
  };

  private flush(): void {
    clearTimeout(this.flushTimer);
    this.flushTimer = undefined;
    this.flushedAt = performance.now();
    this.seal();
    this.serve();
  }

  /** Closes the fresh batch, and lets go of those that all have taken or that are too many. */
  private seal(): void {
    if (this.fresh.events.length === 0) return;
    this.recent.push(this.fresh);
    this.fresh = { after: endOf(this.fresh), events: [], bytes: 0 };
    const slowest = Math.min(...this.cursors.values());
    let bytes = this.recent.reduce((sum, batch) => sum + batch.bytes, 0);
    for (let oldest; (oldest = this.recent[0]) && (endOf(oldest) <= slowest || bytes > RECENT_BYTES);) {
      bytes -= oldest.bytes;
      this.recent.shift();
    }
  }

  /** One message for each client that waits, but one read of the journal at most, so that none holds up the rest. */
  private serve(): void {
    const head = this.fresh.after;
    this.reset(
      [...this.cursors]
        .filter(([outlet, cursor]) => outlet.ready && head - cursor > (this.maxLags.get(outlet) ?? Infinity))
        .map(([outlet]) => outlet),
    );
    let hasRead = false;
    for (const [cursor, outlets] of waitingByPlace(this.cursors, this.fresh.after)) {
      const batch = this.recent.find(({ after }) => after === cursor);
      if (batch) this.send(outlets, cursor, batch.events);
      else if (hasRead) this.wake();
      else this.guard(outlets, () => this.catchUp(outlets, cursor));
      hasRead ||= !batch;
    }
  }

  private catchUp(outlets: Outlet[], cursor: number): void {
    // The page stops where a shared batch starts, and its readers join the others there.
    const join = (this.recent.find(({ after }) => after > cursor) ?? this.fresh).after;
    const page = this.journal.history.events(cursor, Math.min(PAGE_EVENTS, join - cursor), PAGE_BYTES);
    if (page.at(-1)?.seq === cursor + page.length) this.send(outlets, cursor, page.map(parseEvent));
    else this.reset(outlets);
  }

  private send(outlets: Outlet[], after: number, events: JournalEvent[]): void {
    this.move(outlets, after + events.length);
    this.broadcast(outlets, 'events', events);
  }

  private reset(outlets: Outlet[]): void {
    if (outlets.length === 0) return;
    this.seal();
    this.move(outlets, this.fresh.after);
    this.broadcast(outlets, 'reset', { seq: this.fresh.after, journal: this.journal.id });
  }

  private move(outlets: Outlet[], cursor: number): void {
    for (const outlet of outlets) if (this.cursors.delete(outlet)) this.cursors.set(outlet, cursor);
  }

  private guard(outlets: Outlet[], read: () => void): void {
    try {
      read();
    } catch (error) {
      this.journal.noteError(error);
      for (const outlet of outlets) {
        this.remove(outlet);
        outlet.drop();
      }
    }
  }
}
