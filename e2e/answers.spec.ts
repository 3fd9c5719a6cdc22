import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTrack } from '@/server/demo/media';
import { albumFiles, logText, plainSync } from '@/server/testing';
import { button, card, expect, folder, link, rows, summary, tab, test, timeline, verdict } from './fixtures';
import { Stick, smallStick } from './stage';

test('from the overview, one tap tells why a sync was slow, and one finds a missing song', async ({ page, serve }) => {
  const server = await serve();
  await (await Stick.attach(server)).sync({ latencyMs: 60 });
  await page.goto(server.url);

  await link(card(page, 'stick'), /^Mostly waiting for the stick/).click();
  await expect(page.getByRole('list', { name: 'Parts of the time' }).getByRole('listitem')).toHaveCount(4);
  const slowest = page.getByRole('list', { name: 'Slowest files' }).getByRole('button');
  await expect(slowest).toHaveCount(20);
  await slowest
    .filter({ hasText: /Album \d/ })
    .first()
    .click();
  await expect(page.getByRole('treeitem', { selected: true })).toContainText('Album');

  await link(page, 'Mediastores').click();
  await link(card(page, 'stick'), 'Find a song').click();
  await page.getByLabel("Part of a song's name").fill('BROKEN');
  await expect(page.getByRole('tabpanel')).toContainText(/broken.mp3.*empty/);
});

test("a unit's log has no time spent, no finer times than its stamps, and its budgets drawn", async ({
  page,
  serve,
}) => {
  const server = await serve({ settings: { budgets: { filesPassMs: 500, totalMs: 20_000 } } });
  const lines = plainSync(3).map((line, index) => `[2026-03-09 14:00:${10 + index * 2}] ${line}`);
  await server.api.post('/api/imports?name=unit.log&label=build=4711', logText(lines));
  await page.goto(`${server.url}/stores/unit-log?tab=time`);

  await expect(verdict(page)).toHaveText('Failed');
  await expect(page.getByText('build=4711')).toBeVisible();
  await expect(summary(page)).toContainText('Synced in about 8 s');
  await expect(timeline(page)).not.toContainText(/\d\.\d s|\d ms/);
  await expect(timeline(page).getByTitle(/: budget /)).toHaveCount(2);
  await expect(page.getByRole('list', { name: 'Legend' })).toContainText('Budget missed');
  await expect(page.getByText("A unit's log does not say where its time went")).toBeVisible();
  await expect(page.getByRole('list', { name: 'Budgets' }).getByRole('listitem')).toHaveText([/^Missed/, /^Met/]);
});

test('what changed is counted alike in the header, the tree and the list', async ({ page, serve }) => {
  const below = Object.entries(albumFiles(2, 3)).map(([path, bytes]) => [`Music/Old/${path}`, bytes]);
  const stick = await Stick.attach(await serve(), { ...albumFiles(1, 2), ...Object.fromEntries(below) });
  await stick.sync();
  rmSync(join(stick.root, 'Music/Old'), { recursive: true });
  appendFileSync(join(stick.root, 'Album 1/Track 1.mp3'), '\0');
  writeFileSync(join(stick.root, 'Album 1/New.mp3'), makeTrack('mp3', { title: 'New' }));
  await stick.sync();
  await page.goto(`${stick.url}?tab=changes`);

  await expect(summary(page)).toContainText('+1 ~1 −6');
  await expect(folder(page, 'Music')).toHaveAccessibleName(/6 removed/);
  await expect(folder(page, 'Album 1')).toHaveAccessibleName(/1 added, 1 changed/);
  const changes = page.getByRole('list', { name: 'Changes' }).getByRole('listitem');
  await expect(changes).toHaveCount(8);
  await button(page, '6 removed').click();
  await expect(changes).toHaveText(Array(6).fill(/^Removed \/Music\/Old\/Album/));
});

test('problems are grouped by reason and open into their paths, also while a large run is not all there', async ({
  page,
  serve,
}) => {
  const junk = Array.from({ length: 3 }, (_, index) => [`Downloads/${index}.txt`, '']);
  const files = { ...albumFiles(80, 1), ...smallStick(), ...Object.fromEntries(junk), 'Zed/cut.mp3': '' };
  const stick = await Stick.attach(await serve(), files);
  await stick.sync();
  const problems = rows(page, 'Problems');
  const expectGroups = async () => {
    await expect(problems).toHaveText([/empty.* 2 failed$/, /extension.* 4 skipped$/]);
    await problems.first().click();
    await expect(problems).toHaveText([/2 failed$/, /^\/Downloads\/broken.mp3/, /^\/Zed\/cut.mp3/, /4 skipped$/]);
  };
  await page.goto(stick.url);
  await expectGroups();

  // Only the first page of events ever comes, and the last folder's problem is not in it.
  await page.route(/\/events\?after=[1-9]/, () => undefined);
  await page.reload();
  await expect(page.getByText(/^Still loading/)).toBeVisible();
  await expect(verdict(page)).toHaveText('Warnings');
  await expect(folder(page, '/')).toHaveAccessibleName(/2 failed, 4 skipped/);
  await expect(tab(page, 'Problems')).toHaveText('Problems 2 failed 4 skipped');
  await expectGroups();
});

test("the scrubber's thumb stands on the timeline's playhead, zoomed or not", async ({ page, serve }) => {
  const server = await serve();
  await page.goto(`${server.url}/runs/${await (await Stick.attach(server)).sync({ latencyMs: 10 })}`);
  const axis = (await page.getByRole('group', { name: /^Time axis/ }).boundingBox())!;
  const slider = page.getByLabel('Position');
  for (const share of [0.1, 0.8]) {
    const { y, height } = (await slider.boundingBox())!;
    const x = axis.x + axis.width * share;
    await page.mouse.click(x, y + height / 2);
    await expect.poll(async () => Math.abs((await page.getByTitle('Playhead').boundingBox())!.x - x)).toBeLessThan(4);
    await button(page, 'Zoom in').click();
  }
});
