import { plainSync } from '@/server/testing';
import { DltDaemon } from '@/server/testing/dlt-daemon';
import { expect, expectPasses, link, rows, tab, test, verdict } from './fixtures';

test("a real DLT daemon's sync is drawn live, and goes on after the daemon is killed", async ({ page, serve }) => {
  const daemon = await DltDaemon.prepare();
  if (!daemon) return test.skip();
  try {
    const server = await serve({ args: ['--dlt', daemon.address] });
    const [store] = await server.api.stores();
    await page.goto(`${server.url}/stores/${store!.id}?tab=events&class=sync`);
    const main = page.getByRole('main');
    await expect(main).toContainText(`Waiting for the DLT daemon at ${daemon.address}`);

    await daemon.start();
    daemon.log('fix 3D, 7 satellites', ...plainSync(1).slice(0, 2));
    await expectPasses(page, 'done', 'running', 'to come');
    daemon.log(...plainSync(1).slice(2));
    await expect(verdict(page)).toContainText('Clean');

    daemon.log(...plainSync(2).slice(0, 3));
    await expectPasses(page, 'done', 'done', 'running');
    await daemon.kill();
    await expect(main).toContainText('Lost the connection to the DLT daemon');

    await daemon.start();
    daemon.log(...plainSync(2).slice(3));
    await expect(verdict(page)).toContainText('Unknown');
    await expect(main).toContainText('messages may have been lost');
    await expect(main).not.toContainText('Lost the connection');
    await expect(rows(page, 'Events')).toHaveText([/STARTED/, /1PASS/, /2PASS/, /3PASS/, /SYNCCOMPLETE/]);
    await tab(page, 'History').click();
    await expect(link(page, /^Operation/)).toHaveText([/^Operation 2/, /^Operation 1/]);
  } finally {
    await daemon.kill();
  }
});
