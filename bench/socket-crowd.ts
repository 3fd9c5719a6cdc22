// A process of socket clients for serve-load.ts. It is apart so that its work does not count as the API's latency.
// It says when all are connected, is told the last event's `seq`, and answers with what each client received.
import { once, type EventEmitter } from 'node:events';
import { io, type Socket } from 'socket.io-client';
import type { ServerMessages } from '@/lib/api/socket';
import { until } from '@/server/testing/until';

/** One message, with the `seq` of its first and last event. */
export interface Arrival {
  time: number;
  first: number;
  last: number;
}

type RawSocket = EventEmitter<{ message: [data: Buffer, isBinary: boolean] }>;

const EVENT_START = '{"seq":';
const PATIENCE_MS = 600_000;

const [url = '', total = '', mode] = process.argv.slice(2);

function seqAt(data: Buffer, start: number): number {
  return parseInt(data.toString('latin1', start + EVENT_START.length, start + EVENT_START.length + 16), 10);
}

/** A client that does not parse takes the same bytes, and reads two numbers from each message. */
async function connect(parses: boolean): Promise<Arrival[]> {
  const socket: Socket<ServerMessages> = io(url, { forceNew: true, transports: ['websocket'], reconnection: false });
  await new Promise<void>((resolve, reject) => socket.once('connect', resolve).once('connect_error', reject));
  socket.on('disconnect', () => process.exit(1));
  const arrivals: Arrival[] = [];
  const note = (first = NaN, last = NaN): void => void arrivals.push({ time: Date.now(), first, last });
  if (parses) {
    socket.on('events', (events) => note(events[0]?.seq, events.at(-1)?.seq));
    return arrivals;
  }
  const { ws } = socket.io.engine.transport as unknown as { ws: RawSocket };
  const [handle] = ws.listeners('message');
  ws.removeAllListeners('message').on('message', (data, isBinary) => {
    const start = data.indexOf(EVENT_START);
    // Heartbeats still need their answer.
    if (start < 0) handle?.call(ws, data, isBinary);
    else note(seqAt(data, start), seqAt(data, data.lastIndexOf(EVENT_START)));
  });
  return arrivals;
}

process.on('disconnect', () => process.exit());
const clients = await Promise.all(Array.from({ length: Number(total) }, () => connect(mode === 'parse')));
process.send?.('connected');
const [lastSeq] = (await once(process, 'message')) as [number];
const hasAll = (arrivals: Arrival[]): boolean => (arrivals.at(-1)?.last ?? 0) >= lastSeq;
await until('the last event', () => clients.every(hasAll), PATIENCE_MS);
process.send?.(clients);
