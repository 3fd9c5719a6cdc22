// The built server under load: its latency with many sockets, and its memory over many syncs.
import { fork, type ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Run } from '@/lib/run/run';
import { isOpen } from '@/lib/run/run';
import { startServer, type TestServer } from '@/server/testing';
import type { CrowdReport } from './socket-crowd';
import { median, quantile } from './statistics';

const PATIENCE_MS = 600_000;
const API_PAUSE_MS = 50;

export interface LoadOptions {
  sockets?: number;
  /** How many of the sockets parse their messages here. Real clients do that on processors of their own. */
  parsing?: number;
  rounds?: number;
}

/** Medians over the rounds. */
export interface LoadFigures {
  syncAloneMs: number;
  syncWithSocketsMs: number;
  /** 0.1 is 10% slower with the sockets. */
  slowdown: number;
  /** From an event's `time`, set by the engine, to its arrival at a client. */
  eventP95Ms: number;
  apiP95Ms: number;
  /** Of the server, with the sockets. */
  peakMb: number;
}

export interface MemoryFigures {
  peakMb: number;
  /** The median resident size after resyncs 6 to 15, and after the last ten. */
  earlyMb: number;
  lateMb: number;
  /** After each resync. */
  residentMb: number[];
}

/** A first sync with no socket and one with many, in turns. The API is asked at the same rate in both. */
export async function measureServeLoad(media: string, options: LoadOptions = {}): Promise<LoadFigures> {
  const { sockets = 50, parsing = sockets, rounds = 3 } = options;
  const alone: Trial[] = [];
  const loaded: Trial[] = [];
  for (let round = 0; round < rounds; round += 1) {
    alone.push(await trial(media, 0, 0));
    loaded.push(await trial(media, sockets, parsing));
  }
  const medianOf = (trials: Trial[], key: keyof Trial): number => median(trials.map((figures) => figures[key]));
  return {
    syncAloneMs: medianOf(alone, 'syncMs'),
    syncWithSocketsMs: medianOf(loaded, 'syncMs'),
    slowdown: medianOf(loaded, 'syncMs') / medianOf(alone, 'syncMs') - 1,
    eventP95Ms: medianOf(loaded, 'eventP95Ms'),
    apiP95Ms: medianOf(loaded, 'apiP95Ms'),
    peakMb: medianOf(loaded, 'peakMb'),
  };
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
    return { peakMb: memoryMb(server, 'VmHWM'), earlyMb, lateMb, residentMb };
  } finally {
    await server.close();
  }
}

interface Trial {
  syncMs: number;
  eventP95Ms: number;
  apiP95Ms: number;
  peakMb: number;
}

async function trial(media: string, sockets: number, parsing: number): Promise<Trial> {
  const { server, store } = await serveIdle(media);
  // Apart, so that the clients which are timed do not queue behind the bytes of those which are not.
  const crowds = [startCrowd(server, parsing, 'parse'), startCrowd(server, sockets - parsing, 'drop')] as const;
  try {
    await Promise.all(crowds.map(({ connected }) => connected));
    const { run, times } = await askDuring(server, store, await server.api.sync(store));
    const [{ delays, gaps }] = await Promise.all([crowds[0].report, crowds[1].report]);
    if (gaps > 0) throw new Error(`The clients saw ${gaps} gaps in the events.`);
    const peakMb = memoryMb(server, 'VmHWM');
    return { syncMs: completed(run), eventP95Ms: histogramP95(delays), apiP95Ms: quantile(times, 0.95), peakMb };
  } finally {
    for (const { child } of crowds) child.kill();
    await server.close();
  }
}

async function serveIdle(media: string): Promise<{ server: TestServer; store: string }> {
  const server = await startServer({ settings: { autoSync: false } });
  const { id } = await server.api.attach(media);
  for (const page of ['/', `/stores/${id}`, '/kiosk']) await server.api.get(page);
  return { server, store: id };
}

interface Crowd {
  child: ChildProcess;
  connected: Promise<unknown>;
  report: Promise<CrowdReport>;
}

function startCrowd({ url }: TestServer, size: number, mode: 'parse' | 'drop'): Crowd {
  const child = fork(join(import.meta.dirname, 'socket-crowd.ts'), [url, `${size}`, mode]);
  const message = <T>(type: 'string' | 'object'): Promise<T> =>
    new Promise((resolve, reject) => {
      child.on('message', (body) => typeof body === type && resolve(body as T));
      child.on('exit', () => reject(new Error('A socket client lost its connection.')));
    });
  const report = message<CrowdReport>('object');
  // It is awaited only once the sync is over.
  report.catch(() => undefined);
  return { child, connected: message('string'), report };
}

/** Asks what an open dashboard asks, until the operation ends. */
async function askDuring(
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
function completed({ state, durationMs, abort }: Run): number {
  if (state !== 'complete' || durationMs === null) throw new Error(`The sync is ${state}: ${abort?.message}`);
  return durationMs;
}

/** Needs Linux, which alone reports another process's peak. */
function memoryMb({ command }: TestServer, field: 'VmHWM' | 'VmRSS'): number {
  const status = readFileSync(`/proc/${command.child.pid}/status`, 'utf8');
  return Math.round(Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) / 1024);
}

function histogramP95(counts: (number | null)[]): number {
  let left = counts.reduce<number>((sum, count) => sum + (count ?? 0), 0) * 0.95;
  return counts.findIndex((count) => (left -= count ?? 0) <= 0);
}
