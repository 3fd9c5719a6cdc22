import type { Server as HttpServer, IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Server, type Socket } from 'socket.io';
import { z } from 'zod';
import type { ServerMessages, SocketAuth } from '@/lib/api/socket';
import type { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import type { Access } from '../access';
import { failureOf } from '../failure';
import { validate, wholeNumber, withoutNulls } from '../input';
import { securityHeaders } from '../security-headers';
import { EventFeed } from './event-feed';
import type { Broadcast, Feed } from './feed';
import { OverviewFeed } from './overview-feed';

const MAX_CLIENTS = 1000;
/** How long the last events may take to reach slow clients when the server stops. */
const FAREWELL_MS = 1000;

/** Clients send nothing but their `auth`. */
type NoMessages = Record<never, never>;
type EventSocket = Socket<NoMessages, ServerMessages, NoMessages, SocketAuth>;

const count = z.union([z.int().min(0), wholeNumber], { error: 'expected a whole number, 0 or more' });
const authSchema = z
  .object({ view: z.enum(['events', 'overview']), after: count, token: z.string(), journal: z.string(), maxLag: count })
  .partial();

export interface SocketServer {
  clients: () => number;
  /** Sends what is left, then drops the connections in the way that makes clients try again. */
  close(): Promise<void>;
}

export function attachSocket(server: HttpServer, journal: Journal, access: Access): SocketServer {
  const io = new Server<NoMessages, ServerMessages, NoMessages, SocketAuth>(server, {
    serveClient: false,
    // Compression is work for each client, and would be taken from the sync.
    httpCompression: false,
    maxHttpBufferSize: 16 << 10,
    connectTimeout: 20_000,
    pingInterval: 10_000,
    allowRequest: (request, answer) => {
      try {
        access.checkSite(request);
        // JSONP is loaded by a script tag, which any site may hold and which sends no Origin.
        const isJsonp = URL.parse(request.url ?? '', 'http://localhost')?.searchParams.has('j') ?? true;
        if (isJsonp) throw new Refusal('forbidden', 'JSONP polling is not offered.');
      } catch (error) {
        return answer(failureOf(error).body.error.message, false);
      }
      if (io.engine.clientsCount < MAX_CLIENTS) answer(null, true);
      else answer(`The limit of ${MAX_CLIENTS} clients is reached.`, false);
    },
  });
  io.engine.on('headers', (headers: Record<string, string>, request: IncomingMessage) => {
    Object.assign(headers, Object.fromEntries(securityHeaders(request)));
  });

  io.use((socket, next) => {
    try {
      socket.data = validate(authSchema, withoutNulls(socket.handshake.auth), 'auth');
      access.checkToken(socket.request, socket.data.token ?? socket.handshake.query.token?.toString());
    } catch (error) {
      const { code, message } = failureOf(error).body.error;
      return next(Object.assign(new Error(message), { data: { code } }));
    }
    next();
  });

  const broadcast: Broadcast = (outlets, name, ...body) => {
    for (const outlet of outlets) outlet.ready = false;
    io.to(outlets.map(({ id }) => id)).emit(name, ...body);
  };
  const feeds = { events: new EventFeed(journal, broadcast), overview: new OverviewFeed(journal, broadcast) };
  io.on('connection', (socket) => follow(socket, feeds[socket.data.view ?? 'events']));

  return {
    clients: () => io.sockets.sockets.size,
    close: async () => {
      const deadline = performance.now() + FAREWELL_MS;
      const isSettled = (): boolean =>
        Object.values(feeds).every((feed) => feed.settled) &&
        [...io.sockets.sockets.values()].every(({ conn }) => conn.transport.writable);
      while (!isSettled() && performance.now() < deadline) await sleep(10);
      for (const feed of Object.values(feeds)) feed.close();
      io.engine.close();
    },
  };
}

function follow(socket: EventSocket, feed: Feed): void {
  const { id, conn } = socket;
  const outlet = { id, ready: true, drop: () => void conn.close() };
  // The connection drains when its transport takes the queue, which it does only once the network has taken the last.
  const onDrain = (): void => {
    outlet.ready = true;
    feed.wake();
  };
  conn.on('drain', onDrain);
  socket.on('disconnect', () => {
    conn.off('drain', onDrain);
    feed.remove(outlet);
  });
  feed.add(outlet, socket.data);
}
