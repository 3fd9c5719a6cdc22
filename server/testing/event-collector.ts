import { io, type ManagerOptions, type Socket } from 'socket.io-client';
import type { OverviewMessage, ServerMessages, SocketAuth } from '@/lib/api/socket';
import type { EventType } from '@/lib/events/catalogue';
import type { JournalEvent } from '@/lib/events/types';
import { until } from './until';

/** A socket client that keeps all it hears. Like the dashboard, it reconnects and goes on from its last event. */
export class EventCollector {
  readonly events: JournalEvent[] = [];
  readonly resets: Parameters<ServerMessages['reset']>[0][] = [];
  readonly overviews: OverviewMessage[] = [];
  readonly socket: Socket<ServerMessages>;

  /** Rejects if the server refuses the connection. */
  static async connect(
    url: string,
    auth: SocketAuth = { after: 0 },
    options: Partial<ManagerOptions> = {},
  ): Promise<EventCollector> {
    const collector = new EventCollector(url, auth, options);
    try {
      await new Promise<void>((resolve, reject) =>
        collector.socket.once('connect', resolve).once('connect_error', reject),
      );
    } catch (error) {
      collector.close();
      throw error;
    }
    return collector;
  }

  private constructor(url: string, auth: SocketAuth, options: Partial<ManagerOptions>) {
    let place = auth;
    this.socket = io(url, {
      forceNew: true,
      reconnectionDelay: 50,
      reconnectionDelayMax: 200,
      ...options,
      auth: (send) => send(place),
    });
    this.socket.on('events', (events) => {
      this.events.push(...events);
      place = { ...place, after: events.at(-1)?.seq };
    });
    this.socket.on('overview', (message) => this.overviews.push(message));
    this.socket.on('reset', (from) => {
      this.resets.push(from);
      place = { ...place, after: from.seq, journal: from.journal };
    });
  }

  ofType<T extends EventType>(type: T): JournalEvent<T>[] {
    return this.events.filter((event) => event.type === type) as JournalEvent<T>[];
  }

  /** The first event of this type that matches, whether it has come already or is yet to. */
  waitFor<T extends EventType>(
    type: T,
    matches: (event: JournalEvent<T>) => boolean = () => true,
  ): Promise<JournalEvent<T>> {
    return until(type, () => this.ofType(type).find(matches));
  }

  /** Waits until the stream has got as far as this event. */
  async reach(seq: number): Promise<void> {
    await until(`event ${seq}`, () =>
      [this.events, this.resets, this.overviews].some((got) => (got.at(-1)?.seq ?? 0) >= seq),
    );
  }

  close(): void {
    this.socket.close();
  }
}
