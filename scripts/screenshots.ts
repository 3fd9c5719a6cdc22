// Takes the pictures in docs/images from the real demo: npm run screenshots
// Given a folder, it instead takes every screen in every state and both themes, for a look over the whole design.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { launchBrowser } from '@/e2e/browser';
import { MANUAL, Stick, smallStick } from '@/e2e/stage';
import { PASS } from '@/lib/events/passes';
import { makeTrack } from '@/server/demo/media';
import { TWO_STICKS_LOG, closeServers, startServer, until } from '@/server/testing';

const DESK = { width: 1440, height: 960 };
const KIOSKS = [
  { width: 800, height: 480 },
  { width: 1280, height: 480 },
  { width: 1920, height: 720 },
] as const;

const gallery = process.argv[2];
const folder = gallery ?? join(import.meta.dirname, '../docs/images');
mkdirSync(folder, { recursive: true });
const browser = await launchBrowser();

async function open(url: string, viewport: { width: number; height: number } = DESK): Promise<Page> {
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  await page.goto(url);
  return page;
}

async function shoot(page: Page, name: string, shows?: string | RegExp): Promise<void> {
  if (shows) await page.getByText(shows).first().waitFor({ timeout: 90_000 });
  await until(`${name} to load`, async () => (await page.getByText(/^(Loading|Connecting)/).count()) === 0);
  await page.evaluate('document.fonts.ready');
  await page.screenshot({ path: join(folder, `${name}.png`) });
}

async function forTheDocs(): Promise<void> {
  const { url, api } = await startServer({ demo: true });
  const [page, kiosk] = await Promise.all([open(url, { width: 1440, height: 950 }), open(`${url}/kiosk`, KIOSKS[0])]);
  await page
    .getByRole('article', { name: 'Library SD card' })
    .getByText(/^[3-9]\d%$/)
    .waitFor({ timeout: 90_000 });
  await shoot(page, 'overview');
  await shoot(kiosk, 'kiosk');

  await api.idle(120_000);
  await page.setViewportSize({ ...DESK, height: 1010 });
  await page.goto(`${url}/stores/glovebox-stick`);
  await shoot(page, 'store', 'Empty file.mp3');
  await page.setViewportSize({ ...DESK, height: 1080 });
  await page.goto(`${url}/runs/1?event=220&tab=events&events=complete`);
  await page.getByRole('listbox').getByRole('option').last().click();
  await shoot(page, 'replay');

  await api.put('/api/stores/road-trip-stick/faults', {});
  const a = await api.sync('road-trip-stick', { force: true });
  await api.finished(a);
  await api.put('/api/stores/road-trip-stick/faults', { latencyMs: 5, unreadable: ['/Videos/'] });
  const b = await api.sync('road-trip-stick', { force: true });
  await api.finished(b);
  await page.setViewportSize({ ...DESK, height: 860 });
  await page.goto(`${url}/compare?a=${a}&b=${b}&theme=light`);
  await shoot(page, 'compare', 'New problems');
}

async function everyState(): Promise<void> {
  const server = await startServer({ settings: MANUAL });
  const paths = { home: '/', store: '/stores/stick', run: '/runs/2', runs: '/runs', compare: '/compare?a=1&b=2' };
  const pages: [name: string, page: Page][] = [];
  for (const [name, path] of Object.entries(paths)) pages.push([name, await open(server.url + path)]);
  for (const size of KIOSKS) pages.push([`kiosk-${size.width}`, await open(`${server.url}/kiosk`, size)]);
  pages.push(['kiosk-store', await open(`${server.url}/kiosk?store=stick`, KIOSKS[0])]);

  const shootAll = async (state: string, shows: string | RegExp): Promise<void> => {
    await pages[0]?.[1].getByText(shows).first().waitFor();
    for (const [name, page] of pages) {
      for (const theme of ['dark', 'light']) {
        await page.evaluate(`document.documentElement.dataset.theme = '${theme}'`);
        await shoot(page, `${state}-${name}-${theme}`);
      }
    }
    if (state === 'disconnected') return;
    // The page refreshes itself, which would cut across a reload of one that is kept open.
    const plain = await open(`${server.url}/plain`, KIOSKS[0]);
    await plain.screenshot({ path: join(folder, `${state}-plain.png`) });
    await plain.close();
  };

  await shootAll('empty', 'No mediastores yet');
  const track = makeTrack('mp3', { title: 'Filler' });
  const albums = Array.from({ length: 3000 }, (_, index) => [`Various/Mix ${index % 60}/${index}.mp3`, track] as const);
  const stick = await Stick.attach(server, { ...smallStick(), ...Object.fromEntries(albums) });
  await stick.sync();
  const faults = { unreadable: ['/Album 2/'] };
  const run = await stick.start({ ...faults, latencyMs: 40 }, { force: true });
  await server.api.post('/api/imports?name=bench.log', TWO_STICKS_LOG);
  await Stick.attach(server, {}, '東京の夜のドライブ用プレイリスト集, and a name that is far too long for any tile');
  for (const [, page] of pages) await page.reload();
  await shootAll('syncing', /Metadata pass: \d\d/);
  await stick.holdIn(run, PASS.metadata, 1, faults);
  await shootAll('stalled', 'Stalled for');
  await stick.setFaults({ pulled: true });
  await shootAll('aborted', 'Stick removed');
  await stick.startHeldIn(PASS.files, 0);
  await server.kill();
  await shootAll('disconnected', 'Connection to the server lost');
}

try {
  await (gallery ? everyState() : forTheDocs());
  console.log(`The pictures are in ${folder}.`);
} finally {
  await browser.close();
  await closeServers();
}
