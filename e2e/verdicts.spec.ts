import type { Locator, Page } from '@playwright/test';
import type { ProblemsResponse } from '@/lib/api/responses';
import type { Run } from '@/lib/run/run';
import { card, expect, folder, rows, summary, tab, test, timeline, verdict } from './fixtures';
import { OUTCOME_SETTINGS, stageOutcomes } from './stage';

/** What each store's files, faults or lines must come to. */
const TRUTH = {
  sound: { word: 'Clean', kinds: [], failed: 0, skipped: 0 },
  damaged: { word: 'Warnings', kinds: ['files-failed', 'playlist-unresolved'], failed: 2, skipped: 1 },
  limit: { word: 'Warnings', kinds: ['limit-reached'], failed: 0, skipped: 6 },
  stall: { word: 'Warnings', kinds: ['stalled'], failed: 0, skipped: 0 },
  pulled: { word: 'Failed', kinds: ['aborted'], failed: 0, skipped: 0 },
  locked: { word: 'Failed', kinds: ['medium-not-answering'], failed: 0, skipped: 0 },
  disorder: { word: 'Failed', kinds: ['rule-broken'], failed: 0, skipped: 0 },
  half: { word: 'Unknown', kinds: ['incomplete'], failed: 0, skipped: 0 },
};
type Truth = (typeof TRUTH)[keyof typeof TRUTH];
const CASES = Object.entries(TRUTH);

const figure = (scope: Locator, name: string | RegExp) =>
  scope
    .locator('dl > div')
    .filter({ has: scope.page().getByText(name, { exact: true }) })
    .getByRole('definition');

/** The one verdict's word, and no other's. */
async function expectWord(scope: Locator, { word }: Truth) {
  await expect(scope.getByText(/^(Clean|Warnings|Failed|Unknown)$/).and(scope.locator(':not(dt)'))).toHaveText([word]);
}

async function expectRunScreen(page: Page, run: Run, { word, failed, skipped }: Truth) {
  await expect(verdict(page)).toHaveText(word);
  await expect(summary(page).getByRole('alert')).toContainText(run.findings.map(({ title }) => title));
  await expect(figure(summary(page), /^(Failed|Errors)$/)).toHaveText(String(failed));
  const counts = [failed > 0 && `${failed} failed`, skipped > 0 && `${skipped} skipped`].filter(Boolean);
  await expect(tab(page, 'Problems')).toHaveText(['Problems', ...counts].join(' '));
  await expect(page.getByText(/^Loading/)).toHaveCount(0);
  const groups = await rows(page, 'Problems').allTextContents();
  const listed = (outcome: string) =>
    groups.reduce((sum, text) => sum + Number(new RegExp(`(\\d+) ${outcome}$`).exec(text)?.[1] ?? 0), 0);
  expect([listed('failed'), listed('skipped')]).toEqual([failed, skipped]);
  expect((await page.getByText('No problems').count()) > 0).toBe(word === 'Clean');
  if (counts.length > 0) {
    await expect(figure(summary(page), 'Skipped')).toHaveText(String(skipped));
    await expect(figure(summary(page), 'Files')).toHaveText(String(run.counts.files));
    await expect(folder(page, '/')).toHaveAccessibleName(new RegExp(`${run.counts.files} files.*${counts.join(', ')}`));
  }

  for (const part of [
    verdict(page),
    timeline(page),
    page.getByRole('region', { name: 'Folders' }),
    page.getByRole('tabpanel'),
  ]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }
}

test('each way that a run can end has one verdict and one set of counts, wherever it is shown', async ({
  page,
  serve,
}) => {
  test.slow();
  const server = await serve({ settings: OUTCOME_SETTINGS });
  const ids = await stageOutcomes(server);
  await page.setViewportSize({ width: 1440, height: 900 });

  for (const [store, truth] of CASES) {
    await test.step(store, async () => {
      const { word, kinds, failed, skipped } = truth;
      const path = `/api/operations/${ids.get(store)}`;
      const run = await server.api.get<Run>(path);
      expect(run).toMatchObject({ verdict: word.toLowerCase(), counts: { failed, skipped } });
      expect(run.findings.map(({ kind }) => kind)).toEqual(kinds);
      expect((await server.api.get<ProblemsResponse>(`${path}/problems`)).total).toBe(failed + skipped);

      for (const screen of [`/stores/${store}`, `/runs/${run.id}`]) {
        await page.goto(server.url + screen);
        await expectRunScreen(page, run, truth);
      }
      await expect(timeline(page).getByTitle('Stalled', { exact: true })).toHaveCount(Number(store === 'stall'));
      // A unit's silence is drawn, and is no finding.
      expect((await timeline(page).getByTitle('No events').count()) > 0).toBe(run.source === 'unit');

      const href = await page.getByRole('link', { name: 'CSV' }).getAttribute('href');
      const [, ...lines] = (await server.api.request('GET', href!)).text.trim().split('\r\n');
      const having = (outcome: string) => lines.filter((line) => line.includes(`,${outcome},`)).length;
      expect([having('failed'), having('skipped')]).toEqual([failed, skipped]);
      expect(new Set(lines.map((line) => line.split(',').pop()))).toEqual(new Set([run.verdict]));
    });
  }

  await page.goto(server.url);
  for (const [store, truth] of CASES) {
    await expectWord(card(page, store), truth);
    await expect(figure(card(page, store), /^(Failed|Errors)$/)).toHaveText(String(truth.failed));
  }

  await page.goto(`${server.url}/runs`);
  for (const [store, truth] of CASES) {
    const row = page.getByRole('row').filter({ has: page.locator(`[href="/runs/${ids.get(store)}"]`) });
    await expectWord(row, truth);
    await expect(row.getByRole('cell').last()).toHaveText(String(truth.failed));
  }

  await page.goto(`${server.url}/kiosk`);
  for (const [store, truth] of CASES) await expectWord(card(page, store), truth);
  await expect(card(page, 'damaged')).toContainText('2 files could not be read');

  // The plain page would reload itself from under the checks.
  await page.setContent((await server.api.request('GET', '/plain')).text.replace(/<meta http-equiv[^>]*>/, ''));
  for (const [store, { word }] of CASES) {
    await expect(page.getByRole('row', { name: new RegExp(`^${store}\\b`) })).toContainText(word);
  }
  await expect(page.getByRole('row', { name: /^damaged/ })).toContainText('2 failed');

  for (const [a, b] of [
    ['sound', 'damaged'],
    ['pulled', 'half'],
  ] as const) {
    await page.goto(`${server.url}/compare?a=${ids.get(a)}&b=${ids.get(b)}`);
    for (const store of [a, b]) await expect(page.getByText(TRUTH[store].word, { exact: true }).first()).toBeVisible();
  }
});
