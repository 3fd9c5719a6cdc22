import { join } from 'node:path';
import { PASS } from '@/lib/events/passes';
import { albumFiles, tempDir, writeFiles } from '@/server/testing';
import { cableTo } from './cable';
import { banner, button, card, expect, expectPasses, folder, picture, rows, summary, test } from './fixtures';
import { HELD, Stick, smallStick } from './stage';

test('the timeline advances through three passes while the tree fills', async ({ page, serve }) => {
  const server = await serve();
  const playlists = Array.from({ length: 24 }, (_, index) => [`Lists/${index}.m3u`, '../Album 1/Track 1.mp3']);
  const stick = await Stick.attach(server, { ...albumFiles(4, 6), ...Object.fromEntries(playlists) });
  await stick.setFaults(HELD);
  await page.goto(stick.url);
  await expect(summary(page)).toContainText('SYNC_SKIPPED');

  await button(page, 'Sync').click();
  await expectPasses(page, 'running', 'to come', 'to come');
  await expect(folder(page, 'Album 1')).toBeHidden();
  await expect(page.getByRole('progressbar')).toBeHidden();

  await stick.holdIn(1, PASS.metadata);
  await expectPasses(page, 'done', 'running', 'to come');
  await expect(folder(page, 'Album 4')).toHaveAccessibleName(/files pass done, metadata pass not reached.*6 files/);
  await expect(summary(page)).toContainText(/Metadata pass: \d+ of 24 files|Stalled/);
  await expect(page.getByRole('progressbar')).toHaveText(/^\d\d?%$/);
  await expect(button(page, /First playable: \/Album 1\/Track 1.mp3/)).toBeVisible();

  await stick.holdIn(1, PASS.playlists);
  await expectPasses(page, 'done', 'done', 'running');
  await expect(folder(page, 'Album 4')).toHaveAccessibleName(/metadata pass done/);

  await stick.setFaults({});
  await expectPasses(page, 'done', 'done', 'done');
  await expect(summary(page)).toContainText('Synced in');
  await expect(page.getByRole('treeitem')).toHaveCount(6);
});

test('a stall names its path, and a pulled stick aborts until it is reinserted', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  await page.goto(server.url);
  await stick.startHeldIn(PASS.metadata, 1, { unreadable: ['/Downloads/'] });

  const error = banner(page, 'stick: 1 folder could not be read');
  await expect(error).toContainText('SYNC_ERROR READ');
  await expect(error).toContainText('/Downloads/');
  await expect(card(page, 'stick')).toContainText(/Stalled for \d+ s during the metadata pass.*\/Album \d\/Track \d/);

  await stick.setFaults({ pulled: true });
  const abort = banner(page, 'stick: Stick removed during the metadata pass');
  await expect(abort).toContainText('SYNCABORTED READ');
  await expectPasses(page, 'done', 'cut short', 'not run');

  await button(error, 'Dismiss').click();
  await page.reload();
  await expect(abort).toBeVisible();
  await expect(error).toBeHidden();

  await button(page, 'Reinsert').click();
  await expectPasses(page, 'done', 'done', 'done');
  await expect(abort).toBeHidden();
});

test('a page that reloads or loses its connection ends like one that saw everything', async ({
  page: steady,
  context,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const server = await serve();
  const stick = await Stick.attach(server, { ...smallStick(), 'Locked/a.mp3': '' });
  const faults = { unreadable: ['/Locked/'] };
  const cable = await cableTo(server.url);
  const [reloaded, dropped] = [await context.newPage(), await context.newPage()];
  await Promise.all([steady.goto(stick.url), reloaded.goto(stick.url), dropped.goto(`${cable.url}/stores/stick`)]);
  for (const page of [steady, reloaded, dropped]) await expect(page.getByLabel('Connection')).toHaveText('Live');

  const run = await stick.start(HELD);
  await expectPasses(dropped, 'running', 'to come', 'to come');
  cable.cut();
  await expect(banner(dropped, 'Connection to the server lost')).toBeVisible();
  await expect(summary(dropped)).toContainText('Last seen');
  await expect(button(dropped, 'Cancel')).toBeDisabled();

  await stick.holdIn(run, PASS.metadata, 1, faults);
  await reloaded.reload();
  await expectPasses(reloaded, 'done', 'running', 'to come');
  await expectPasses(dropped, 'running', 'to come', 'to come');
  // The rest of the run races with the reconnection.
  cable.mend();
  await stick.setFaults({ ...faults, latencyMs: 80 });

  await expect(summary(steady)).toContainText('Synced in');
  await expect(rows(steady, 'Problems')).toHaveCount(3);
  const whole = await picture(steady);
  expect(whole.banners).toHaveLength(3);
  await expect.poll(() => picture(reloaded)).toEqual(whole);
  await expect.poll(() => picture(dropped)).toEqual(whole);
  cable.close();
});

test('a store page that loses its connection while it loads gets its tabs afterwards', async ({
  page,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const server = await serve();
  await (await Stick.attach(server)).sync();
  const cable = await cableTo(server.url);
  // Only the tabs' script is asked for once the page is drawn.
  await page.route('**/_next/**/*.js', async (route) => {
    if (await summary(page).isVisible()) cable.cut();
    await route.continue();
  });
  await page.goto(`${cable.url}/stores/stick`);
  await expect(page.getByText('Could not load the tabs')).toBeVisible();
  await expectPasses(page, 'done', 'done', 'done');

  await page.unrouteAll();
  cable.mend();
  await expect(page.getByRole('tab', { name: 'Library' })).toBeVisible();
  cable.close();
});

test('a page outlives a killed server, and one with another data folder', async ({
  page,
  context,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const server = await serve();
  const stick = await Stick.attach(server);
  await stick.startHeldIn(PASS.metadata);
  await page.goto(stick.url);
  await expectPasses(page, 'done', 'running', 'to come');

  await server.kill();
  await expect(page.getByLabel('Connection')).toHaveText('Offline');
  await server.restart();
  await expect(banner(page, 'Interrupted during the metadata pass')).toBeVisible();
  const fresh = await context.newPage();
  await fresh.goto(stick.url);
  await expect.poll(() => picture(page)).toEqual(await picture(fresh));
  await fresh.close();

  // The same store and run ids now mean something else.
  await server.restart({ dataDir: join(tempDir(), 'other') });
  await (await Stick.attach(server, albumFiles(1, 1))).sync();
  await expect(summary(page)).toContainText('Synced in');
  await expect(page.getByRole('treeitem')).toHaveCount(2);
  await expect(banner(page, 'Interrupted')).toBeHidden();
});

test('a page whose place has left the journal takes a new snapshot', async ({ page, serve }) => {
  const server = await serve({ settings: { keepRuns: 1 } });
  const stick = await Stick.attach(server);
  const messages: string[] = [];
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => messages.push(String(payload))));
  // Runs come and go between the page's first snapshot and its socket.
  await page.route(
    '**/api/stores',
    async (route) => {
      const response = await route.fetch();
      for (let count = 0; count < 3; count += 1) await stick.sync();
      await route.fulfill({ response });
    },
    { times: 1 },
  );
  await page.goto(stick.url);

  await expect(page.getByRole('main')).toContainText('Run 3');
  expect(messages.join()).toContain('["reset"');
  await stick.sync();
  await expect(page.getByRole('main')).toContainText('Run 4');
});

test('a list whose first answer was on its way during a lost connection is asked for again', async ({
  page,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const server = await serve();
  const stick = await Stick.attach(server);
  const cable = await cableTo(server.url);
  // The first answer, which has no run in it, never arrives.
  const asked = new Promise((resolve) => void page.route('**/api/operations?*', resolve, { times: 1 }));
  await page.goto(`${cable.url}/runs`);
  await asked;
  await expect(page.getByLabel('Connection')).toHaveText('Live');

  cable.cut();
  await expect(page.getByLabel('Connection')).toHaveText('Offline');
  await stick.sync();
  cable.mend();
  await expect(page.locator('main a[href="/runs/1"]').first()).toBeVisible();
  cable.close();
});

test('the kiosk takes the thin stream until a store is opened, and keeps it when the Wi-Fi goes', async ({
  page,
  serve,
}) => {
  const server = await serve();
  const stick = await Stick.attach(server, albumFiles(2, 2));
  const sockets: Set<string>[] = [];
  page.on('websocket', (socket) => {
    const names = new Set<string>();
    sockets.push(names);
    socket.on('framereceived', ({ payload }) =>
      /^42\["(\w+)"/
        .exec(String(payload))
        ?.slice(1)
        .forEach((name) => names.add(name)),
    );
  });
  await page.goto(`${server.url}/kiosk`);
  await expect(page.getByLabel('Connection')).toHaveText('Live');

  await page.evaluate(() => window.dispatchEvent(new Event('offline')));
  await stick.sync();
  await expect(card(page, 'stick')).toContainText('Clean');
  expect(sockets).toEqual([new Set(['overview'])]);

  await button(page, 'Open stick').click();
  await expect(folder(page, 'Album 2')).toBeVisible();
  writeFiles(stick.root, albumFiles(3, 2));
  await stick.sync();
  await expect(folder(page, 'Album 3')).toBeVisible();
  await button(page, 'All mediastores').click();
  await expect.poll(() => sockets.slice(-2)).toEqual([new Set(['events']), new Set(['overview'])]);
});

test('an idle page asks the server for nothing', async ({ page, serve }) => {
  const server = await serve();
  const stick = await Stick.attach(server);
  await page.clock.install();
  await page.goto(server.url);
  await expect(page.getByLabel('Connection')).toHaveText('Live');
  const asked: string[] = [];
  page.on('request', (request) => /\/(api|socket\.io)\//.test(request.url()) && asked.push(request.url()));

  await stick.sync();
  await expect(card(page, 'stick')).toContainText('Synced in');
  await page.clock.runFor(8000);
  expect(asked).toEqual([]);
});

test('a browser that asks for the default icon gets the logo', async ({ request, serve }) => {
  const answer = await request.get(`${(await serve()).url}/favicon.ico`);
  expect([answer.status(), answer.headers()['content-type']]).toEqual([200, 'image/svg+xml']);
});
