import './ignore-offline';
import type { Query, QueryClient } from '@tanstack/react-query';
import { io, type Socket } from 'socket.io-client';
import type { StoresResponse } from '@/lib/api/responses';
import type { OverviewMessage, ServerMessages, SocketAuth } from '@/lib/api/socket';
import type { JournalEvent } from '@/lib/events/types';
import { foldBatch } from '@/lib/run/overview';
import { afterPaint } from '../ui/after-paint';
import { Signal } from '../ui/signal';
import { ApiError, get } from './http';
import { RUN_LOGS_KEY, SNAPSHOT_KEY, keysOutdatedBy } from './query-keys';
import type { RunLogState } from './run-log';

/** Events are drawn in batches, so that a fast sync costs a screen no more than a slow one. */
const DRAW_MS = 150;
/** A hidden tab's timers may wait for a minute, and its events must not pile up meanwhile. */
const MOST_UNDRAWN = 4000;
/** Further behind than this, a new snapshot is cheaper than the events. */
const MAX_LAG = 20_000;
const REFRESH_LISTS_MS = 1000;
const SNAPSHOT_TIMEOUT_MS = 10_000;
/** Between two screens nothing may need events for a moment, which is no reason to change streams. */
const THIN_AFTER_MS = 1000;
const RETRY_MS = [250, 500, 1000, 2000];

export type Connection =
  | { state: 'connecting' | 'live' }
  /** `since` is on the server's clock. `refusal` is the server's reason, if it answered at all. */
  | { state: 'lost'; since: number; refusal: string | null };

/** Any query but the snapshot: a run's events or a list, which only events keep up to date. */
const DETAILS = { predicate: ({ queryKey }: Query): boolean => queryKey[0] !== SNAPSHOT_KEY[0] };

/**
 * Keeps the query cache in step with the journal. Opening the page, a lost connection, a restarted server and a `reset`
 * all take the same way: a snapshot, then the socket from that snapshot's event on. For as long as the screen shows
 * nothing but the snapshot, it takes the thin stream.
 */
export class Feed {
  readonly connection = new Signal<Connection>({ state: 'connecting' });
  private socket: Socket<ServerMessages> | undefined;
  private view: SocketAuth['view'];
  private attempt: AbortController | undefined;
  private failures = 0;
  private undrawn: JournalEvent[] = [];
  private readonly outdated = new Map<string, readonly string[]>();
  private readonly timers: { retry?: number; draw?: number; refresh?: number; thin?: number } = {};
  private clockOffset = 0;

  constructor(private readonly client: QueryClient) {}

  /** The server's time. A head unit's own clock is often wrong, and may jump when it finds a satellite. */
  now(): number {
    const connection = this.connection.get();
    return connection.state === 'lost' ? connection.since : performance.now() + this.clockOffset;
  }

  /** Follows the server until the function that it returns is called. */
  open(): () => void {
    void this.start();
    const unsubscribe = this.client.getQueryCache().subscribe(({ type }) => {
      // At once: the full stream has to start from a state that is no newer than the new query's answer.
      if (type === 'added') this.changeView();
      if (type !== 'removed') return;
      window.clearTimeout(this.timers.thin);
      this.timers.thin = window.setTimeout(() => this.changeView(), THIN_AFTER_MS);
    });
    return () => {
      unsubscribe();
      this.stop();
    };
  }

  private async start(): Promise<void> {
    this.stop();
    const attempt = (this.attempt = new AbortController());
    const timeout = window.setTimeout(() => attempt.abort(), SNAPSHOT_TIMEOUT_MS);
    const answer = await get<StoresResponse>('/api/stores', {}, attempt.signal).catch((error: Error) => error);
    window.clearTimeout(timeout);
    if (this.attempt !== attempt) return;
    if (answer instanceof Error) return this.lose(answer);
    this.adopt(answer);
    // A fast sync's events would hold up the first screen, and the socket misses none by starting later.
    await afterPaint();
    if (this.attempt === attempt) this.follow();
  }

  private stop(): void {
    this.draw();
    window.clearTimeout(this.timers.retry);
    this.attempt?.abort();
    this.socket?.off().close();
    this.attempt = this.socket = undefined;
  }

  private get snapshot(): StoresResponse | undefined {
    return this.client.getQueryData(SNAPSHOT_KEY);
  }

  private get wantedView(): SocketAuth['view'] {
    return this.client.getQueryCache().findAll(DETAILS).length > 0 ? 'events' : 'overview';
  }

  private changeView(): void {
    if (this.socket && this.view !== this.wantedView) this.follow();
  }

  private adopt(snapshot: StoresResponse): void {
    const before = this.snapshot;
    // This page's scripts went with the old version.
    if (before && before.service.version !== snapshot.service.version) window.location.reload();
    this.clockOffset = snapshot.now - performance.now();
    this.client.setQueryData(SNAPSHOT_KEY, snapshot);
    if (!before) return;
    for (const [, state] of this.runLogs()) state?.log.fallBehind();
    // Invalidating alone lets a query's first fetch go on, and its answer may be from before the gap.
    void this.client.cancelQueries(DETAILS).then(() => this.client.invalidateQueries(DETAILS));
  }

  private follow(): void {
    this.draw();
    this.socket?.off().close();
    this.view = this.wantedView;
    const { seq: after, journal } = this.snapshot ?? {};
    const socket = (this.socket = io({
      auth: { view: this.view, after, journal, maxLag: MAX_LAG } satisfies SocketAuth,
      transports: ['websocket', 'polling'],
      tryAllTransports: true,
      reconnection: false,
      forceNew: true,
    }));
    socket.on('connect', () => {
      this.failures = 0;
      this.connection.set({ state: 'live' });
    });
    let isFirst = true;
    socket.on('overview', (message: OverviewMessage) => {
      if (message.journal === journal) this.merge(message, isFirst);
      else void this.start();
      isFirst = false;
    });
    socket.on('events', (events: JournalEvent[]) => this.receive(events));
    socket.on('reset', () => void this.start());
    socket.on('disconnect', () => this.lose());
    socket.on('connect_error', () => this.lose());
  }

  private merge({ removed, stores: changed, ...rest }: OverviewMessage, isWhole: boolean): void {
    const stores = new Map((isWhole ? [] : (this.snapshot?.stores ?? [])).map((store) => [store.id, store]));
    for (const id of removed) stores.delete(id);
    for (const store of changed) stores.set(store.id, store);
    this.client.setQueryData<StoresResponse>(SNAPSHOT_KEY, { ...rest, stores: Array.from(stores.values()) });
  }

  private lose(error?: Error): void {
    this.stop();
    const refusal = error instanceof ApiError && error.status !== 0 ? error.message : null;
    this.connection.set({ state: 'lost', since: this.now(), refusal });
    const waitMs = RETRY_MS[Math.min(this.failures++, RETRY_MS.length - 1)];
    this.timers.retry = window.setTimeout(() => void this.start(), waitMs);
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
