import { makeTrack } from '@/server/demo/media';
import { expect, tab, test } from './fixtures';
import { Stick } from './stage';

test('one box says why a song is missing, from part of its name or from its path', async ({ page, serve }) => {
  const server = await serve();
  const track = makeTrack('mp3', { title: 'Été indien', artist: 'Night Drift' });
  const files = {
    'Music/01.mp3': track,
    'Music/Été <b>.mp3': '',
    'Music/ÉTÉ.ra': '',
    'Voice/.nomedia': '',
    'Voice/memo.mp3': track,
  };
  const { id } = await Stick.attach(server, files);
  await server.api.finished(await server.api.sync(id));
  await page.goto(`${server.url}/stores/${id}`);
  await tab(page, 'Find a song').click();
  const box = page.getByRole('searchbox', { name: /song's name/ });
  const lines = page.getByRole('tabpanel').getByRole('listitem');

  await box.fill('ete');
  await expect(lines).toHaveText([
    /^Skipped\/Music\/ÉTÉ\.ra.*extension/,
    /^Failed\/Music\/Été <b>\.mp3The file is empty/,
    /^Indexed\/Music\/01\.mp3Été indien · Night Drift/,
    /^Skipped\/Voice\/.*\.nomedia/,
  ]);

  await box.fill('memo');
  await expect(page.getByText('No sync has met that name.')).toBeVisible();
  await expect(lines).toHaveText([/^Skipped\/Voice\/.*\.nomedia/]);

  await box.fill('/Voice/memo.mp3');
  await expect(lines).toHaveText([/^Skipped\/Voice\/memo\.mp3\/Voice\/ was passed over/]);
  await box.fill('/Music/02.mp3');
  await expect(lines).toHaveText([/^Absent/]);
});
