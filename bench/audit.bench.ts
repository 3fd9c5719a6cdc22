import { altered, faithfulUnit } from '@/server/audit/fixtures/unit-copy';
import { runCommand, tempDir } from '@/server/testing';
import { LARGE_STICKS, ROUNDS, ms, repeat, stick, times, type Table } from './case';
import { medians } from './statistics';

async function timed(args: string[], expectedCode: number): Promise<number> {
  const start = performance.now();
  const { code, stderr } = await runCommand([...args, '--data', tempDir()]);
  if (code !== expectedCode) throw new Error(`syncscope ${args.join(' ')} exited with ${code}. ${stderr}`);
  return performance.now() - start;
}

export async function measure(): Promise<Table> {
  const [name] = LARGE_STICKS;
  const media = stick(name);
  const unit = await faithfulUnit(media);
  const faulty = altered(
    unit,
    'DELETE FROM files WHERE fid % 10 = 0; UPDATE audio_metadata SET year = 1 WHERE fid % 10 = 1',
  );
  const audit = ['audit', media, '--json', '--unit-db'];
  // In turns, so that a slow spell of the machine falls on all.
  const { sync, faithful, profiled } = medians(
    await repeat(ROUNDS, async () => ({
      sync: await timed(['sync', media], 0),
      faithful: await timed([...audit, unit], 0),
      profiled: await timed([...audit, faulty, '--profile', 'qnx-default'], 1),
    })),
  );
  return [
    [name, 'Whole process', 'Against a first sync'],
    ['First sync', ms(sync), ''],
    ['Audit of a faithful unit', ms(faithful), times(faithful / sync)],
    ['Audit with a profile, a fifth of the tracks differing', ms(profiled), times(profiled / sync)],
  ];
}
