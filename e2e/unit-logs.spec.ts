import { appendFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { TWO_STICKS_LOG, logText, plainSync, tempDir, unitDatabase, unitLine } from '@/server/testing';
import {
  banner,
  button,
  card,
  expect,
  expectPasses,
  folder,
  link,
  rows,
  summary,
  tab,
  test,
  verdict,
} from './fixtures';
import { Stick } from './stage';

async function drop(page: Page, name: string, text: string) {
  await expect(page.getByLabel('Connection')).toHaveText('Live');
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent('main', 'dragover', { dataTransfer });
  await expect(page.getByText(/^Drop an exported run/)).toBeVisible();
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

test('a followed log is appended to, cut and rotated, across a restart, with no event lost or repeated', async ({
  page,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const file = join(tempDir(), 'unit.log');
  const write = (...lines: string[]) => appendFileSync(file, logText(lines));
  const [started, pass1, pass2, pass3, complete] = plainSync(4) as [string, string, string, string, string];
  const server = await serve({ args: ['--tail', file] });
  await page.goto(server.url);
  await expect(card(page, 'unit.log')).toContainText('Waiting for the log file to appear');
  await page.goto(`${server.url}/stores/unit-log?tab=events&class=sync`);

  write('# mmsyncclient -e /dev/mmsync', started);
  await expectPasses(page, 'running', 'to come', 'to come');
  await expect(button(page, /^(Sync|Suspend|Cancel)$/)).toHaveCount(0);
  await expect(page.getByRole('tab')).toHaveText(['Problems', 'Time', 'Events', 'History']);

  appendFileSync(file, pass1.slice(0, 20));
  appendFileSync(file, `${pass1.slice(20)}\n`);
  await expectPasses(page, 'done', 'running', 'to come');

  truncateSync(file);
  write(pass2);
  await expectPasses(page, 'done', 'done', 'running');

  renameSync(file, `${file}.1`);
  writeFileSync(file, logText([pass3]));
  await expectPasses(page, 'done', 'done', 'done');

  await server.stop();
  await expect(page.getByLabel('Connection')).toHaveText('Offline');
  write(complete);
  await server.restart();
  await expect(verdict(page)).toHaveText('Clean');
  await expect(rows(page, 'Events')).toHaveText([/STARTED/, /1PASS/, /2PASS/, /3PASS/, /SYNCCOMPLETE/]);

  write(unitLine('MS_SYNC_STARTED', 5));
  await tab(page, 'History').click();
  await expect(link(page, /^Operation/)).toHaveText([/^Operation 5/, /^Operation 4/]);
  await expect(page.getByRole('main').getByRole('alert')).toHaveCount(0);
});

test('overlapping operations get a lane each, and folders get their names from a database', async ({ page, serve }) => {
  const server = await serve();
  const ours = await (await Stick.attach(server)).sync();
  await page.goto(server.url);
  await drop(page, 'bench.log', TWO_STICKS_LOG);

  await expect(page).toHaveURL(/\/stores\/bench-log$/);
  await expect(banner(page, 'Read error ended the sync during the files pass')).toContainText('folder 5');
  await expect(page.getByRole('tabpanel')).toContainText(/Read error \(READ\).*Folder 5/);
  await button(page, 'Operation 7 Clean').click();
  await expect(summary(page)).toContainText('Synced in 4.2 s');
  await expect(folder(page, 'Folder 3')).toHaveAttribute('aria-level', '3');

  await button(page, 'More for bench.log').click();
  await expect(page.getByRole('menuitem')).toHaveText(['Name the folders…', 'Forget…']);
  await page.getByRole('menuitem', { name: 'Name the folders' }).click();
  await page.getByLabel("The unit's database").setInputFiles(unitDatabase());
  await button(page, 'Use these names').click();
  await expect(page.getByRole('treeitem')).toHaveText([/^\//, /^Music/, /^Live/]);

  await link(page, 'Replay').click();
  await expect(page.getByRole('heading', { name: 'Operation 7' })).toBeVisible();
  await link(page.getByRole('main'), 'Compare').click();
  await page.getByLabel('Run A, the baseline').selectOption(String(ours));
  await expect(page.getByRole('listitem').filter({ hasText: 'Whole sync' })).toContainText('→ 4.2 s');
});

test('a log without times gets no durations, and its faults are shown with their lines', async ({ page, serve }) => {
  const server = await serve();
  const [started, pass1, pass2, pass3, complete] = plainSync(9) as [string, string, string, string, string];
  await page.goto(server.url);
  await drop(page, 'odd.log', logText([started, pass2, pass1, 'MMSYNC_EVENT_MS_UPDATE(garb', pass3, complete]));

  await expect(summary(page)).toContainText('This log has no timing');
  await expect(summary(page)).not.toContainText(/\d m?s\b/);
  await expect(banner(page, 'Events broke order rule 1').getByRole('listitem')).toContainText([`Line 3 ${pass1}`]);
  await expect(banner(page, '1 log line could not be read')).toContainText('Line 4 MMSYNC_EVENT_MS_UPDATE(garb');
  await expect(page.getByText('The log names no folder')).toBeVisible();
});
