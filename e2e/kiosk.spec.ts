import type { Page } from '@playwright/test';
import { PASS } from '@/lib/events/passes';
import { albumFiles } from '@/server/testing';
import { banner, button, card, expect, expectPasses, folder, rows, tabTo, test } from './fixtures';
import { Stick, smallStick } from './stage';

const SCREENS = [
  { width: 800, height: 480 },
  { width: 1280, height: 480 },
  { width: 1920, height: 720 },
];
const NAMES = [
  'A stick whose owner gave it a name that goes on for far longer than any screen is wide',
  '東京の夜のドライブ用プレイリスト集その二',
  'Музыка для дальней дороги',
  'موسيقى الطريق الطويل',
  'W'.repeat(60),
  'Ελληνικά 🎵',
  'เพลงสำหรับเดินทาง',
  'USB0',
];

/** Everything that scrolls, pokes out of the screen or its tile, or is too small to press. */
function misfits(page: Page) {
  return page.evaluate(() => {
    const found: string[] = [];
    const root = document.documentElement;
    if (root.scrollWidth > innerWidth || root.scrollHeight > innerHeight) found.push('the page scrolls');
    for (const element of document.querySelectorAll('main button, main input, article, [role=treeitem]')) {
      const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
      const name = element.getAttribute('aria-label') ?? element.textContent;
      const isOut = left < 0 || top < 0 || right > innerWidth || bottom > innerHeight;
      if (Math.min(width, height) < 43.9) found.push(`${name} is ${width} by ${height}`);
      if (isOut && !element.closest('[role=tree]')) found.push(`${name} is off the screen`);
      const isCut = element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1;
      if (isCut && element.matches('article')) found.push(`${name} is cut off`);
    }
    return found;
  });
}

test('the kiosk fits each screen with 1, 4 and 8 stores, and pages more', async ({ page, serve }) => {
  const server = await serve({ settings: { maxThreads: 3 } });
  await page.goto(`${server.url}/kiosk`);
  await expect(page.getByText('No mediastores')).toBeVisible();

  for (const [index, name] of NAMES.entries()) {
    const stick = await Stick.attach(server, smallStick(), name);
    if (index === 0) await stick.startHeldIn(PASS.metadata, 1, { unreadable: ['/Downloads/'] });
    else if (index < 4) await stick.sync({ pulled: false, unreadable: index === 1 ? ['/Album 1/'] : [] });
    if (![0, 3, 7].includes(index)) continue;
    for (const screen of SCREENS) {
      await page.setViewportSize(screen);
      await expect(page.getByRole('article')).toHaveCount(index + 1);
      await expect(banner(page, 'could not be read')).toBeVisible();
      await expect.poll(() => misfits(page), `${index + 1} on ${screen.width}`).toEqual([]);
    }
  }

  await button(page, `Open ${NAMES[0]}`).click();
  for (const screen of SCREENS) {
    await page.setViewportSize(screen);
    await expect(folder(page, 'Album 1')).toBeVisible();
    await expect.poll(() => misfits(page), `a store on ${screen.width}`).toEqual([]);
  }
  await page.goBack();

  for (let number = 9; number <= 13; number += 1) await Stick.attach(server, {}, `USB${number}`);
  await page.setViewportSize({ width: 800, height: 480 });
  await expect(page.getByRole('article')).toHaveCount(12);
  await expect.poll(() => misfits(page)).toEqual([]);
  await button(page, 'Page 1 of 2').click();
  await expect(page.getByRole('article')).toHaveText([/USB13/]);
});

test('the kiosk puts the worst first, tells long names apart, and has no way out', async ({ page, serve }) => {
  const server = await serve();
  const named = (end: string) => `Road trip music for the whole family, the long version ${end}`;
  await (await Stick.attach(server, albumFiles(1, 1), named('one'))).sync();
  const pulled = await Stick.attach(server, smallStick(), named('two'));
  await server.api.finished(await pulled.start({ pulled: true }));
  await (await Stick.attach(server, smallStick(), named('three'))).sync();
  await Stick.attach(server, {}, 'empty');
  await page.setViewportSize({ width: 800, height: 480 });
  await page.goto(`${server.url}/kiosk`);

  await expect(page.getByRole('article')).toHaveText([/two.*Failed/, /three.*Warnings/, /one.*Clean/, /Not synced/]);
  // The warnings are newer.
  await expect(page.locator('header').getByRole('alert')).toContainText('Stick removed');
  await expect(card(page, named('three')).locator('[data-text$=three]')).toBeInViewport({ ratio: 1 });
  await expect(card(page, named('one')).getByRole('listitem')).toHaveText([/1 file/, /1 read/, /0 playlists/]);
  await expect(page.locator('main a')).toHaveCount(0);

  await button(page, `Open ${named('two')}`).click();
  await expect(page.locator('header')).toContainText('Failed');
  await expect(page.getByText(/^Loading/)).toHaveCount(0);
  await expect(page.getByText('No problems')).toBeHidden();
  await expect(page.locator('main a')).toHaveCount(0);
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true, viewport: SCREENS[0] });

  test("a tap opens a store's tree and problems, and so does a rotary knob", async ({ page, serve }) => {
    const server = await serve();
    await Stick.attach(server, {}, 'empty');
    const stick = await Stick.attach(server);
    await stick.startHeldIn(PASS.metadata);
    await page.goto(`${server.url}/kiosk`);
    await expectPasses(card(page, 'stick'), 'done', 'running', 'to come');

    await button(page, 'Open stick').tap();
    await expect(folder(page, 'Album 2')).toBeVisible();
    await button(page, 'Cancel').tap();
    await expect(page.getByText('Sync cancelled during the metadata pass')).toBeVisible();
    await page.reload();
    await expect(rows(page, 'Problems')).toHaveText([/notes.txt/]);
    await button(page, 'All mediastores').tap();
    await expect(banner(page, 'Sync cancelled')).toBeVisible();

    await tabTo(page, button(page, 'Open stick'), 'ArrowRight');
    await page.keyboard.press('Enter');
    await tabTo(page, page.getByRole('tree'), 'ArrowRight');
    await page.keyboard.press('ArrowDown');
    await tabTo(page, page.getByRole('listbox'), 'ArrowRight');
    await page.keyboard.press('Escape');
    await expect(page.getByRole('article')).toHaveCount(2);
  });
});

test.describe('without scripts', () => {
  test.use({ javaScriptEnabled: false });

  test('the plain page shows the same status, and refreshes itself', async ({ page, serve }) => {
    const server = await serve();
    const stick = await Stick.attach(server);
    await stick.startHeldIn(PASS.metadata);
    await page.goto(`${server.url}/plain`);
    await expect(page.getByRole('row', { name: 'stick' })).toContainText(/Files done.*Metadata running/);
    await stick.setFaults({ pulled: true });
    await expect(page.getByText('stick: Stick removed during the metadata pass')).toBeVisible();
  });

  test('the plain page fits four and six stores in trouble on 800×480, worst first', async ({ page, serve }) => {
    const server = await serve();
    await page.setViewportSize({ width: 800, height: 480 });
    await page.goto(`${server.url}/plain`);
    for (const [index, name] of NAMES.slice(0, 6).entries()) {
      const stick = await Stick.attach(server, smallStick(), name);
      await server.api.finished(await stick.start({ unreadable: ['/Album 1/'], latencyMs: 1, pulled: index === 3 }));
      if (index !== 3 && index !== 5) continue;
      await expect(page.getByRole('row')).toHaveText([/State/, /Failed/, ...Array<RegExp>(index).fill(/Warnings/)]);
      await expect(page.getByRole('row').last()).toBeInViewport({ ratio: 1 });
    }
  });
});
