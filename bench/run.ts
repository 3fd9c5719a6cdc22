// `npm run bench` prints the tables of docs/performance.md. It needs Linux, a quiet machine and 4 GB of disk.
// `npm run bench -- speed scale` runs only those parts, and `--stick DIR` times your own folder against the peers.
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { formatCount } from '@/lib/format/numbers';
import { tempDir } from '@/server/testing';
import { measureBrowser } from './browser';
import { benchLogImport } from './log-import';
import { writeStick, type StickPlan } from './media';
import { canRun, measureMinidlna, measureMpd } from './peers';
import { measureServeLoad, measureServeMemory } from './serve-load';
import { medians } from './statistics';
import { measureSync, type SyncFigures } from './sync-process';

const ROUNDS = 3;
/** Times vary most where clients share the cores with the server. */
const CONTENDED_ROUNDS = 5;
const RACE_ROUNDS = 9;
const SMALL = { coverBytes: 0, seconds: 0.1 };
const STICKS = {
  reference: { tracks: 10_000, perFolder: 12, coverBytes: 80_000, seconds: 5 },
  covers: { tracks: 500, perFolder: 12, coverBytes: 2 << 20, seconds: 5 },
  '10,000 tracks in 1,000 folders': { tracks: 10_000, perFolder: 10, ...SMALL },
  '100,000 tracks in 10,000 folders': { tracks: 100_000, perFolder: 10, ...SMALL },
  '50,000 tracks in one folder': { tracks: 50_000, perFolder: 50_000, ...SMALL },
} satisfies Record<string, StickPlan>;
const LARGE = ['100,000 tracks in 10,000 folders', '50,000 tracks in one folder'] as const;

type Row = string[];

const { values, positionals } = parseArgs({ options: { stick: { type: 'string' } }, allowPositionals: true });
const made = new Map<string, string>(values.stick === undefined ? [] : [['reference', resolve(values.stick)]]);

function stick(name: keyof typeof STICKS): string {
  const root = made.get(name) ?? writeStick(tempDir(), STICKS[name]);
  made.set(name, root);
  return root;
}

const ms = (value: number): string => `${formatCount(value)} ms`;
const mb = (value: number): string => `${formatCount(value)} MB`;
const times = (ratio: number): string => `${ratio.toFixed(2)}×`;

async function repeat<T>(rounds: number, trial: () => Promise<T> | T): Promise<T[]> {
  const trials: T[] = [];
  while (trials.length < rounds) trials.push(await trial());
  return trials;
}

/** The first round only warms the cache. */
async function syncs(media: string): Promise<Record<'first' | 'unchanged', SyncFigures>> {
  const trials = (await repeat(ROUNDS + 1, () => measureSync(media))).slice(1);
  return { first: medians(trials.map((it) => it.first)), unchanged: medians(trials.map((it) => it.unchanged)) };
}

const PARTS: Record<string, () => Promise<Row[]>> = {
  async speed() {
    const media = stick('reference');
    measureSync(media);
    // In turns with the faster peer, so that a slow spell of the machine falls on both.
    const race = await repeat(RACE_ROUNDS, async () => ({
      ...measureSync(media),
      mpd: canRun('mpd') ? await measureMpd(media) : null,
    }));
    const [first, unchanged] = [medians(race.map((it) => it.first)), medians(race.map((it) => it.unchanged))];
    const mpd = canRun('mpd') ? medians(race.flatMap((it) => it.mpd ?? [])) : null;
    const dlna = canRun('minidlnad') ? medians(await repeat(ROUNDS, () => measureMinidlna(media))) : null;
    const against = (peer: number | undefined, own: number): string =>
      peer === undefined ? 'not run' : `${ms(peer)} (${times(peer / own)})`;
    return [
      ['Reference stick', 'Syncscope', 'MPD', 'MiniDLNA'],
      ['Tracks indexed', ...[first.files, mpd?.tracks, dlna?.tracks].map((count) => (count ? formatCount(count) : ''))],
      [
        'First sync, whole process',
        ms(first.processMs),
        ...[mpd, dlna].map((it) => against(it?.firstMs, first.processMs)),
      ],
      ['Unchanged resync, start to complete', ms(unchanged.syncMs), against(mpd?.unchangedMs, unchanged.syncMs), ''],
      ['Unchanged resync, whole process', ms(unchanged.processMs), '', ''],
      ['First playable file, first sync', ms(first.playableMs), '', ''],
      ['First playable file, resync', ms(unchanged.playableMs), '', ''],
    ];
  },

  async bytes() {
    const idle = (await syncs(tempDir())).first.bytesRead;
    const row = (label: string, media: string): Row => {
      const { bytesRead, files } = measureSync(media).first;
      return [label, `${((bytesRead - idle) / files / 1000).toFixed(1)} KB`];
    };
    return [
      ['First sync', 'Read for each track'],
      row('Reference stick', stick('reference')),
      row('2 MB covers', stick('covers')),
    ];
  },

  async scale() {
    const rows: Row[] = [
      ['Small files', 'Whole process', 'A track, process', 'A track, sync only', 'Unchanged resync', 'Peak memory'],
    ];
    let base: SyncFigures | undefined;
    for (const name of ['10,000 tracks in 1,000 folders', ...LARGE] as const) {
      const { first, unchanged } = await syncs(stick(name));
      const small = (base ??= first);
      const perTrack = (key: 'processMs' | 'syncMs'): string =>
        `${formatCount((first[key] * 1000) / first.files)} µs (${times(first[key] / first.files / (small[key] / small.files))})`;
      const peak = Math.max(first.peakMb, unchanged.peakMb);
      rows.push([name, ms(first.processMs), perTrack('processMs'), perTrack('syncMs'), ms(unchanged.syncMs), mb(peak)]);
    }
    return rows;
  },

  async sockets() {
    const rows: Row[] = [
      ['50 sockets', 'Clients that parse', 'Sync with none', 'Sync with 50', 'Event delay, p95', 'API, p95'],
    ];
    for (const name of LARGE) {
      for (const parsing of [1, 50]) {
        const { alone, loaded } = await measureServeLoad(stick(name), parsing, CONTENDED_ROUNDS);
        const slower = `${ms(loaded.syncMs)} (${times(loaded.syncMs / alone.syncMs)})`;
        rows.push([name, String(parsing), ms(alone.syncMs), slower, ms(loaded.eventP95Ms), ms(loaded.apiP95Ms)]);
      }
    }
    return rows;
  },

  async memory() {
    const rows: Row[] = [['`serve`, 50 resyncs', 'After resyncs 6 to 15', 'After 41 to 50', 'Peak']];
    for (const name of LARGE) {
      const { earlyMb, lateMb, peakMb } = await measureServeMemory(stick(name));
      rows.push([name, mb(earlyMb), mb(lateMb), mb(peakMb)]);
    }
    return rows;
  },

  async browser() {
    const rows: Row[] = [['Chromium slowed 4 times', 'Page', 'Usable after', 'Longest task', 'Script, gzipped']];
    for (const name of LARGE) {
      const { kiosk, store } = await measureBrowser(stick(name), CONTENDED_ROUNDS);
      for (const [page, it] of [
        ['`/kiosk`', kiosk],
        ['`/stores/:id`', store],
      ] as const) {
        const task = it.longestTaskMs > 0 ? ms(it.longestTaskMs) : 'under 50 ms';
        rows.push([name, page, ms(it.usableMs), task, `${formatCount(it.scriptKb)} KB`]);
      }
    }
    return rows;
  },

  async logs() {
    const rows = (await benchLogImport()).map((it) => [it.log, `${it.seconds} s`, mb(it.peakMb), ms(it.apiP95Ms)]);
    return [['Import of 1,000,000 lines', 'Time', 'Peak memory', 'API, p95'], ...rows];
  },
};

const unknown = positionals.find((name) => !(name in PARTS));
if (unknown !== undefined)
  throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);

console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const [name, measure] of Object.entries(PARTS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const [head = [], ...rows] = await measure();
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`);
}
