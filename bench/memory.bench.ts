import { LARGE_STICKS, mb, stick, type Table } from './case';
import { measureServeMemory } from './serve-load';

export async function measure(): Promise<Table> {
  const rows: Table = [['`serve`, 50 resyncs', 'After resyncs 6 to 15', 'After 41 to 50', 'Peak']];
  for (const name of LARGE_STICKS) {
    const { earlyMb, lateMb, peakMb } = await measureServeMemory(stick(name));
    rows.push([name, mb(earlyMb), mb(lateMb), mb(peakMb)]);
  }
  return rows;
}
