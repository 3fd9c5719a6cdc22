import { CONTENDED_ROUNDS, LARGE_STICKS, ms, stick, times, type Table } from './case';
import { measureServeLoad } from './serve-load';

export async function measure(): Promise<Table> {
  const rows: Table = [
    ['50 sockets', 'Clients that parse', 'Sync with none', 'Sync with 50', 'Event delay, p95', 'API, p95'],
  ];
  for (const name of LARGE_STICKS) {
    for (const parsing of [1, 50]) {
      const { alone, loaded } = await measureServeLoad(stick(name), parsing, CONTENDED_ROUNDS);
      const slower = `${ms(loaded.syncMs)} (${times(loaded.syncMs / alone.syncMs)})`;
      rows.push([name, String(parsing), ms(alone.syncMs), slower, ms(loaded.eventP95Ms), ms(loaded.apiP95Ms)]);
    }
  }
  return rows;
}
