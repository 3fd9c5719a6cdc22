import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { closeServers, removeTempDirs, startServer, type ServerOptions, type TestServer } from '@/server/testing';
import { MANUAL } from './stage';

interface Fixtures {
  serve: (options?: ServerOptions) => Promise<TestServer>;
  /** Lets a test expect the errors that the browser itself logs for a refused or failed request. */
  allowFailedRequests: () => void;
}

const FAILED_REQUEST = /^(Failed to load resource|WebSocket connection to)/;

/** Every test also fails on a console error, an uncaught exception, or a request to another host. */
export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  serve: async ({}, use) => {
    await use((options) => startServer({ ...options, settings: { ...MANUAL, ...options?.settings } }));
    await closeServers();
    removeTempDirs();
  },
  allowFailedRequests: [
    // Naming `serve` ends this fixture first, while the servers still answer.
    async ({ context, serve: _serve }, use) => {
      const complaints: string[] = [];
      let allowed = false;
      context.on('console', (message) => {
        if (message.type() === 'error') complaints.push(`${message.text()} (${message.location().url})`);
      });
      context.on('weberror', (error) => complaints.push(String(error.error().stack)));
      context.on('request', (request) => {
        if (!/^(http:\/\/127\.0\.0\.1:|data:)/.test(request.url())) complaints.push(`Asked for ${request.url()}`);
      });
      await use(() => (allowed = true));
      expect(complaints.filter((text) => !(allowed && FAILED_REQUEST.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };

type Scope = Page | Locator;

export const button = (scope: Scope, name: string | RegExp) => scope.getByRole('button', { name, exact: true });
export const link = (scope: Scope, name: string | RegExp) => scope.getByRole('link', { name, exact: true });
export const tab = (page: Page, name: string) => page.getByRole('tab', { name });
export const card = (page: Page, name: string) => page.getByRole('article', { name, exact: true });
export const banner = (page: Page, text: string | RegExp) => page.getByRole('alert').filter({ hasText: text });
export const summary = (page: Page) => page.getByRole('region', { name: 'Summary' });
export const verdict = (page: Page) => page.getByRole('region', { name: 'Verdict' }).getByRole('heading');
export const timeline = (page: Page) => page.getByRole('group', { name: 'Pass timeline' });
export const folder = (page: Page, name: string) =>
  page.getByRole('treeitem', { name: new RegExp(`^${name} files pass`) });
export const rows = (page: Page, list: string) => page.getByRole('listbox', { name: list }).getByRole('option');

export async function expectPasses(scope: Scope, ...states: [string, string, string]) {
  for (const [index, pass] of ['Files', 'Metadata', 'Playlists'].entries()) {
    await expect(scope.getByRole('listitem', { name: `${pass} pass: ${states[index]}` })).toBeVisible();
  }
}

/** What a finished run's screen says: its figures, timeline, tree, banners and problems. */
export async function picture(page: Page) {
  await expect(page.getByRole('treeitem').first()).toBeVisible();
  await expect(page.getByText(/^(Still loading|Loading)/)).toHaveCount(0);
  const labels = (items: Locator) => items.evaluateAll((all) => all.map((item) => item.getAttribute('aria-label')));
  return {
    figures: await summary(page).getByRole('definition').allTextContents(),
    timeline: await labels(timeline(page).locator('[aria-label]')),
    tree: await page.getByRole('treeitem').allTextContents(),
    banners: await page.getByRole('main').getByRole('alert').allTextContents(),
    problems: await rows(page, 'Problems').allTextContents(),
  };
}

/** Presses Tab until the element has the focus, which proves that the keyboard reaches it. */
export async function tabTo(page: Page, target: Locator, key = 'Tab') {
  await expect(target).toBeVisible();
  for (let presses = 0; presses < 80; presses += 1) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error(`${key} never reached ${String(target)}`);
}
