import { join } from 'node:path';
import { recordBuilds } from '@/server/journal/fixtures/builds';
import { Journal } from '@/server/journal/journal';
import { tempDir } from '@/server/testing';
import { button, expect, link, test } from './fixtures';

/** Twelve builds, of which the first two have been pruned. The eighth and all after it miss their budget. */
function history() {
  const dataDir = tempDir();
  const { journal } = Journal.open(join(dataDir, 'journal.db'), 10);
  recordBuilds(journal, [1000, 1040, 980, 1010, 990, 1020, 1000, 1400, 1380, 1420, 1390, 1410], { totalMs: 1200 });
  journal.close();
  return dataDir;
}

test('trends name the build that got slower, and lead to its run, to Compare and to a baseline', async ({
  page,
  serve,
}) => {
  const server = await serve({ dataDir: history() });
  await page.goto(`${server.url}/trends`);
  await expect(page.getByText('Whole sync: 40% slower from build 8: 1.0 s to 1.4 s')).toBeVisible();
  await expect(link(page, 'Compare across the step')).toHaveAttribute('href', '/compare?a=7&b=8');

  const chart = page.getByRole('slider', { name: 'Whole sync over builds' });
  const picked = page.getByRole('list', { name: 'Picked runs' });
  await chart.click({ position: { x: 60, y: 100 } });
  await expect(picked).toContainText(/Build 1.*Clean.*Only its figures are kept/);
  await button(page, 'Drop build 1').click();

  for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'Enter']) await chart.press(key);
  await expect(link(picked, 'Open run')).toHaveAttribute('href', '/runs/3');
  await button(page, 'Pin as baseline').click();
  await expect(chart).toHaveAttribute('aria-valuetext', '980 ms, build 3 · budget 1.2 s · baseline 980 ms, Clean');

  for (const key of ['End', 'Enter']) await chart.press(key);
  await link(page, 'Compare these two').click();
  await expect(page.getByRole('region', { name: 'Times' })).toContainText('The metadata pass slowed most, by 430 ms.');
});

test('the list of runs is filtered by verdict, label and store, also after a reload', async ({ page, serve }) => {
  const server = await serve({ dataDir: history() });
  await page.goto(`${server.url}/runs`);
  const runs = page.getByRole('link', { name: /^Operation/ });
  await expect(runs).toHaveCount(10);
  await page.getByLabel('Verdict').selectOption('Failed');
  await page.getByLabel(/^Label/).fill('branch=next');
  await expect(runs).toHaveText([/^Operation 11/, /^Operation 9/]);
  await expect(page).toHaveURL(/label=branch/);
  await page.reload();
  await expect(runs).toHaveCount(2);
  await page.goto(`${server.url}/runs?store=other`);
  await expect(page.getByText('No run matches')).toBeVisible();
});
