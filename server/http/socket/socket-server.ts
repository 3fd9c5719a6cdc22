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
import { EventFeed, type Outlet } from './event-feed';

const MAX_CLIENTS = 1000;
/** How long the last events may take to reach slow clients when the server stops. */
const FAREWELL_MS = 1000;

/** Clients send nothing but their `auth`. */
type NoMessages = Record<never, never>;
type EventSocket = Socket<NoMessages, ServerMessages, NoMessages, SocketAuth>;

const count = z.union([z.int().min(0), wholeNumber], { error: 'expected a whole number, 0 or more' });
const authSchema = z.object({ after: count, token: z.string(), journal: z.string(), maxLag: count }).partial();

export interface SocketServer {
  clients: () => number;
  /** Sends what is left, then drops the connections in the way that makes clients try again. */
  close(): Promise<void>;
}

export function attachSocket(server: HttpServer, journal: Journal, access: Access): SocketServer {
  const feed = new EventFeed(journal);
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
  io.on('connection', (socket) => follow(socket, feed));

  return {
    clients: () => feed.size,
    close: async () => {
      const deadline = performance.now() + FAREWELL_MS;
      const until = async (done: () => boolean): Promise<void> => {
        while (!done() && performance.now() < deadline) await sleep(10);
      };
      await until(() => feed.settled && [...io.sockets.sockets.values()].every(({ conn }) => conn.transport.writable));
      feed.close();
      io.engine.close();
    },
  };
}

function follow(socket: EventSocket, feed: EventFeed): void {
  const { conn } = socket;
  let isSending = false;
  const sending = (write: () => void): void => {
    outlet.ready = false;
    isSending = true;
    write();
    isSending = false;
  };
  const outlet = {
    ready: true as boolean,
    send: ({ packet, frame }) => {
      // `wsPreEncodedFrame` is how socket.io's own broadcast shares one frame among its clients.
      const options = { compress: false, wsPreEncodedFrame: [frame] };
      sending(() => conn.write(packet, options));
    },
    reset: (from) => sending(() => socket.emit('reset', from)),
    drop: () => void conn.close(),
  } satisfies Outlet;

  // The connection drains when its transport takes the queue, which it does only once the network has taken the last.
  const onDrain = (): void => {
    outlet.ready = true;
    if (!isSending) subscription.resume();
  };
  conn.on('drain', onDrain);
  const subscription = feed.subscribe(outlet, socket.data);
  socket.on('disconnect', () => {
    conn.off('drain', onDrain);
    subscription.end();
  });
}
