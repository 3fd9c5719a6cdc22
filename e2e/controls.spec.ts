import { dirname } from 'node:path';
import { PASS } from '@/lib/events/passes';
import type { Run } from '@/lib/run/run';
import { tempStore } from '@/server/testing';
import { banner, button, card, expect, expectPasses, folder, link, rows, summary, tab, test } from './fixtures';
import { Stick, smallStick } from './stage';

const mark = (page: Parameters<typeof summary>[0], text: RegExp) => summary(page).getByRole('button', { name: text });

test('a folder is added, synced and forgotten, and its run stays', async ({ page, serve, allowFailedRequests }) => {
  allowFailedRequests();
  const server = await serve({ settings: { autoSync: true } });
  await page.goto(server.url);
  await expect(page.getByText('No mediastores yet')).toBeVisible();

  await button(page, 'Add a folder').click();
  await page.getByLabel('Path').fill('/no/such/folder');
  await button(page, 'Add').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('/no/such/folder');
  const root = tempStore(smallStick());
  await page.getByLabel('Path').fill(`"${dirname(root)}"`);
  for (const name of ['stick', 'Album 2', 'Up one folder']) {
    if (name === 'Up one folder') await expect(page.getByText('It holds no other folder')).toBeVisible();
    await button(page.getByRole('dialog'), name).click();
  }
  await expect(page.getByLabel('Path')).toHaveValue(root);
  await button(page, 'Add').click();
  await expect(card(page, 'stick')).toContainText('Synced in');

  await button(page, 'More for stick').click();
  await page.getByRole('menuitem', { name: 'Forget' }).click();
  await button(page, 'Forget').click();
  await expect(page.getByText('No mediastores yet')).toBeVisible();

  await link(page, 'Runs').click();
  await link(page, /^Run 1/).click();
  await expect(page.getByText('no longer attached')).toBeVisible();
  await expect(folder(page, 'Downloads')).toHaveAccessibleName(/1 failed, 1 skipped/);
  await expect(rows(page, 'Problems').first()).toContainText('/Downloads/broken.mp3');

  await page.goto(`${server.url}/stores/stick`);
  await expect(page.getByText('There is no such mediastore')).toBeVisible();
  await page.goto(`${server.url}/runs/99`);
  await expect(page.getByText('There is no such run')).toBeVisible();
});

test('suspend, resume, sync first and cancel each leave their mark', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  const run = await stick.startHeldIn(PASS.metadata);
  await page.goto(stick.url);

  await button(page, 'Suspend').click();
  await expect(summary(page)).toContainText('Suspended during the metadata pass');
  await button(page, 'Resume').click();
  for (const text of [/Suspended, at/, /Resumed, at/]) await expect(mark(page, text)).toBeVisible();

  await folder(page, 'Album 4').click();
  await button(page, 'Sync first').click();
  await expect(page.getByText('goes to the front of the queue')).toBeVisible();
  await expect(mark(page, /Synced first: \/Album 4\//)).toBeVisible();

  await button(page, 'Cancel').click();
  await expect(banner(page, 'Sync cancelled during the metadata pass')).toContainText('USERCANCEL');
  await expect(mark(page, /Sync cancelled/)).toBeVisible();
  expect((await server.api.finished(run)).abort?.cause).toBe('cancelled');
});

test('a sync takes its options, replaces the one under way, and a reset empties the database', async ({
  page,
  serve,
}) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  const first = await stick.startHeldIn(PASS.metadata);
  await page.goto(stick.url);

  await button(page, 'More for stick').click();
  await page.getByRole('menuitem', { name: 'Sync with options' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Path').fill('/Album 2/');
  await dialog.getByLabel('Playlists').uncheck();
  await dialog.getByLabel('Include subfolders').uncheck();
  await dialog.getByLabel('Read all tags again').check();
  await dialog.getByLabel('Cancel the sync under way').check();
  await button(page, 'Start sync').click();
  expect((await server.api.finished(first)).abort?.cause).toBe('superseded');
  await stick.setFaults({});
  await expectPasses(page, 'done', 'done', 'not asked for');
  await expect(
    mark(page, /Only \/Album 2\/, no subfolders, files and metadata passes only, tags read again/),
  ).toBeVisible();

  await folder(page, 'Album 2').click();
  await button(page, 'Sync again').click();
  await expectPasses(page, 'done', 'done', 'done');
  expect((await server.api.get<Run>('/api/operations/3')).scope?.path).toBe('/Album 2/');

  await button(page, 'More for stick').click();
  await page.getByRole('menuitem', { name: 'Reset the database' }).click();
  await button(page, 'Reset and sync').click();
  await expect(mark(page, /Database reset/)).toBeVisible();
  await expect(folder(page, '/')).toHaveAccessibleName(/26 added/);
});

test('a queued sync gets a lane, from which it can be cancelled', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  await stick.startHeldIn(PASS.files, 0);
  const queued = await server.api.sync(stick.id, { force: true });
  await page.goto(stick.url);

  await button(page, /^Run 2 Waiting/).click();
  await expect(summary(page)).toContainText('Queued behind another sync');
  await button(page, 'Cancel').click();
  expect((await server.api.finished(queued)).state).toBe('aborted');
  await expectPasses(page, 'running', 'to come', 'to come');
});

test('faults are set from their tab, and label the run', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  await page.goto(stick.url);
  await tab(page, 'Faults').click();

  await button(page, '5 ms').click();
  await expect(button(page, '5 ms')).toHaveAttribute('aria-pressed', 'true');
  await page.getByLabel('Path to make unreadable').fill('/Album 3/');
  await button(page, 'Make unreadable').click();
  await expect(button(page, /^Make \/Album 3\/ readable/)).toBeVisible();
  await button(page, 'Sync').click();
  await expect(page.getByText('Fault: 5 ms latency, 1 unreadable path')).toBeVisible();
  await button(banner(page, '1 folder could not be read'), 'Show folder').click();
  await expect(folder(page, 'Album 3')).toHaveAttribute('aria-selected', 'true');
  await expect(summary(page)).toContainText('Synced in');

  await tab(page, 'Faults').click();
  await button(page, /^Make \/Album 3\/ readable/).click();
  await expect(tab(page, 'Faults')).toHaveText('Faults 1');
  await button(page, 'Pull the stick').click();
  await button(page.getByRole('tabpanel'), 'Reinsert').click();
  await expect(folder(page, 'Album 3')).toHaveAccessibleName(/6 added/);
  await expect(banner(page, '1 folder could not be read')).toBeHidden();
});

test('two quick edits of the faults are both kept, and a double tap sends one command', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  await page.goto(`${stick.url}?tab=faults`);
  await expect(page.getByLabel('Connection')).toHaveText('Live');
  await expect(button(page, 'Lock the stick')).toBeVisible();
  // Within one task of the page, and so before it can have drawn or heard anything.
  const tap = (...names: string[]) =>
    page.getByRole('button').evaluateAll((all, names) => {
      for (const name of names) (all.find(({ textContent }) => textContent === name) as HTMLElement).click();
    }, names);

  await tap('25 ms', 'Lock the stick');
  await expect(tab(page, 'Faults')).toHaveText('Faults 2');
  expect((await server.api.stores())[0]?.faults).toMatchObject({ latencyMs: 25, locked: true });
  await button(page, 'Unlock the stick').click();

  const asked: string[] = [];
  page.on('request', (request) => request.url().endsWith('/sync') && asked.push(request.method()));
  await expect(button(page, 'Sync')).toBeVisible();
  await tap('Sync', 'Sync');
  await expect(summary(page)).toContainText('Synced in');
  expect(asked).toEqual(['POST']);
});

test('after a shutdown the dashboard stays up, and starts no sync', async ({ page, serve }) => {
  const server = await serve();
  await (await Stick.attach(server)).startHeldIn(PASS.files, 0);
  await page.goto(server.url);

  await button(page, 'Shut down').click();
  await button(page.getByRole('dialog'), 'Shut down').click();
  await expect(banner(page, 'The sync service has shut down')).toContainText('SHUTDOWN_COMPLETED');
  await expect(banner(page, 'Stopped by shutdown during the files pass')).toBeVisible();
  await expect(button(page, 'Sync')).toBeDisabled();
});

test('a read-only server with a token shows everything and offers no control', async ({ page, serve }) => {
  const stick = tempStore(smallStick());
  const server = await serve({
    args: ['--read-only', stick],
    token: 'a-token-for-the-test',
    settings: { autoSync: true },
  });
  await page.goto(`${server.url}/?token=a-token-for-the-test`);
  await expect(card(page, 'stick')).toContainText('Synced in');
  await expect(page.getByLabel('Connection')).toHaveText('Live');
  await expect(page.getByText('Read-only')).toBeVisible();
  await expect(page.getByRole('main').getByRole('button', { name: /^(?!Dismiss)/ })).toHaveCount(0);

  await page.goto(`${server.url}/stores/stick`);
  await folder(page, 'Album 1').click();
  await expect(button(page, /^Song 1\.1/)).toBeVisible();
  await expect(button(page, /^(Sync|More for)/)).toHaveCount(0);
  await expect(tab(page, 'Faults')).toBeHidden();
  await page.goto(`${server.url}/runs/1?tab=notes`);
  await expect(page.getByText('No notes')).toBeVisible();
  await expect(button(page, 'Add note')).toBeHidden();
});
