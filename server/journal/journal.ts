import { EventEmitter } from 'node:events';
import { dirname, join } from 'node:path';
import type { TrendsResponse } from '@/lib/api/trends';
import type { Labels } from '@/lib/events/labels';
import type { EventDraft } from '@/lib/events/types';
import { EMPTY_OVERVIEW, type Overview, type Store } from '@/lib/run/overview';
import { isOpen } from '@/lib/run/run';
import { now } from '../clock';
import { Refusal } from '../refusal';
import { isCorrupt, isDiskFull, type Sqlite } from '../sqlite/open';
import { Statements } from '../sqlite/statements';
import { describeError } from '../system-error';
import { HighWater, type Numbers } from './high-water';
import { History } from './history';
import { JournalFile } from './journal-file';
import { deleteResults, readTrend, setBaseline, storedResult } from './results';
import { deleteRuns, expiredRuns, sweep } from './retention';
import { refoldIfStale } from './run-rows';
import { writeEvents, type Written } from './write-events';

const RETRY_MS = 1000;
const PRUNED_PER_EVENT = 1000;
const LOST_EVENTS =
  "The journal's newest events were lost, as in a power cut. The runs that they belonged to are cut short or not shown; the mediastores' databases are unaffected.";

/** Where a source has got to, stored in the same transaction as the events that it read up to there. */
export interface Bookmark {
  store: string;
  value: string;
}

interface JournalSignals {
  /** These events are committed. */
  written: [Written];
  /** A write failed. Whoever makes many events should stop. */
  trouble: [message: string, diskFull: boolean];
}

/** The numbered, stored log of everything that happened, and the only source for the API and the socket. */
export class Journal extends EventEmitter<JournalSignals> {
  readonly id: string;
  readonly history: History;
  /** Reflects every stored event; its `seq` is the newest. */
  overview: Overview;
  /** Why events are waiting in memory, while they are. */
  failure: string | null = null;
  /** The newest event from before this start. */
  readonly openedAfter: number;
  private readonly sql: Statements;
  private readonly highWater: HighWater;
  private readonly hasLostEvents: boolean;
  private lastRun: number;
  private backlog: EventDraft[] = [];
  private retry: NodeJS.Timeout | undefined;
  private nextSweep: NodeJS.Immediate | undefined;

  /** `notice` tells the user that a damaged journal was set aside, or that events were lost. */
  static open(path: string, keepRuns: number): { journal: Journal; notice: string | null } {
    const file = new JournalFile(path);
    const { loaded: journal, notice } = file.openOrReplace((db) => new Journal(file, db, keepRuns));
    file.holdReserve();
    return { journal, notice: notice ?? (journal.hasLostEvents ? LOST_EVENTS : null) };
  }

  private constructor(
    private readonly file: JournalFile,
    db: Sqlite,
    private readonly keepRuns: number,
  ) {
    super();
    this.sql = new Statements(db);
    this.history = new History(this.sql);
    const row = this.sql.get<{ id: string; head: number; last_run: number; folded_by: string | null }>(
      'SELECT * FROM journal',
    );
    if (!row) throw new SyntaxError('The journal has lost its header row.');
    this.id = row.id;
    refoldIfStale(this.sql, this.history);
    const stores = this.history.listedStores();

    const stored = { seq: row.head, run: row.last_run };
    this.highWater = new HighWater(join(dirname(file.path), 'high-water'), file.wasLeftOpen && row.folded_by !== null);
    this.hasLostEvents = stored.seq > 0 && (this.highWater.before?.seq ?? 0) > stored.seq;
    const skipped = this.highWater.skipFrom(stored);
    // The floor rises with the head, so that every client from before is told to start again.
    if (skipped)
      this.sql.run('UPDATE journal SET head = ?, floor = ?, last_run = ?', skipped.seq, skipped.seq, skipped.run);
    const { seq, run } = skipped ?? stored;
    this.lastRun = run;
    this.openedAfter = seq;
    this.overview = { ...EMPTY_OVERVIEW, seq, stores };
    this.highWater.open(this.numbers);
    this.sweep();
  }

  private get numbers(): Numbers {
    return { seq: this.overview.seq, run: this.lastRun };
  }

  get path(): string {
    return this.file.path;
  }

  /** The stream is whole after this event. Retention has made holes before it. */
  get floor(): number {
    return this.sql.count('SELECT floor FROM journal');
  }

  store(id: string): Store | undefined {
    return this.overview.stores.find((store) => store.id === id);
  }

  nextRunId(): number {
    return ++this.lastRun;
  }

  /** Stores all the drafts and the bookmark, or none and throws a Refusal. For sources that can stop or try again. */
  append(drafts: readonly EventDraft[], bookmark?: Bookmark): void {
    this.assertWritable();
    this.commit(drafts, () => {
      if (bookmark) this.sql.run('INSERT OR REPLACE INTO bookmarks VALUES (?, ?)', bookmark.store, bookmark.value);
    });
  }

  /** For what has happened whether or not it can be stored: the drafts wait in memory until the disk takes them. */
  record(drafts: readonly EventDraft[]): void {
    this.backlog = this.backlog.concat(drafts);
    if (this.failure === null) this.drain();
  }

  assertWritable(): void {
    if (this.failure !== null) this.drain();
    if (this.failure !== null) throw new Refusal('storage', this.failure);
    this.file.holdReserve();
  }

  /** Deletes up to `most` of a store's runs and their results, oldest first, and returns how many. */
  deleteRunsOf(store: string, most: number): number {
    this.assertWritable();
    const ids = this.sql.column<number>('SELECT id FROM operations WHERE store = ? ORDER BY id LIMIT ?', store, most);
    this.prune(ids, deleteResults);
    this.sweep();
    return ids.length;
  }

  trend(run: number | undefined, labels: Labels): TrendsResponse {
    return readTrend(this.sql, run, labels);
  }

  setBaseline(run: number, isPinned: boolean): void {
    this.assertWritable();
    storedResult(this.sql, run);
    this.commit([], () => setBaseline(this.sql, run, isPinned));
  }

  /** Any reader that meets an error passes it here, so that the next start deals with a damaged journal. */
  noteError(error: unknown): void {
    if (isCorrupt(error)) this.file.markDamaged();
  }

  close(): void {
    if (this.backlog.length > 0) this.drain();
    clearTimeout(this.retry);
    while (this.nextSweep) this.sweep();
    this.sql.db.close();
    this.highWater.close(this.numbers);
  }

  private drain(): void {
    clearTimeout(this.retry);
    const drafts = this.backlog;
    this.backlog = [];
    try {
      this.failure = null;
      this.commit(drafts);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.failure = error.message;
      this.backlog = drafts.concat(this.backlog);
      this.retry = setTimeout(() => this.drain(), RETRY_MS).unref();
    }
  }

  private commit(drafts: readonly EventDraft[], also?: () => void): void {
    const before = this.overview.seq;
    const written = this.write(drafts, also);
    this.overview = written.overview;
    this.highWater.raise(this.numbers);
    if (written.events.length > 0) this.emit('written', written);
    // Room is made as a run opens, so that its own end is the last thing that a `sync` has to say.
    const live = written.runs.filter(({ imported }) => !imported);
    const hasEnded = !live.every(isOpen);
    if (!hasEnded && !live.some(({ firstSeq }) => firstSeq > before)) return;
    try {
      this.prune(expiredRuns(this.sql, this.overview, this.keepRuns));
    } catch (error) {
      // The events are stored, which is what the caller needs to know. The next run's end prunes again.
      this.noteError(error);
    }
    // Not as it opens, where the sweep would count against the run's own times.
    if (hasEnded) this.sweep();
  }

  private prune(ids: readonly number[], also?: typeof deleteResults): void {
    for (let start = 0; start < ids.length; start += PRUNED_PER_EVENT) {
      const runs = ids.slice(start, start + PRUNED_PER_EVENT);
      this.commit([{ time: now(), store: null, type: 'SYNCSCOPE_RUNS_PRUNED', data: { runs } }], () => {
        deleteRuns(this.sql, runs);
        also?.(this.sql, runs);
      });
    }
  }

  /** A little in each turn of the event loop, until no rows of deleted runs are left. */
  private sweep(): void {
    clearImmediate(this.nextSweep);
    this.nextSweep = undefined;
    try {
      if (this.sql.db.transaction(sweep).immediate(this.sql)) this.nextSweep = setImmediate(() => this.sweep());
    } catch (error) {
      // Nobody sees those rows, and the next sweep takes them.
      this.noteError(error);
    }
  }

  private write(drafts: readonly EventDraft[], also?: () => void): Written {
    const transaction = this.sql.db.transaction(() => {
      also?.();
      this.sql.run('UPDATE journal SET last_run = ?', this.lastRun);
      return writeEvents(this.sql, this.history, this.overview, drafts);
    });
    try {
      return transaction.immediate();
    } catch (error) {
      this.noteError(error);
      const advice = isCorrupt(error) ? ' Restart Syncscope to set it aside.' : '';
      const message = `Cannot write the journal ${this.file.path}: ${describeError(error)}.${advice}`;
      this.file.releaseReserve();
      // Listeners record events of their own, which must come after these.
      queueMicrotask(() => this.emit('trouble', message, isDiskFull(error, this.path)));
      try {
        return transaction.immediate();
      } catch {
        throw new Refusal('storage', message);
      }
    }
  }
}
