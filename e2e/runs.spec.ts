import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ImportResponse } from '@/lib/api/responses';
import { TWO_STICKS_LOG, tempDir, unitDatabase } from '@/server/testing';
import { banner, button, expect, expectPasses, folder, link, picture, summary, tab, test } from './fixtures';
import { Stick } from './stage';

test('a past run is replayed with its own folders, after the store has changed', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  await stick.sync({ latencyMs: 10 });
  rmSync(join(stick.root, 'Downloads'), { recursive: true });
  await stick.sync();
  await page.goto(stick.url);
  await expect(folder(page, '/')).toHaveAccessibleName(/\d removed/);
  await expect(folder(page, 'Downloads')).toBeHidden();

  await tab(page, 'History').click();
  await link(page, /^Run 1/).click();
  await expect(folder(page, 'Downloads')).toBeVisible();
  const end = await picture(page);
  expect(end.problems).toHaveLength(2);

  const replay = page.getByRole('group', { name: 'Replay' });
  await button(page, 'To the start').click();
  await expectPasses(page, 'to come', 'to come', 'to come');
  await expect(page.getByText('No folders yet')).toBeVisible();
  await button(page, 'One event on').click();
  await expect(replay).toContainText(/event 2 of \d+MS_SYNC_STARTED/);
  await expectPasses(page, 'running', 'to come', 'to come');
  await expect(page).toHaveURL(/event=2/);
  await page.reload();
  await expect(replay).toContainText('event 2 of');

  await page.getByLabel('Position').fill('500');
  await button(page, 'One event back').click();
  await expect(replay).toContainText('MS_3PASSCOMPLETE');
  await button(page, 'To the start').click();
  await button(page, 'Play').click();
  await expect(summary(page)).toContainText('Synced in');
  await expect(button(page, 'Play')).toBeVisible();
  expect(await picture(page)).toEqual(end);

  await page.goBack();
  await link(page, /^Run 2/).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Run 2');
  await expect(replay).toContainText('MS_SYNCCOMPLETE');
  await page.goBack();
  await expect(tab(page, 'History')).toHaveAttribute('aria-selected', 'true');
});

test('an exported run, imported into an empty data folder, shows the same screen', async ({
  page,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const [here, there] = await Promise.all([serve(), serve()]);
  const stick = await Stick.attach(here);
  const faults = { unreadable: ['/Album 2/'] };
  const run = await stick.startHeldIn(2, 1, faults);
  await stick.setFaults({ ...faults, pulled: true });
  await here.api.finished(run);

  await page.goto(`${here.url}/runs/${run}`);
  await page.getByLabel('Position').fill('250');
  await tab(page, 'Notes').click();
  await page.getByLabel('Note', { exact: true }).fill('Drove over a bump');
  await button(page, 'Add note').click();
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('Drove over a bump');
  await button(page, 'To the end').click();
  await tab(page, 'Problems').click();
  const original = await picture(page);
  expect(original.banners).toHaveLength(2);
  expect(original.timeline.join()).toContain('Note: Drove over a bump');

  await button(page, 'Export').click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'The whole run' }).click();
  const file = join(tempDir(), (await download).suggestedFilename());
  await (await download).saveAs(file);

  await page.goto(there.url);
  await button(page, 'Import').click();
  const dialog = page.getByRole('dialog');
  await dialog
    .getByLabel('File')
    .setInputFiles({ name: 'cv.txt', mimeType: 'text/plain', buffer: Buffer.from('hello\n') });
  await button(dialog, 'Import').click();
  await expect(dialog.getByRole('alert')).toContainText('cv.txt');
  await dialog.getByLabel('File').setInputFiles(file);
  await button(dialog, 'Import').click();
  await expect(page).toHaveURL(/\/runs\/\d+$/);
  await expect(banner(page, 'Stick removed during the metadata pass')).toBeVisible();
  expect(await picture(page)).toEqual(original);
  expect(await there.api.stores()).toHaveLength(1);
});

test('a first sync and a resync under a fault are not judged by time, and the new problem is named', async ({
  page,
  serve,
}) => {
  const stick = await Stick.attach(await serve());
  await stick.sync();
  await stick.sync({ unreadable: ['/Downloads/'] });
  await page.goto(`${stick.url}?tab=history`);
  await link(page, 'Compare the last two').click();

  const part = (name: string) => page.getByRole('region', { name });
  await expect(part('Times')).toContainText(/not do like work.*a first sync in A, a resync in B.*Another fault/);
  await expect(page.getByRole('main')).not.toContainText(/faster|slower|slowed/);
  await expect(part('New problems').getByRole('listitem')).toHaveText([/^\/Downloads\/.*permission denied/]);
  await expect(part('Problems gone')).toContainText('/Downloads/notes.txt');

  await button(page, 'Swap A and B').click();
  await expect(page).toHaveURL(/a=2&b=1/);
  await expect(part('Problems gone')).toContainText('permission denied');
});

test('of two runs of like work, the slowed pass and folder are named', async ({ page, serve }) => {
  const slowerNight = TWO_STICKS_LOG.replace(/.*(ID|opid:) 8.*\n/g, '')
    .replace(/ID(:?) 7/g, 'ID$1 9')
    .replaceAll('03-09', '03-10')
    .replaceAll(':04.', ':07.')
    .replace('00.400', '00.409');
  const server = await serve();
  const { store } = await server.api.post<ImportResponse>('/api/imports', TWO_STICKS_LOG + slowerNight);
  await server.api.put(`/api/stores/${store}/unit-database`, readFileSync(unitDatabase()));

  // From a run, the baseline is the last run of like work before it.
  await page.goto(`${server.url}/runs/3`);
  await link(page.getByRole('main'), 'Compare').click();
  await expect(page.getByLabel('Run A, the baseline')).toHaveValue('1');
  await expect(page.getByRole('region', { name: 'Times' })).toContainText('The metadata pass slowed most, by 3.0 s.');
  await expect(page.getByRole('listitem').filter({ hasText: 'Files pass' })).toContainText('no clear change');
  await page.getByRole('region', { name: 'Folders that slowed most' }).getByRole('link', { name: 'Music' }).click();
  await expect(folder(page, 'Music')).toHaveAttribute('aria-selected', 'true');
});
