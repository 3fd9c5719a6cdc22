// A process of thin clients for serve-load.ts. It is apart so that its work does not count as the API's latency.
// It says when all are connected, is told the last event's `seq`, and answers with what each client received.
import { once } from 'node:events';
import { io, type Socket } from 'socket.io-client';
import type { ServerMessages } from '@/lib/api/socket';
import { until } from '@/server/testing/until';

/** One message, with the event that its state reflects. */
export interface Arrival {
  time: number;
  seq: number;
}

const PATIENCE_MS = 600_000;

const [url = '', total = ''] = process.argv.slice(2);

async function connect(): Promise<Arrival[]> {
  const options = { auth: { view: 'overview' }, forceNew: true, transports: ['websocket'], reconnection: false };
  const socket: Socket<ServerMessages> = io(url, options);
  const arrivals: Arrival[] = [];
  socket.on('overview', ({ seq }) => arrivals.push({ time: Date.now(), seq }));
  await new Promise((resolve, reject) => socket.once('overview', resolve).once('connect_error', reject));
  socket.on('disconnect', () => process.exit(1));
  return arrivals;
}

process.on('disconnect', () => process.exit());
const clients = await Promise.all(Array.from({ length: Number(total) }, connect));
process.send?.('connected');
const [lastSeq] = (await once(process, 'message')) as [number];
const hasAll = (arrivals: Arrival[]): boolean => (arrivals.at(-1)?.seq ?? 0) >= lastSeq;
await until('the last state', () => clients.every(hasAll), PATIENCE_MS);
process.send?.(clients);
