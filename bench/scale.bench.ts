import { formatCount } from '@/lib/format/numbers';
import { LARGE_STICKS, ROUNDS, mb, ms, repeat, stick, times, type Table } from './case';
import { medians } from './statistics';
import { measureSync, type SyncFigures } from './sync-process';

async function syncs(media: string): Promise<Record<'first' | 'unchanged', SyncFigures>> {
  // This one only warms the cache.
  measureSync(media);
  const trials = await repeat(ROUNDS, () => measureSync(media));
  return { first: medians(trials.map((it) => it.first)), unchanged: medians(trials.map((it) => it.unchanged)) };
}

export async function measure(): Promise<Table> {
  const rows: Table = [
    [
      'Small files',
      'Whole process',
      'A track, process',
      'A track, sync only',
      'Unchanged resync',
      'First playable',
      'Peak memory',
    ],
  ];
  let base: SyncFigures | undefined;
  for (const name of ['10,000 tracks in 1,000 folders', ...LARGE_STICKS] as const) {
    const { first, unchanged } = await syncs(stick(name));
    const small = (base ??= first);
    const perTrack = (key: 'processMs' | 'syncMs'): string =>
      `${formatCount((first[key] * 1000) / first.files)} µs (${times(first[key] / first.files / (small[key] / small.files))})`;
    const peak = Math.max(first.peakMb, unchanged.peakMb);
    rows.push([
      name,
      ms(first.processMs),
      perTrack('processMs'),
      perTrack('syncMs'),
      ms(unchanged.syncMs),
      ms(first.playableMs),
      mb(peak),
    ]);
  }
  return rows;
}
