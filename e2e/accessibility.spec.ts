import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { PASS } from '@/lib/events/passes';
import { TWO_STICKS_LOG, logText, plainSync } from '@/server/testing';
import { banner, button, expect, rows, test } from './fixtures';
import { Stick, smallStick } from './stage';

/** Each address, with text that shows once it has loaded. */
const SCREENS = {
  '/': 'Stalled for',
  '/stores/stick': 'broken.mp3',
  '/stores/stick?tab=time': 'Slowest files and listings',
  '/runs/1?tab=changes': 'Track 1.mp3',
  '/stores/stick?tab=explain&song=broken': 'broken.mp3',
  '/stores/stick?tab=profile': 'What would a unit miss?',
  '/stores/odd-log': 'Lines at fault',
  '/audit?store=stick': 'Drop a copy',
  '/trends': 'First playable',
  '/stores/stick?tab=events': '/Album 1/',
  '/stores/stick?tab=library': 'Song 1.1',
  '/stores/stick?tab=playlists&playlist=1': 'Matches no file',
  '/stores/stick?tab=history': 'Compare the last two',
  '/stores/stick?tab=faults': 'Slow the medium',
  '/stores/stick?tab=folder&folder=/Downloads/': 'Length or size',
  '/stores/sticks-log': 'Folder 5',
  '/runs': 'Operation 7',
  '/runs/1?event=12&tab=notes': 'event 12 of',
  '/compare?a=1&b=2': 'New problems',
  '/kiosk': 'Open held',
  '/kiosk?store=stick': 'broken.mp3',
  '/stores/nothing': 'There is no such',
  '/plain': 'Mediastore',
};

async function seriousViolations(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

for (const theme of ['dark', 'light']) {
  test(`axe finds nothing serious on any screen in the ${theme} theme, and none is too wide for a phone`, async ({
    page,
    serve,
    allowFailedRequests,
  }) => {
    test.slow();
    const server = await serve();
    const stick = await Stick.attach(server);
    await stick.sync();
    await stick.sync({ latencyMs: 15, unreadable: ['/Album 2/'] }, { force: true });
    await (await Stick.attach(server, smallStick(), 'held')).startHeldIn(PASS.metadata);
    await server.api.post('/api/imports?name=sticks.log', TWO_STICKS_LOG);
    await server.api.post('/api/imports?name=odd.log', logText(plainSync(1).reverse()));

    await page.goto(server.url);
    if (theme === 'light') await button(page, 'Switch theme').click();
    const check = async (where: string) => expect.soft(await seriousViolations(page), where).toEqual([]);
    for (const [path, text] of Object.entries(SCREENS)) {
      // The plain page has one theme, and reloads itself from under a slow check.
      if (path === '/plain')
        await page.setContent((await server.api.request('GET', path)).text.replace(/<meta http-equiv[^>]*>/, ''));
      else await page.goto(server.url + path);
      await expect(page.getByText(text).or(page.getByLabel(text)).first()).toBeVisible();
      if (path !== '/plain') await expect(page.locator('html')).toHaveAttribute('data-theme', theme);
      await check(path);
      if (theme === 'light') continue;
      const desk = page.viewportSize()!;
      await page.setViewportSize({ width: 390, height: 844 });
      await expect.poll(() => page.evaluate('document.documentElement.scrollWidth'), `${path} on a phone`).toBe(390);
      await page.setViewportSize(desk);
    }

    await page.goto(stick.url);
    await rows(page, 'Problems').first().click();
    await button(page, 'More for stick').click();
    await check('a menu');
    await page.getByRole('menuitem', { name: 'Sync with options' }).click();
    await check('a dialog');
    await page.keyboard.press('Escape');
    await page.goto(server.url);
    await button(page, 'Add a folder').click();
    await expect(button(page, 'Home')).toBeVisible();
    await check('the folder browser');
    await page.goto(stick.url);
    await expect(page.getByLabel('Connection')).toHaveText('Live');
    allowFailedRequests();
    await server.kill();
    await expect(banner(page, 'Connection to the server lost')).toBeVisible();
    await check('disconnected');
  });
}
