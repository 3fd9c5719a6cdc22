import { button, expect, folder, link, rows, summary, tab, tabTo, test, timeline } from './fixtures';
import { Stick } from './stage';

test('every screen can be worked with the keyboard alone', async ({ page, serve }) => {
  const server = await serve();
  await (await Stick.attach(server)).sync({ latencyMs: 5 });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.goto(server.url);

  await tabTo(page, button(page, 'More for stick'));
  await press('Enter', 'ArrowDown', 'ArrowUp', 'Enter');
  await expect(page.getByLabel('Path')).toBeFocused();
  await press('Escape');
  await expect(button(page, 'More for stick')).toBeFocused();
  await press('Shift+Tab', 'Enter');
  await expect(page.getByText(/^Run 2/)).toBeVisible();
  await server.api.idle();
  await tabTo(page, link(page, /^stick/), 'Shift+Tab');
  await press('Enter');

  await tabTo(page, page.getByRole('group', { name: /^Time axis/ }));
  await press('+', 'ArrowRight');
  await expect(timeline(page)).toContainText('Showing');
  await press('0');
  await expect(timeline(page)).not.toContainText('Showing');

  await tabTo(page, page.getByRole('tree'));
  await press('Home', 'ArrowLeft');
  await expect(page.getByRole('treeitem')).toHaveCount(1);
  await press('ArrowRight', 'ArrowRight', 'ArrowDown', 'Enter');
  await expect(folder(page, 'Album 2')).toHaveAttribute('aria-selected', 'true');

  await tabTo(page, tab(page, 'Folder'));
  await press('Home');
  await tabTo(page, page.getByRole('listbox', { name: 'Problems' }));
  await press('ArrowDown', 'Enter');
  await expect(page.getByRole('region', { name: 'Problem', exact: true })).toContainText('broken.mp3');

  await tabTo(page, link(page, 'Replay'), 'Shift+Tab');
  await press('Enter');
  await tabTo(page, page.getByLabel('Position'));
  await press('Home');
  await expect(summary(page)).not.toContainText('Synced in');

  await tabTo(page, link(page.getByRole('navigation'), 'Runs'), 'Shift+Tab');
  await press('Enter');
  for (const run of ['Run 2', 'Run 1']) {
    await tabTo(page, page.getByLabel(`Compare ${run}`));
    await press('Space');
  }
  await tabTo(page, link(page, 'Compare these two'), 'Shift+Tab');
  await press('Enter');
  await tabTo(page, button(page, 'Swap A and B'));
  await press('Enter');
  await expect(page).toHaveURL(/a=2&b=1/);
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 1280, height: 800 } });

  test('every screen can be worked by finger, on targets of 44 px', async ({ page, context, serve }) => {
    const server = await serve();
    await (await Stick.attach(server)).sync({ latencyMs: 10 });
    const expectLargeTargets = async () => {
      const targets = page.locator('button, select, input:not([type=checkbox]), nav a, [role=treeitem], [role=option]');
      const small = await targets.evaluateAll((all) =>
        all
          .filter((target) => target.isConnected)
          .filter(
            (target) => Math.min(target.getBoundingClientRect().width, target.getBoundingClientRect().height) < 43.9,
          )
          .map((target) => target.outerHTML),
      );
      expect(small).toEqual([]);
    };
    await page.goto(server.url);
    await button(page, 'Sync').tap();
    await expect(page.getByText(/^Synced in.* Run 2/)).toBeVisible();
    await expectLargeTargets();
    await link(page, /^stick/).tap();

    const axis = page.getByRole('group', { name: /^Time axis/ });
    const { x, y, width } = (await axis.boundingBox())!;
    const touch = await context.newCDPSession(page);
    const fingers = (apart: number) =>
      [-1, 1].map((side, id) => ({ id: id + 1, x: x + width / 2 + side * apart, y: y + 40 }));
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
    for (const apart of [70, 110, 160]) {
      await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(apart) });
    }
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect(timeline(page)).toContainText('Showing');
    await button(page, 'Show the whole run').tap();
    await button(page, /^First playable/).tap();
    await expect(timeline(page)).toContainText('First playable, known from before: /Album 1/Track 1.mp3');

    await folder(page, 'Album 1').tap();
    await button(page, /^Song 1\.2/).tap();
    await expect(page.getByRole('region', { name: 'File' })).toContainText('Band 1');
    await tab(page, 'Events').tap();
    await rows(page, 'Events').first().tap();
    await expect(page.getByRole('region', { name: 'Event' })).toBeVisible();
    await expectLargeTargets();

    await link(page, 'Replay').tap();
    await button(page, 'To the start').tap();
    await expect(summary(page)).toContainText('event 1 of');
    await expectLargeTargets();
    await link(page.getByRole('main'), 'Compare').tap();
    await expect(page.getByLabel('Run A')).toHaveValue('1');
    await button(page, 'Swap A and B').tap();
    await expect(page.getByLabel('Run B')).toHaveValue('1');
    await expectLargeTargets();
  });
});
