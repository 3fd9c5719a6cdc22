// The built server under load: its latency with many sockets, and its memory over many syncs.
import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JournalEvent } from '@/lib/events/types';
import { isOpen, type Run } from '@/lib/run/run';
import { startServer, type TestServer } from '@/server/testing';
import { memoryMb } from './process-memory';
import type { Arrival } from './socket-crowd';
import { median, medians, quantile } from './statistics';

const PATIENCE_MS = 600_000;
const API_PAUSE_MS = 50;
const SOCKETS = 50;

export interface LoadFigures {
  syncMs: number;
  /** From an event's `time`, set by the engine, to the first state that reflects it, over all events and clients. */
  stateP95Ms: number;
  apiP95Ms: number;
}

export interface MemoryFigures {
  peakMb: number;
  /** The median resident size after resyncs 6 to 15, and after the last ten. */
  earlyMb: number;
  lateMb: number;
}

/** Medians of a first sync with no socket and one with many thin clients, in turns. The API is asked alike in both. */
export async function measureServeLoad(
  media: string,
  rounds: number,
): Promise<Record<'alone' | 'loaded', LoadFigures>> {
  const alone: LoadFigures[] = [];
  const loaded: LoadFigures[] = [];
  for (let round = 0; round < rounds; round += 1) {
    alone.push(await trial(media, 0));
    loaded.push(await trial(media, SOCKETS));
  }
  return { alone: medians(alone), loaded: medians(loaded) };
}

/** A first sync and then resyncs, with the pages loaded, a socket listening and the library in use. */
export async function measureServeMemory(media: string, resyncs = 50): Promise<MemoryFigures> {
  const { server, store } = await serveIdle(media);
  try {
    const listener = await server.collect({});
    const residentMb: number[] = [];
    for (let round = 0; round <= resyncs; round += 1) {
      completed(await server.api.finished(await server.api.sync(store), PATIENCE_MS));
      await server.api.get(`/api/stores/${store}/files?offset=${round * 100}`);
      await server.api.get(`/api/stores/${store}/files?q=${round}`);
      listener.events.length = 0;
      if (round > 0) residentMb.push(memoryMb(server, 'VmRSS'));
    }
    const [earlyMb, lateMb] = [median(residentMb.slice(5, 15)), median(residentMb.slice(-10))];
    return { peakMb: memoryMb(server, 'VmHWM'), earlyMb, lateMb };
  } finally {
    await server.close();
  }
}

async function trial(media: string, sockets: number): Promise<LoadFigures> {
  const { server, store } = await serveIdle(media);
  const crowd = fork(join(import.meta.dirname, 'socket-crowd.ts'), [server.url, `${sockets}`]);
  try {
    await answerOf(crowd);
    const { run, times } = await askDuring(server, store, await server.api.sync(store));
    crowd.send(run.lastSeq);
    const clients = await answerOf<Arrival[][]>(crowd);
    const events = await server.api.events();
    const delays = clients.flatMap((arrivals) => delaysOf(arrivals, events));
    return { syncMs: completed(run), stateP95Ms: quantile(delays, 0.95), apiP95Ms: quantile(times, 0.95) };
  } finally {
    crowd.kill();
    await server.close();
  }
}

/** `events` is the whole journal. The first state is from before the sync. */
function delaysOf(arrivals: Arrival[], events: JournalEvent[]): number[] {
  return arrivals.flatMap(({ time, seq }, index) =>
    events.slice(arrivals[index - 1]?.seq ?? seq, seq).map((event) => time - event.time),
  );
}

export async function serveIdle(media: string): Promise<{ server: TestServer; store: string }> {
  const server = await startServer({ settings: { autoSync: false } });
  const { id } = await server.api.attach(media);
  for (const page of ['/', `/stores/${id}`, '/kiosk']) await server.api.get(page);
  return { server, store: id };
}

function answerOf<Body>(crowd: ChildProcess): Promise<Body> {
  return new Promise((resolve, reject) => {
    crowd.once('message', (body) => resolve(body as Body));
    crowd.once('exit', () => reject(new Error('A socket client lost its connection.')));
  });
}

/** Asks what an open dashboard asks, until the operation ends. */
export async function askDuring(
  { api }: TestServer,
  store: string,
  operation: number,
): Promise<{ run: Run; times: number[] }> {
  const status = `/api/operations/${operation}`;
  const paths = [
    '/api/stores',
    `/api/stores/${store}/files?limit=100`,
    `${status}/problems`,
    `/api/stores/${store}/folders?parentid=1`,
    '/api/events?limit=100',
  ];
  const times: number[] = [];
  const timed = async <Body>(path: string): Promise<Body> => {
    const start = performance.now();
    const body = await api.get<Body>(path);
    times.push(performance.now() - start);
    await sleep(API_PAUSE_MS);
    return body;
  };
  for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline;) {
    for (const path of paths) await timed(path);
    const run = await timed<Run>(status);
    if (!isOpen(run)) return { run, times };
  }
  throw new Error('The sync did not end.');
}

/** Returns its duration. */
export function completed({ state, durationMs, abort }: Run): number {
  if (state !== 'complete' || durationMs === null) throw new Error(`The sync is ${state}: ${abort?.message}`);
  return durationMs;
}
