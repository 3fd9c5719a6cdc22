import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { removeTempDirs, runCommand, tempDir, tempStore } from '@/server/testing';
import { smallStick } from './stage';

test.use({ javaScriptEnabled: false });
test.afterEach(removeTempDirs);

test('the report opens from disk with scripts off, asks for nothing, and keeps names as text', async ({ page }) => {
  const name = '<img src="x.png"><style>*{display:none}.mp3';
  const report = join(tempDir(), 'report.html');
  const root = tempStore({ ...smallStick(), [name]: '' });
  await runCommand(['sync', root, '--data', tempDir(), '--report', report, '--label', 'build=<i>7']);

  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(report).href);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('! Warnings stick: Run 1');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText([
    'Timeline',
    'Where the time went',
    'Problems',
    'Changes',
  ]);
  await expect(page.getByText('build=<i>7')).toBeVisible();
  await expect(page.getByRole('listitem').getByText(`/${name}`, { exact: true }).first()).toBeVisible();
  await expect(page.locator('.timeline .bar')).toHaveCount(3);
  await expect(page.locator('script, img, i')).toHaveCount(0);
  expect(requests).toEqual([pathToFileURL(report).href]);
});
