import { CONTENDED_ROUNDS, ms, stick, times, type Table } from './case';
import { measureServeLoad } from './serve-load';

export async function measure(): Promise<Table> {
  const name = '100,000 tracks in 10,000 folders';
  const { alone, loaded } = await measureServeLoad(stick(name), CONTENDED_ROUNDS);
  const slower = `${ms(loaded.syncMs)} (${times(loaded.syncMs / alone.syncMs)})`;
  return [
    ['50 thin clients', 'Sync with none', 'Sync with 50', 'State delay, p95', 'API, p95'],
    [name, ms(alone.syncMs), slower, ms(loaded.stateP95Ms), ms(loaded.apiP95Ms)],
  ];
}
