import { mb, ms, type Table } from './case';
import { benchLogImport } from './log-import';

export async function measure(): Promise<Table> {
  const rows = (await benchLogImport()).map((it) => [it.log, `${it.seconds} s`, mb(it.peakMb), ms(it.apiP95Ms)]);
  return [['Import of 1,000,000 lines', 'Time', 'Peak memory', 'API, p95'], ...rows];
}
