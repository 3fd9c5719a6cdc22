import { readFileSync } from 'node:fs';
import { PASS } from '@/lib/events/passes';
import { makeTrack } from '@/server/demo/media';
import { albumFiles } from '@/server/testing';
import { button, expect, folder, link, rows, summary, tab, test, timeline } from './fixtures';
import { HELD, Stick } from './stage';

test('the timeline zooms to its folders, and shares its selection with the tree', async ({ page, serve }) => {
  const stick = await Stick.attach(await serve());
  await stick.sync({ latencyMs: 20 });
  await page.goto(stick.url);
  const bar = timeline(page)
    .getByTitle(/^\/Album 3\//)
    .last();
  const showing = timeline(page).getByText(/^Showing/);
  await bar.click();
  await expect(folder(page, 'Album 3')).toHaveAttribute('aria-selected', 'true');
  await expect(button(page, /^Song 3\.1/)).toBeVisible();

  const before = (await bar.boundingBox())!;
  await bar.hover();
  await page.mouse.wheel(0, -250);
  await expect.poll(async () => (await bar.boundingBox())!.width).toBeGreaterThan(before.width * 1.5);

  const zoomed = await showing.textContent();
  await page.mouse.down();
  await page.mouse.move(before.x + before.width / 2 + 120, before.y + 5, { steps: 4 });
  await page.mouse.up();
  await expect(showing).not.toHaveText(zoomed!);
  await expect(folder(page, 'Album 3')).toHaveAttribute('aria-selected', 'true');

  await button(page, 'Show the whole run').click();
  await expect(page).not.toHaveURL(/zoom=/);
  await folder(page, 'Album 1').click();
  await button(page, 'Show on the timeline').click();
  await expect(page).toHaveURL(/zoom=/);
  await page.reload();
  await expect(showing).toBeVisible();
  await expect(
    timeline(page)
      .getByTitle(/^\/Album 1\//)
      .last(),
  ).toBeVisible();
  await expect(folder(page, 'Album 1')).toHaveAttribute('aria-selected', 'true');
});

test('the tree is windowed, and filters, sorts and follows', async ({ page, serve }) => {
  const stick = await Stick.attach(await serve(), { ...albumFiles(300, 1), 'Zed/broken.mp3': '' });
  await stick.sync({}, { passes: ['files'] });
  const run = await stick.start(HELD, { passes: ['metadata'] });
  await page.goto(stick.url);
  await expect(folder(page, 'Album 1')).toHaveAccessibleName(/metadata pass reading/);

  await button(page, 'Follow').click();
  await stick.holdIn(run, PASS.metadata, 25);
  await expect(page.getByRole('treeitem', { name: /metadata pass reading/ })).toBeInViewport();
  await expect(folder(page, 'Album 1')).toBeHidden();
  await stick.setFaults({});
  await expect(summary(page)).toContainText('Synced in');
  await button(page, 'Follow').click();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(40);

  await page.getByLabel('Filter folders').fill('album 29');
  await expect(page.getByRole('treeitem')).toHaveCount(12);
  await page.getByLabel('Filter folders').fill('');
  await button(page, 'Only folders with problems').click();
  await expect(page.getByRole('treeitem')).toHaveText([/^\//, /^Zed/]);
  await button(page, 'Only folders with problems').click();

  // The first album was held for as long as the page took to load.
  await button(page, 'Slowest').click();
  await page.reload();
  await expect(page.getByRole('treeitem').first()).toHaveAccessibleName(/^\/ ?Album \d\d?\//);
  await expect(page.getByRole('treeitem').first()).toHaveAttribute('aria-setsize', '302');
});

test('problems, the library and playlists show what was and was not indexed', async ({ page, serve }) => {
  const stick = await Stick.attach(await serve());
  await page.goto(`${stick.url}?tab=library`);
  await expect(page.getByText('Nothing is indexed')).toBeVisible();
  await stick.sync();
  await expect(button(page, /^Song 4\.6/)).toBeAttached();

  await page.getByLabel('Search names and tags').fill('band 2 song 2.3');
  await expect(page.getByRole('row')).toHaveCount(2);
  await button(page, /^Song 2\.3/).click();
  await expect(page.getByRole('region', { name: 'File' })).toContainText(/\/Album 2\/Track 3.mp3.*ArtistBand 2/);

  await tab(page, 'Playlists').click();
  await button(page, /Favourites.m3u/).click();
  await expect(page.getByRole('row')).toHaveText([/Line/, /Song 1.2/, /Album 9\/Lost.mp3Matches no file/]);
  await page.getByLabel('Only unresolved').check();
  await expect(page.getByRole('row')).toHaveCount(2);

  await tab(page, 'Problems').click();
  await expect(rows(page, 'Problems')).toHaveText([/empty.*broken.mp3 1 failed/, /notes.txt 1 skipped/]);
  await page.getByLabel('Outcome').selectOption('skipped');
  await expect(rows(page, 'Problems')).toHaveText([/notes.txt/]);
  await rows(page, 'Problems').click();
  await button(page, 'Show folder').click();
  await expect(folder(page, 'Downloads')).toHaveAttribute('aria-selected', 'true');
});

test('events are filtered, paused and explained, and can be pulled one by one', async ({ page, serve }) => {
  const stick = await Stick.attach(await serve());
  await stick.startHeldIn(PASS.metadata);
  await page.goto(`${stick.url}?tab=events`);
  const events = rows(page, 'Events');

  await page.getByLabel('Filter events').fill('passcomplete');
  await expect(events).toHaveText([/MS_1PASSCOMPLETE/]);
  await button(page, 'Pause the list').click();
  await stick.setFaults({});
  await expect(summary(page)).toContainText('Synced in');
  await expect(page.getByText(/paused, \d+ more since/)).toBeVisible();
  await expect(events).toHaveCount(1);
  await button(page, 'Pause the list').click();
  await expect(events).toHaveCount(3);
  await page.getByLabel('Pass', { exact: true }).selectOption('Playlists');
  await expect(events).toHaveText([/MS_3PASSCOMPLETE/]);
  await events.click();
  await expect(page.getByRole('region', { name: 'Event' })).toContainText(
    /code 12.*matched to files.*"operation_id": 1/s,
  );
  await page.getByLabel('Class').selectOption('general');
  await expect(page.getByText('No event matches')).toBeVisible();

  await button(page, 'Pull…').click();
  const answer = page.getByRole('dialog').getByRole('status');
  await button(page, 'Pull').click();
  await expect(answer).toContainText('SYNCSCOPE_RUN_OPENED');
  await page.getByLabel('Buffer, in bytes').fill('10');
  await button(page, 'Pull').click();
  await expect(answer).toContainText('MMSYNC_EVENT_BUFFER_TOO_SMALL');
  await button(page, 'Skip to the newest').click();
  await button(page, 'Pull').click();
  await expect(answer).toContainText('MMSYNC_EVENT_NONE');
});

test('markup in names and tags is shown as text, and no CSV cell is a formula', async ({ page, serve }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const files = {
    [`${markup}/${markup}.mp3`]: makeTrack('mp3', { title: `${markup} title`, artist: '<script>alert(2)</script>' }),
    [`${markup}/=cmd|' calc'!A0,"=1+1".mp3`]: '',
    [`${markup}/a\n=SUM(A1).mp3`]: '',
    '@SUM(1+1).mp3': '',
    [`${markup}.m3u`]: `${markup} line.mp3\n`,
  };
  const server = await serve();
  const stick = await Stick.attach(server, files, `${markup} stick`);
  await stick.sync();
  page.on('dialog', () => expect('no dialog').toBe('opened'));
  const shows = async (text: string) => {
    await expect(page.getByText(text).filter({ visible: true }).first()).toBeVisible();
    await expect(page.locator('img, main script')).toHaveCount(0);
  };

  for (const path of ['/', '/kiosk', '/plain', '/runs']) {
    await page.goto(server.url + path);
    // The plain page cuts a long name in the middle.
    await shows(path === '/plain' ? '<img src=' : `${markup} stick`);
  }
  await page.goto(stick.url);
  await expect(page).toHaveTitle(`${markup} stick · Syncscope`);
  await page.getByRole('treeitem', { name: markup }).click();
  await shows(`${markup} title`);
  await shows('<script>alert(2)</script>');
  await tab(page, 'Playlists').click();
  await button(page, /\.m3u/).click();
  await shows(`${markup} line.mp3`);

  await tab(page, 'Problems').click();
  await rows(page, 'Problems').first().click();
  await shows("=cmd|' calc'!A0");
  const download = page.waitForEvent('download');
  await link(page, 'CSV').click();
  const csv = readFileSync(await (await download).path(), 'utf8');
  const cells = Array.from(csv.matchAll(/"((?:[^"]|"")*)"|[^,\r\n]+/g), ([whole, quoted]) => quoted ?? whole);
  // The three problems' paths, and the finding's path and message.
  expect(cells.filter((cell) => /cmd|SUM/.test(cell))).toHaveLength(5);
  expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
});
