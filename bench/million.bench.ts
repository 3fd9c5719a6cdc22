import { execFileSync } from 'node:child_process';
import { linkSync, mkdirSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { formatCount } from '@/lib/format/numbers';
import { tempDir } from '@/server/testing';
import { measureStorePage } from './browser';
import { ROUNDS, mb, ms, repeat, scaled, stick, times, type Table } from './case';
import { memoryMb } from './process-memory';
import { askDuring, completed, serveIdle } from './serve-load';
import { medians, quantile } from './statistics';

const SAMPLE_EVERY_MS = 100;
const ROUNDS_OF_ASKING = 20;

/** Copies of 10,000 small tracks, as hard links: each has a row of its own, and the same tags as its twins. */
function linkedStick(copies: number): string {
  const [source, root] = [stick('10,000 tracks in 1,000 folders'), tempDir()];
  const files = readdirSync(source, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  for (let copy = 1; copy <= copies; copy += 1) {
    for (const { parentPath, name } of files) {
      const folder = join(root, `Copy ${copy}`, relative(source, parentPath));
      mkdirSync(folder, { recursive: true });
      linkSync(join(parentPath, name), join(folder, name));
    }
  }
  execFileSync('sync');
  return root;
}

type Figures = Record<'tracks' | 'syncMs' | 'peakMb' | 'duringMs' | 'afterMs' | 'pageMs', number>;

async function firstSync(media: string): Promise<Figures> {
  const { server, store } = await serveIdle(media);
  let peakMb = 0;
  // A child's peak goes with it, so it is read while the child lives.
  const sampler = setInterval(() => (peakMb = Math.max(peakMb, memoryMb(server, 'VmHWM'))), SAMPLE_EVERY_MS);
  try {
    const operation = await server.api.sync(store);
    const { run, times: during } = await askDuring(server, store, operation);
    const after = await repeat(ROUNDS_OF_ASKING, async () => (await askDuring(server, store, operation)).times);
    const pageMs = await measureStorePage(server, store, scaled(ROUNDS));
    const [duringMs, afterMs] = [quantile(during, 0.95), quantile(after.flat(), 0.95)];
    return { tracks: run.counts.files, syncMs: completed(run), peakMb, duringMs, afterMs, pageMs };
  } finally {
    clearInterval(sampler);
    await server.close();
  }
}

export async function measure(): Promise<Table> {
  const rows: Table = [
    [
      '`serve`, tracks',
      'First sync',
      'A track',
      'Peak memory',
      'API during, p95',
      'API after, p95',
      'Store page usable',
    ],
  ];
  let baseUs: number | undefined;
  for (const [copies, rounds] of [
    [10, ROUNDS],
    [100, 1],
  ] as const) {
    const media = linkedStick(copies);
    const { tracks, syncMs, peakMb, duringMs, afterMs, pageMs } = medians(await repeat(rounds, () => firstSync(media)));
    await rm(media, { recursive: true });
    const trackUs = (syncMs * 1000) / tracks;
    const perTrack = `${formatCount(trackUs)} µs (${times(trackUs / (baseUs ??= trackUs))})`;
    rows.push([formatCount(tracks), ms(syncMs), perTrack, mb(peakMb), ms(duringMs), ms(afterMs), ms(pageMs)]);
  }
  return rows;
}
