import { formatCount } from '@/lib/format/numbers';
import { ROUNDS, ms, repeat, stick, times, type Table } from './case';
import { canRun, measureMinidlna, measureMpd } from './peers';
import { medians } from './statistics';
import { measureSync } from './sync-process';

const RACE_ROUNDS = 9;

export async function measure(): Promise<Table> {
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
}
