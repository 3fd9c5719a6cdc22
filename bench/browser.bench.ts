import { formatCount } from '@/lib/format/numbers';
import { measureBrowser } from './browser';
import { CONTENDED_ROUNDS, LARGE_STICKS, ms, stick, type Table } from './case';

export async function measure(): Promise<Table> {
  const rows: Table = [['Chromium slowed 4 times', 'Page', 'Usable after', 'Longest task', 'Script, gzipped']];
  for (const name of LARGE_STICKS) {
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
}
