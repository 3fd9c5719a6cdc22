// Takes the pictures in docs/images from the real demo: npm run screenshots
// Given a folder, it instead takes every screen, in good and bad states, on a desk, a head unit and a phone. A second
// argument is a pattern that the pictures' names must match.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { launchBrowser } from '@/e2e/browser';
import { OUTCOME_SETTINGS, Stick, smallStick, stageOutcomes } from '@/e2e/stage';
import { PASS } from '@/lib/events/passes';
import type { Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { makeTrack } from '@/server/demo/media';
import { TWO_STICKS_LOG, closeServers, startServer, until } from '@/server/testing';

const DESK = { width: 1440, height: 900 };
const HEAD_UNIT = { width: 800, height: 480 };
const PHONE = { width: 390, height: 844 };

const [gallery, wanted = ''] = process.argv.slice(2);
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
  await page.screenshot({ path: join(folder, `${name}.png`), fullPage: page.viewportSize()?.width === PHONE.width });
}

async function forTheDocs(): Promise<void> {
  const { url, api } = await startServer({ demo: true });
  const [page, kiosk] = await Promise.all([open(url, { ...DESK, height: 1106 }), open(`${url}/kiosk`, HEAD_UNIT)]);
  await page
    .getByRole('article', { name: 'Library SD card' })
    .getByText(/^[3-9]\d%$/)
    .waitFor({ timeout: 120_000 });
  await shoot(page, 'overview');
  await shoot(kiosk, 'kiosk');

  await api.idle(180_000);
  await page.setViewportSize(DESK);
  await page.goto(`${url}/stores/glovebox-stick`);
  await shoot(page, 'store', 'Empty file.mp3');

  const { runs } = await api.get<Store>('/api/stores/road-trip-stick');
  const healthy = runs[0] as Run;
  await page.goto(`${url}/runs/${healthy.id}?event=${Math.round(healthy.eventCount * 0.6)}&tab=time`);
  await shoot(page, 'replay', 'Replay');

  await page.goto(`${url}/trends?theme=light`);
  await page.getByRole('link', { name: 'Compare across the step' }).click();
  await shoot(page, 'compare', 'New problems');
}

async function everyState(): Promise<void> {
  const server = await startServer({ settings: OUTCOME_SETTINGS });
  const page = await open(server.url);
  const shootAll = async (screens: Record<string, string>): Promise<void> => {
    for (const [name, path] of Object.entries(screens)) {
      const sizes = [DESK, HEAD_UNIT, PHONE].filter(({ width }) => new RegExp(wanted).test(`${name}-${width}`));
      if (sizes.length > 0 && path !== '') await page.goto(server.url + path);
      for (const size of sizes) {
        await page.setViewportSize(size);
        await shoot(page, `${name}-${size.width}`);
      }
    }
  };
  await shootAll({ empty: '/' });

  const runs = await stageOutcomes(server);
  const budgets = { firstPlayableMs: 1000, metadataPassMs: 300, totalMs: 4000 };
  await server.restart({ settings: { ...OUTCOME_SETTINGS, budgets } });
  const track = makeTrack('mp3', { title: 'Filler' });
  const mixes = Array.from({ length: 40 }, (_, index) => [`Various/Mix ${index % 4}/${index}.mp3`, track] as const);
  const name = '東京の夜のドライブ用プレイリスト集, and a name that is far too long for any tile';
  const worst = await Stick.attach(server, { ...smallStick(), ...Object.fromEntries(mixes) }, name);
  const first = await worst.sync({ latencyMs: 15, unreadable: ['/Album 2/'] }, { labels: { build: '4711' } });
  const second = await worst.sync({ latencyMs: 30, unreadable: ['/Album 2/'] }, { force: true });
  await server.api.post('/api/imports?name=bench.log', TWO_STICKS_LOG);
  await (await Stick.attach(server, smallStick(), 'held')).startHeldIn(PASS.metadata);

  const tabs = ['time', 'changes', 'explain', 'events', 'library', 'playlists', 'history', 'faults', 'profile'];
  await shootAll({
    overview: '/',
    ...Object.fromEntries([...runs.keys(), 'held', 'bench-log'].map((id) => [`store-${id}`, `/stores/${id}`])),
    'store-worst': `/stores/${worst.id}`,
    ...Object.fromEntries(tabs.map((tab) => [`tab-${tab}`, `/stores/damaged?tab=${tab}`])),
    'tab-folder': '/stores/damaged?tab=folder&folder=/Downloads/',
    replay: `/runs/${first}?event=60&tab=time`,
    runs: '/runs',
    compare: `/compare?a=${first}&b=${second}`,
    trends: '/trends',
    audit: '/audit?store=damaged',
    kiosk: '/kiosk',
    'kiosk-store': '/kiosk?store=damaged',
    plain: '/plain',
    'light-store': `/stores/${worst.id}?theme=light`,
    'light-overview': '/?theme=light',
  });
  await page.goto(server.url);
  await page.getByRole('button', { name: 'Add a folder' }).click();
  await shootAll({ 'add-folder': '' });
  await page.goto(`${server.url}/stores/held`);
  await page.getByText('Live', { exact: true }).waitFor();
  await server.kill();
  await page.getByText('Connection to the server lost').waitFor();
  await shootAll({ disconnected: '' });
}

try {
  await (gallery ? everyState() : forTheDocs());
  console.log(`The pictures are in ${folder}.`);
} finally {
  await browser.close();
  await closeServers();
}
