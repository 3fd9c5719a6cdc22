import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { TestBroker, startWall } from '@/server/testing/broker';
import { SimulatedBench } from '@/server/testing/broker-bench';
import { findProgram } from '@/server/testing/programs';
import { banner, button, card, expect, link, test } from './fixtures';
import { Stick } from './stage';

const redis = findProgram('redis-server') ?? '';
test.skip(!redis);
test.use({ viewport: { width: 1920, height: 1080 } });

const names = (page: Page) => page.getByRole('article').getByRole('heading');

/** The state of a bench that was last heard at this time, as the broker would hold it. */
function leaveState(broker: TestBroker, name: string, time: number | '*') {
  const store = { kind: 'folder', state: 'idle', condition: 'clean', gravest: 'clean', headline: 'Synced in 1.0 s' };
  const ofRun = { percent: null, run: 1, verdict: 'clean', finding: null, labels: {} };
  const stores = ['usb0', 'usb1', 'sd0', 'sd1'].map((id) => ({ id, name: id, ...store, ...ofRun }));
  const json = JSON.stringify({ version: 1, url: 'http://127.0.0.1:3000', problem: null, stores });
  return broker.command('XADD', `syncscope:state:${name}`, String(time), 'json', json);
}

test('a wall shows its benches worst first, filters them, and never passes a silent one for clean', async ({
  page,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const broker = await TestBroker.start(redis);
  const simulated = new SimulatedBench(broker, 'nightly <b>', ['usb0']);
  try {
    for (let build = 1; build <= 16; build += 1)
      simulated.finish('usb0', 'clean', build < 9 ? 20 : 40, { build: `${build}` });
    await leaveState(broker, 'dead', Date.now() - 300_000);
    const [bench, wall] = await Promise.all([
      serve({ args: ['--lab', broker.url, '--bench', 'rig'] }),
      startWall(broker),
    ]);
    const stick = await Stick.attach(bench);
    await page.goto(wall.url);
    await expect(names(page)).toHaveText(['dead', 'nightly <b>', 'rig']);
    await expect(card(page, 'dead')).toContainText(/Offline \d min.*Synced in 1.0 s/);
    await expect(button(page, '1 Clean')).toBeVisible();

    await bench.api.finished(await stick.start({ pulled: true }));
    await expect(names(page)).toHaveText(['rig', 'dead', 'nightly <b>']);
    await expect(card(page, 'rig')).toContainText(/Failed.*stick.*Stick removed/);
    await expect(link(page, 'Open rig')).toHaveAttribute('href', bench.url);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);

    await button(page, 'Only trouble').click();
    await page.reload();
    await expect(names(page)).toHaveText(['rig', 'dead']);
    await button(page, 'Only trouble').click();
    await page.getByRole('searchbox').fill('build=16');
    await expect(names(page)).toHaveText(['nightly <b>']);
    await page.getByRole('searchbox').fill('');

    await button(page, 'Trends').click();
    await page.getByLabel('Kind of work').selectOption({ index: 1 });
    await expect(page.getByRole('row', { name: 'nightly' })).toContainText('from build 9');
    await button(page, 'nightly <b>').click();
    await expect(page.getByRole('heading', { name: 'nightly' })).toContainText('from build 9');
    await expect(page.getByRole('slider', { name: 'Whole sync' })).toHaveAttribute(
      'aria-valuetext',
      /^40 ms, build 16/,
    );
    await button(page, 'Trends').click();

    for (let number = 4; number <= 200; number += 1) await leaveState(broker, `bench-${number}`, '*');
    await expect(names(page)).toHaveCount(200);
    await expect(page.getByRole('article').last()).toBeInViewport({ ratio: 1 });
    expect(
      await names(page)
        .last()
        .evaluate((name) => parseFloat(getComputedStyle(name).fontSize)),
    ).toBeGreaterThan(17);

    await broker.kill();
    await expect(banner(page, 'cannot be reached')).toBeVisible();
    await wall.kill();
    await expect(button(page, '200 Offline')).toBeVisible();
    await page.goto(bench.url);
    await expect(banner(page, 'The lab cannot be reached')).toBeVisible();
  } finally {
    await Promise.all([simulated.close(), broker.kill()]);
  }
});
