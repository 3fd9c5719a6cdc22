// A process of socket clients for serve-load.ts. It is apart so that its work does not count as the API's latency.
import { io, type Socket } from 'socket.io-client';
import type { ServerMessages } from '@/lib/api/socket';

export interface CrowdReport {
  /** How many deliveries of an event to a client took each whole number of milliseconds. */
  delays: number[];
  gaps: number;
}

const [url = '', total = '', mode] = process.argv.slice(2);
const report: CrowdReport = { delays: [], gaps: 0 };

/** `parses`: whether it reads its messages as a dashboard does. The others take the same bytes and drop them. */
async function connect(parses: boolean): Promise<{ done: Promise<void> }> {
  const socket: Socket<ServerMessages> = io(url, { forceNew: true, transports: ['websocket'], reconnection: false });
  await new Promise<void>((resolve, reject) => socket.once('connect', resolve).once('connect_error', reject));
  socket.on('disconnect', () => process.exit(1));
  const done = new Promise<void>((resolve) => {
    if (parses) return listen(socket, resolve);
    const { ws } = socket.io.engine.transport as unknown as { ws: RawSocket };
    const [handle] = ws.listeners('message');
    ws.removeAllListeners('message').on('message', (data, isBinary) => {
      // Heartbeats still need their answer.
      if (data.length < 10) handle?.call(ws, data, isBinary);
      else if (data.includes('MS_SYNCCOMPLETE"', -4096)) resolve();
    });
  });
  return { done };
}

type RawSocket = import('node:events').EventEmitter<{ message: [data: Buffer, isBinary: boolean] }>;

function listen(socket: Socket<ServerMessages>, done: () => void): void {
  let last: number | undefined;
  socket.on('events', (events) => {
    const arrived = Date.now();
    for (const { seq, time, type } of events) {
      if (last !== undefined && seq !== last + 1) report.gaps += 1;
      last = seq;
      const delay = Math.max(0, Math.ceil(arrived - time));
      report.delays[delay] = (report.delays[delay] ?? 0) + 1;
      if (type === 'MMSYNC_EVENT_MS_SYNCCOMPLETE') done();
    }
  });
}

process.on('disconnect', () => process.exit());
const clients = await Promise.all(Array.from({ length: Number(total) }, () => connect(mode === 'parse')));
process.send?.('connected');
await Promise.all(clients.map(({ done }) => done));
process.send?.(report);
