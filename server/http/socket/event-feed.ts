import type { SocketAuth } from '@/lib/api/socket';
import type { Journal } from '../../journal/journal';
import type { Written } from '../../journal/write-events';
import { encodeBatch, type Batch } from './batch';

/** Events that come this close together go out as one message. Each client costs a write, so a crowd waits longer. */
const COALESCE_MS = { least: 10, perClient: 0.6, most: 40 };
const BATCH_BYTES = 256 << 10;
/** The most that is kept, for all clients together, of batches that some have yet to take. */
const RECENT_BYTES = 4 << 20;
/** One read of the journal for a client that is further behind: a fraction of a millisecond. */
const PAGE_EVENTS = 500;
const PAGE_BYTES = 64 << 10;

/** A client's connection. */
export interface Outlet {
  /** False while the last message is still waiting to be handed to the network. */
  readonly ready: boolean;
  send(batch: Batch): void;
  reset(from: { seq: number; journal: string }): void;
  /** Its events cannot be read. */
  drop(): void;
}

export interface Subscription {
  /** The outlet is ready again. */
  resume(): void;
  end(): void;
}

interface Reader {
  outlet: Outlet;
  /** The last event that it was sent. */
  cursor: number;
  maxLag: number;
}

/**
 * Gives each client the journal's events in order, with no gap or repeat. A client is a cursor and is sent nothing
 * until its connection is ready, so one that is slow or stuck has no queue to grow.
 */
export class EventFeed {
  private readonly readers = new Set<Reader>();
  /** Readers that wait for their turn at the journal. */
  private readonly behind = new Set<Reader>();
  /** Consecutive, and the newest ends at `head`. */
  private recent: Batch[] = [];
  private recentBytes = 0;
  /** Events after `head` that are not in a batch yet. */
  private fresh: string[] = [];
  private freshBytes = 0;
  private head: number;
  private flushedAt = -Infinity;
  private flushTimer: NodeJS.Timeout | undefined;
  private turn: NodeJS.Immediate | undefined;

  constructor(private readonly journal: Journal) {
    this.head = journal.overview.seq;
    journal.on('written', this.onWritten);
  }

  get size(): number {
    return this.readers.size;
  }

  /** Whether every client has been sent every event. */
  get settled(): boolean {
    return [...this.readers].every(({ cursor, outlet }) => outlet.ready && cursor === this.journal.overview.seq);
  }

  subscribe(outlet: Outlet, { after, journal, maxLag = Infinity }: SocketAuth): Subscription {
    this.seal();
    const reader = { outlet, cursor: after ?? this.head, maxLag };
    this.readers.add(reader);
    this.guard(reader, () => {
      const isForeign = journal !== undefined && journal !== this.journal.id;
      if (isForeign || reader.cursor > this.head || reader.cursor < this.journal.floor) this.reset(reader);
      else this.feed(reader);
    });
    return { resume: () => this.feed(reader), end: () => this.remove(reader) };
  }

  close(): void {
    this.journal.off('written', this.onWritten);
    clearTimeout(this.flushTimer);
    clearImmediate(this.turn);
    this.readers.clear();
    this.behind.clear();
  }

  private readonly onWritten = ({ texts, overview }: Written): void => {
    if (this.readers.size === 0) {
      this.head = overview.seq;
      return;
    }
    for (const text of texts) {
      this.fresh.push(text);
      if ((this.freshBytes += text.length) >= BATCH_BYTES) this.seal();
    }
    const { least, perClient, most } = COALESCE_MS;
    const waitMs = this.flushedAt + Math.min(most, least + perClient * this.readers.size) - performance.now();
    // Not left to the timer when it is due: a thread that keeps posting events holds timers back.
    if (waitMs <= 0) this.flush();
    else this.flushTimer ??= setTimeout(this.flush, waitMs);
  };

  private readonly flush = (): void => {
    clearTimeout(this.flushTimer);
    this.flushTimer = undefined;
    this.flushedAt = performance.now();
    this.seal();
    for (const reader of this.readers) this.feed(reader);
    this.trim();
  };

  private seal(): void {
    if (this.fresh.length === 0) return;
    const batch = encodeBatch(this.head, this.fresh);
    this.head = batch.last;
    this.fresh = [];
    this.freshBytes = 0;
    this.recent.push(batch);
    this.recentBytes += batch.frame.length;
    if (this.recentBytes > RECENT_BYTES) this.trim();
  }

  private trim(): void {
    let slowest = this.head;
    for (const { cursor } of this.readers) slowest = Math.min(slowest, cursor);
    for (let oldest; (oldest = this.recent[0]) && (oldest.last <= slowest || this.recentBytes > RECENT_BYTES);) {
      this.recentBytes -= oldest.frame.length;
      this.recent.shift();
    }
  }

  private feed(reader: Reader): void {
    while (this.readers.has(reader) && reader.outlet.ready && reader.cursor < this.head) {
      if (this.head - reader.cursor > reader.maxLag) return this.reset(reader);
      const batch = this.recent.findLast(({ after }) => after === reader.cursor);
      if (!batch) {
        this.behind.add(reader);
        this.turn ??= setImmediate(this.takeTurn);
        return;
      }
      this.send(reader, batch);
    }
  }

  /** One page for one reader in each turn of the event loop, so that no number of them holds up the rest. */
  private readonly takeTurn = (): void => {
    this.turn = undefined;
    const [reader] = this.behind;
    if (!reader) return;
    this.behind.delete(reader);
    if (reader.outlet.ready && reader.cursor < this.head) this.guard(reader, () => this.catchUp(reader));
    if (this.behind.size > 0) this.turn ??= setImmediate(this.takeTurn);
  };

  private catchUp(reader: Reader): void {
    const { cursor } = reader;
    // The page stops where a shared batch starts, and the reader joins the others there.
    const join = this.recent.find(({ after }) => after > cursor)?.after ?? this.head;
    const page = this.journal.history.events(cursor, Math.min(PAGE_EVENTS, join - cursor), PAGE_BYTES);
    const texts = page.map(({ event }) => event);
    if (page.at(-1)?.seq !== cursor + page.length) return this.reset(reader);
    this.send(reader, encodeBatch(cursor, texts));
    this.feed(reader);
  }

  private send(reader: Reader, batch: Batch): void {
    reader.cursor = batch.last;
    reader.outlet.send(batch);
  }

  private reset(reader: Reader): void {
    this.seal();
    reader.cursor = this.head;
    reader.outlet.reset({ seq: this.head, journal: this.journal.id });
  }

  private guard(reader: Reader, read: () => void): void {
    try {
      read();
    } catch (error) {
      this.journal.noteError(error);
      this.remove(reader);
      reader.outlet.drop();
    }
  }

  private remove(reader: Reader): void {
    this.readers.delete(reader);
    this.behind.delete(reader);
    if (this.readers.size === 0) this.seal();
    this.trim();
  }
}
