import { readFileSync } from 'node:fs';
import { altered, faithfulUnit } from '@/server/audit/fixtures/unit-copy';
import { makeTrack } from '@/server/demo/media';
import { albumFiles, tempStore } from '@/server/testing';
import { button, expect, link, test } from './fixtures';

const upload = (name: string, content: Buffer | string) => ({ name, mimeType: '', buffer: Buffer.from(content) });

test("a store takes a unit's profile, and an audit tells what it explains from a bug", async ({
  page,
  serve,
  allowFailedRequests,
}) => {
  allowFailedRequests();
  const stick = tempStore({ ...albumFiles(2, 3), 'Lossless/<b>Tide.flac': makeTrack('flac', { title: 'Tide' }) });
  const [server, unit] = await Promise.all([serve({ args: [stick] }), faithfulUnit(stick)]);
  await page.goto(`${server.url}/stores/stick?tab=profile`);

  const conf = page.getByLabel("The unit's mm-sync.conf");
  await conf.setInputFiles(upload('broken.conf', '<Configuration>\n<Database>\n</Configuration>'));
  await expect(page.getByRole('tabpanel').getByRole('alert')).toContainText('broken.conf: line 3');
  await conf.setInputFiles(
    upload('car.conf', Buffer.from('\ufeff<Configuration><Priority/></Configuration>', 'utf16le')),
  );
  await expect(button(page, 'car.conf')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByRole('group', { name: 'Not applied' })).toContainText('Priority');
  await page.getByLabel('Fallback encoding').selectOption('windows-1251');
  await expect
    .poll(() => server.api.get('/api/stores/stick'))
    .toMatchObject({ settings: { profile: { name: 'car.conf' }, fallbackEncoding: 'windows-1251' } });

  await link(page, "Audit a unit's database").click();
  await expect(button(page, 'Choose the database')).toBeVisible();
  const faulty = altered(
    unit,
    `DELETE FROM files WHERE filename LIKE '%.flac' OR fid = 2; UPDATE audio_metadata SET title = 'Other' WHERE fid = 1`,
  );
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'car.db'));
      return transfer;
    },
    Array.from(readFileSync(faulty)),
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });

  const result = page.getByRole('region', { name: 'Result' });
  const differences = page.getByRole('region', { name: 'Differences' }).getByRole('listitem');
  await expect(result).toContainText('3 differences, 2 not explained by car.conf');
  await page.reload();
  await expect(differences).toHaveText([
    /Missing.*Track 2\.mp3/,
    /Tag.*"Other"/,
    /<b>Tide\.flac.*Explained by extensions/,
  ]);
  await button(page, 'Tag 1').click();
  await expect(differences).toHaveCount(1);

  const database = page.getByLabel("The unit's database");
  await database.setInputFiles(upload('notes.txt', 'Not a database. '.repeat(99)));
  await expect(page.getByRole('main').getByRole('alert')).toContainText('"notes.txt" is not a SQLite database');
  await database.setInputFiles(altered(unit, 'DROP TABLE artists'));
  await expect(result).toContainText(/the audit is incomplete.*no artists table/);
  await database.setInputFiles(unit);
  await expect(result).toContainText('The unit matches the stick');
});
