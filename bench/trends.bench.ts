// /trends on one series of 10,000 runs, in a browser with an empty cache.
import { join } from 'node:path';
import { launchBrowser } from '@/e2e/browser';
import { formatCount } from '@/lib/format/numbers';
import { recordBuilds } from '@/server/journal/fixtures/builds';
import { Journal } from '@/server/journal/journal';
import { startServer, tempDir } from '@/server/testing';
import { CONTENDED_ROUNDS, ms, repeat, scaled, timed, type Table } from './case';
import { medians } from './statistics';

export async function measure(): Promise<Table> {
  const runs = scaled(10_000);
  const dataDir = tempDir();
  const { journal } = Journal.open(join(dataDir, 'journal.db'), runs);
  const totals = Array.from(
    { length: runs },
    (_, build) => (build < runs * 0.7 ? 4000 : 5200) * (0.85 + 0.3 * Math.random()),
  );
  recordBuilds(journal, totals, { totalMs: 5500 });
  journal.close();

  const server = await startServer({ dataDir, settings: { keepRuns: runs } });
  const browser = await launchBrowser();
  const { api, list, opened } = medians(
    await repeat(CONTENDED_ROUNDS, async () => {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      const opened = await timed(async () => {
        await page.goto(`${server.url}/trends`, { waitUntil: 'commit' });
        // This looks at each frame, where `waitForSelector` would look only twice a second.
        await page.waitForFunction(() => document.querySelector('[role=slider] svg') !== null);
        await page.evaluate('new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))');
      });
      await page.close();
      const api = await timed(() => server.api.get('/api/trends'));
      return {
        opened,
        api,
        list: await timed(() => server.api.get('/api/operations?limit=50&label=branch=main&verdict=clean')),
      };
    }),
  );
  await Promise.all([browser.close(), server.close()]);
  return [
    [`${formatCount(runs)} runs of like work`, 'Median'],
    ['/trends, from the navigation to the drawn charts', ms(opened)],
    ['GET /api/trends', ms(api)],
    ['A page of runs, by label and verdict', ms(list)],
  ];
}
