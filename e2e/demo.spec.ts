import { banner, button, card, expect, link, test } from './fixtures';

test('the demo goes wrong, explains a missing song in two taps, and runs again', async ({ page, serve }) => {
  const server = await serve({ demo: true, settings: { maxThreads: 4 } });
  await page.goto(server.url);
  await expect(page.getByRole('article')).toHaveCount(6);
  await server.api.put('/api/stores/library-sd-card/faults', {});
  await expect(banner(page, 'Borrowed stick: Stick removed during the metadata pass')).toBeVisible({ timeout: 60_000 });

  await link(card(page, 'Library SD card'), 'Find a song').click();
  await page.getByRole('tabpanel').getByRole('searchbox').fill('onward');
  await expect(page.getByRole('tabpanel')).toContainText('SyncFileMask');

  await link(page, 'Mediastores').first().click();
  await button(page, 'Run the demo again').click();
  await expect(card(page, 'Road trip stick')).toContainText('Run 17');
});
