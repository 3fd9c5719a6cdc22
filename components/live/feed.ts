import type { QueryClient } from '@tanstack/react-query';
import { io, type Socket } from 'socket.io-client';
import type { StoresResponse } from '@/lib/api/responses';
import type { ServerMessages, SocketAuth } from '@/lib/api/socket';
import type { JournalEvent } from '@/lib/events/types';
import { foldBatch } from '@/lib/run/overview';
import { afterPaint } from '../ui/after-paint';
import { Signal } from '../ui/signal';
import { nextSnapshot, type Answer, type SnapshotAttempt } from './head-start';
import { ApiError } from './http';
import { RUN_LOGS_KEY, SNAPSHOT_KEY, keysOutdatedBy } from './query-keys';
import type { RunLogState } from './run-log';

/** Events are drawn in batches, so that a fast sync costs a screen no more than a slow one. */
const DRAW_MS = 150;
/** A hidden tab's timers may wait for a minute, and its events must not pile up meanwhile. */
const MOST_UNDRAWN = 4000;
/** Further behind than this, a new snapshot is cheaper than the events. */
const MAX_LAG = 20_000;
const REFRESH_LISTS_MS = 1000;
const RETRY_MS = [250, 500, 1000, 2000];

export type Connection =
  | { state: 'connecting' | 'live' }
  /** `since` is on the server's clock. `refusal` is the server's reason, if it answered at all. */
  | { state: 'lost'; since: number; refusal: string | null };

/**
 * Keeps the query cache in step with the journal. Opening the page, a lost connection, a restarted server and a `reset`
 * all take the same way: a snapshot, then the socket from that snapshot's event on.
 */
export class Feed {
  readonly connection = new Signal<Connection>({ state: 'connecting' });
  private socket: Socket<ServerMessages> | undefined;
  private attempt: SnapshotAttempt | undefined;
  private failures = 0;
  private undrawn: JournalEvent[] = [];
  private readonly outdated = new Map<string, readonly string[]>();
  private readonly timers: { retry?: number; draw?: number; refresh?: number } = {};
  private clockOffset = 0;

  constructor(private readonly client: QueryClient) {}

  /** The server's time. A head unit's own clock is often wrong, and may jump when it finds a satellite. */
  now(): number {
    const connection = this.connection.get();
    return connection.state === 'lost' ? connection.since : performance.now() + this.clockOffset;
  }

  start(): void {
    this.stop();
    const attempt = (this.attempt = nextSnapshot());
    void attempt.answer.then(async (answer) => {
      if (this.attempt !== attempt) return;
      if (answer instanceof Error) return this.lose(answer);
      this.adopt(answer);
      // A fast sync's events would hold up the first screen, and the socket misses none by starting later.
      await afterPaint();
      if (this.attempt === attempt) this.follow(answer.snapshot);
    });
  }

  stop(): void {
    this.draw();
    window.clearTimeout(this.timers.retry);
    this.attempt?.abort();
    this.socket?.off().close();
    this.attempt = this.socket = undefined;
  }

  private adopt({ snapshot, clockOffset }: Answer): void {
    const before = this.client.getQueryData<StoresResponse>(SNAPSHOT_KEY);
    // This page's scripts went with the old version.
    if (before && before.service.version !== snapshot.service.version) window.location.reload();
    this.clockOffset = clockOffset;
    this.client.setQueryData(SNAPSHOT_KEY, snapshot);
    if (before) {
      for (const [, state] of this.runLogs()) state?.log.fallBehind();
      void this.client.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== SNAPSHOT_KEY[0] });
    }
  }

  private follow(snapshot: StoresResponse): void {
    const auth: SocketAuth = { after: snapshot.seq, journal: snapshot.journal, maxLag: MAX_LAG };
    const transports = ['websocket', 'polling'];
    const socket = (this.socket = io({
      auth,
      transports,
      tryAllTransports: true,
      reconnection: false,
      forceNew: true,
    }));
    socket.on('connect', () => {
      this.failures = 0;
      this.connection.set({ state: 'live' });
    });
    socket.on('events', (events: JournalEvent[]) => this.receive(events));
    socket.on('reset', () => this.start());
    socket.on('disconnect', () => this.lose());
    socket.on('connect_error', () => this.lose());
  }

  private lose(error?: Error): void {
    this.stop();
    const refusal = error instanceof ApiError && error.status !== 0 ? error.message : null;
    this.connection.set({ state: 'lost', since: this.now(), refusal });
    const waitMs = RETRY_MS[Math.min(this.failures++, RETRY_MS.length - 1)];
    this.timers.retry = window.setTimeout(() => this.start(), waitMs);
  }

  private receive(events: JournalEvent[]): void {
    this.undrawn = this.undrawn.concat(events);
    if (this.undrawn.length >= MOST_UNDRAWN) this.draw();
    else this.timers.draw ??= window.setTimeout(() => this.draw(), DRAW_MS);
  }

  private draw(): void {
    window.clearTimeout(this.timers.draw);
    this.timers.draw = undefined;
    const events = this.undrawn;
    if (events.length === 0) return;
    this.undrawn = [];

    this.client.setQueryData<StoresResponse>(
      SNAPSHOT_KEY,
      (snapshot) => snapshot && { ...snapshot, ...foldBatch(snapshot, events) },
    );
    for (const [key, state] of this.runLogs()) {
      if (state?.log.receive(events)) this.client.setQueryData(key, state.log.state());
    }
    for (const key of events.flatMap(keysOutdatedBy)) this.outdated.set(key.join('/'), key);
    if (this.timers.refresh === undefined) this.refreshLists();
  }

  private refreshLists(): void {
    const isDue = this.outdated.size > 0;
    this.timers.refresh = isDue ? window.setTimeout(() => this.refreshLists(), REFRESH_LISTS_MS) : undefined;
    this.outdated.forEach((queryKey, name) => {
      // An answer that is on its way may be older than the event, so that list is asked for again afterwards.
      if (this.client.isFetching({ queryKey }) > 0) return;
      this.outdated.delete(name);
      void this.client.invalidateQueries({ queryKey });
    });
  }

  private runLogs(): [key: readonly unknown[], state: RunLogState | undefined][] {
    return this.client.getQueriesData<RunLogState>({ queryKey: RUN_LOGS_KEY });
  }
}
