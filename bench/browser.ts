// Opens the dashboard in the middle of a sync, in a Chromium slowed to a head unit's pace. Needs `npm run build`.
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from '@playwright/test';
import { launchBrowser } from '@/e2e/browser';
import { isOpen, type Run } from '@/lib/run/run';
import { startServer, until, type TestServer } from '@/server/testing';
import { median } from './statistics';

const CPU_SLOWDOWN = 4;
const POLL_MS = 200;
const PATIENCE_MS = 600_000;

/** Medians over the rounds, but for `longestTaskMs`, which is the worst of them all. */
interface PageFigures {
  /** From the start of the navigation, with an empty cache, to the first frame that shows the sync. */
  usableMs: number;
  /** From then until the sync has ended and the page has all that it loads unasked. Chromium reports no task under 50 ms. */
  longestTaskMs: number;
  /** Every script that the page fetched, and those inside its HTML, gzipped. */
  scriptKb: number;
  /** In how many rounds the sync was still running when the page became usable. */
  midSync: number;
}

export interface BrowserFigures {
  kiosk: PageFigures;
  store: PageFigures;
}

interface Screen {
  path: (store: string) => string;
  viewport: { width: number; height: number };
  /** Matches once the screen is usable. */
  usable: string;
}

const KIOSK: Screen = { path: () => '/kiosk', viewport: { width: 800, height: 480 }, usable: 'article button' };
const STORE: Screen = {
  path: (id) => `/stores/${id}`,
  viewport: { width: 1280, height: 720 },
  usable: '[role=treeitem]',
};

/** Runs in the page, before its own scripts. */
const probe = (usable: string): string => `
  window.probe = { tasks: [] };
  new PerformanceObserver((list) => probe.tasks.push(...list.getEntries())).observe({ entryTypes: ['longtask'] });
  new MutationObserver((changes, observer) => {
    if (!document.querySelector(${JSON.stringify(usable)})) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => (probe.usableMs = performance.now())));
  }).observe(document, { childList: true, subtree: true });`;

/** Each round is a first sync of `media`, with the page opened as its files pass ends. */
export async function measureBrowser(media: string, rounds: number): Promise<BrowserFigures> {
  const browser = await launchBrowser();
  const measure = async (screen: Screen): Promise<PageFigures> => {
    const trials: PageFigures[] = [];
    for (let round = 0; round < rounds; round += 1) trials.push(await trial(browser, media, screen));
    const all = (key: keyof PageFigures): number[] => trials.map((figures) => figures[key]);
    return {
      usableMs: median(all('usableMs')),
      longestTaskMs: Math.max(...all('longestTaskMs')),
      scriptKb: median(all('scriptKb')),
      midSync: all('midSync').reduce((a, b) => a + b),
    };
  };
  try {
    return { kiosk: await measure(KIOSK), store: await measure(STORE) };
  } finally {
    await browser.close();
  }
}

/**
 * Opens the page of a store that `server` has synced already, with an empty cache and at the machine's own pace. Gives
 * the median time until it shows the verdict, the timeline and the tree.
 */
export async function measureStorePage(server: TestServer, store: string, rounds: number): Promise<number> {
  const browser = await launchBrowser();
  const times: number[] = [];
  try {
    while (times.length < rounds) {
      const page = await browser.newPage({ viewport: STORE.viewport });
      await page.addInitScript(probe(STORE.usable));
      await page.goto(server.url + STORE.path(store), { waitUntil: 'commit' });
      await pageSays(page, 'probe.usableMs > 0');
      times.push(await page.evaluate<number>('probe.usableMs'));
      await page.close();
    }
    return Math.round(median(times));
  } finally {
    await browser.close();
  }
}

function pageSays(page: Page, expression: string): Promise<unknown> {
  return until(expression, () => sleep(POLL_MS).then(() => page.evaluate<boolean>(expression)), PATIENCE_MS);
}

async function trial(browser: Browser, media: string, screen: Screen): Promise<PageFigures> {
  const server = await startServer({ settings: { autoSync: false } });
  const page = await browser.newPage({ viewport: screen.viewport });
  try {
    const { id } = await server.api.attach(media);
    const scripts = new Set<string>();
    page.on('request', (request) => request.resourceType() === 'script' && scripts.add(request.url()));
    await page.addInitScript(probe(screen.usable));
    // The throttle belongs to the renderer, which a first page of the same site brings up.
    await page.goto(`${server.url}/healthz`);
    const devtools = await page.context().newCDPSession(page);

    const operation = await server.api.sync(id);
    const run = (): Promise<Run> => server.api.get(`/api/operations/${operation}`);
    await until('the files pass', async () => (await run()).passes[0]?.complete, PATIENCE_MS);
    await devtools.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
    await page.goto(server.url + screen.path(id), { waitUntil: 'commit' });
    await pageSays(page, 'probe.usableMs > 0');
    const midSync = Number(isOpen(await run()));

    await pageSays(page, '/^(?!.*Still loading).*(Clean|Warnings)/s.test(document.querySelector("main").textContent)');
    const [usableMs, longestTaskMs, inline] = await page.evaluate<[number, number, string]>(`[
      probe.usableMs,
      Math.max(0, ...probe.tasks.filter((task) => task.startTime >= probe.usableMs).map((task) => task.duration)),
      Array.from(document.scripts, (script) => script.text).join(''),
    ]`);
    const texts = await Promise.all([...scripts].map(async (url) => (await fetch(url)).text()));
    const scriptKb = [inline, ...texts].reduce((sum, text) => sum + gzipSync(text).length, 0) / 1000;
    return { usableMs: Math.round(usableMs), longestTaskMs, scriptKb, midSync };
  } finally {
    await page.close();
    await server.close();
  }
}
