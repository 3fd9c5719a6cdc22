// Drives the built dashboard in a real Chromium 83, which is what Qt 5.15 embeds. Linux on x64 only.
// The browser and its driver are installed into a temporary folder, and are no dependency of the project.
// npm run check:old-browser [-- FOLDER_FOR_SCREENSHOTS]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { MANUAL, Stick } from '@/e2e/stage';
import { PASS } from '@/lib/events/passes';
import { TWO_STICKS_LOG, startServer, tempDir, until } from '@/server/testing';

/** As much of Puppeteer 5 as is used here. */
interface OldPage {
  on(event: 'pageerror' | 'console', listener: (what: Error | { type(): string; text(): string }) => void): void;
  goto(url: string): Promise<unknown>;
  evaluate<Value>(expression: string): Promise<Value>;
  setViewport(size: { width: number; height: number }): Promise<void>;
  screenshot(options: { path: string }): Promise<unknown>;
  mouse: { click(x: number, y: number): Promise<void> };
}
interface OldBrowser {
  version(): Promise<string>;
  newPage(): Promise<OldPage>;
  close(): Promise<void>;
}

function launchOldBrowser(): Promise<OldBrowser> {
  const home = tempDir();
  const packages = ['chrome-aws-lambda@3.1.1', 'puppeteer-core@5.5.0'];
  const flags = [
    '--prefix',
    home,
    '--legacy-peer-deps',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  execFileSync('npm', ['install', ...flags, ...packages], { cwd: home, stdio: 'inherit' });
  const unpacked = (name: string): Buffer =>
    brotliDecompressSync(readFileSync(join(home, 'node_modules/chrome-aws-lambda/bin', `${name}.br`)));
  const executablePath = join(home, 'chromium');
  writeFileSync(executablePath, unpacked('chromium'), { mode: 0o755 });
  const puppeteer = createRequire(join(home, 'index.js'))('puppeteer-core') as {
    launch(options: object): Promise<OldBrowser>;
  };
  // Its sandbox predates the system calls of today's C libraries. It is shown nothing but our own pages.
  const args = [
    '--no-sandbox',
    '--no-zygote',
    '--disable-gpu',
    '--disable-software-rasterizer',
    '--disable-dev-shm-usage',
  ];
  return puppeteer.launch({ executablePath, args });
}

const shots = process.argv[2];
const browser = await launchOldBrowser();
const server = await startServer({ settings: MANUAL });
try {
  const version = await browser.version();
  assert.match(version, /\/83\./);
  const page = await browser.newPage();
  const errors: string[] = [];
  for (const event of ['pageerror', 'console'] as const) {
    page.on(event, (what) => {
      if (what instanceof Error) errors.push(what.message);
      else if (what.type() === 'error' && !/net::ERR_CONNECTION/.test(what.text())) errors.push(what.text());
    });
  }

  const sees = async (text: string, name?: string): Promise<void> => {
    await until(`"${text}"`, async () => {
      assert.deepEqual(errors, []);
      return (await page.evaluate<string>('document.body.innerText')).includes(text);
    });
    assert.ok(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), `"${text}" is too wide`);
    if (shots && name) await page.screenshot({ path: join(shots, `${name}.png`) });
    console.log(`ok  ${text}`);
  };
  const press = async (name: string): Promise<void> => {
    const [x, y] = await until(`a control named ${name}`, () =>
      page.evaluate<[number, number] | undefined>(`(() => {
        const controls = Array.from(document.querySelectorAll('a, button, [role=treeitem], [role=option]'));
        const found = controls.find((it) => (it.getAttribute('aria-label') || it.textContent).startsWith(${JSON.stringify(name)}));
        if (!found) return undefined;
        found.scrollIntoView({ block: 'nearest' });
        const box = found.getBoundingClientRect();
        return [box.left + box.width / 2, box.top + box.height / 2];
      })()`),
    );
    await page.mouse.click(x, y);
  };
  if (shots) mkdirSync(shots, { recursive: true });

  await page.setViewport({ width: 1280, height: 900 });
  await page.goto(server.url);
  await sees('No mediastores yet');
  assert.equal(await page.evaluate('getComputedStyle(document.body).backgroundColor'), 'rgb(12, 15, 20)');
  const stick = await Stick.attach(server);
  await stick.sync();
  const run = await stick.start({ latencyMs: 100, unreadable: ['/Album 2/'] }, { force: true });
  await stick.holdIn(run, PASS.metadata, 2, { unreadable: ['/Album 2/'] });
  await sees('Stalled', 'overview');
  await press('More for stick');
  await press('Sync with options');
  await sees('Include subfolders', 'dialog');
  await press('Back');
  await press('Add a folder');
  await sees('Home', 'add-folder');
  await press('Back');

  await press('stick');
  await sees('1 finding so far', 'store');
  await press('Cancel');
  await sees('SYNCABORTED USERCANCEL');
  await press('Album 3');
  await sees('Song 3.1');
  await press('Zoom in');
  await sees('Showing', 'folder');
  const tabs = {
    Time: 'Waiting for the stick',
    Changes: 'Nothing changed',
    'Find a song': 'Why is this song missing?',
    Profile: 'What would a unit miss?',
    Events: 'MS_SYNC_STARTED',
    Library: 'Song 1.1',
    Playlists: 'Favourites',
    Faults: 'Slow the',
    History: 'Took',
  };
  for (const [tab, text] of Object.entries(tabs)) {
    await press(tab);
    await sees(text, tab.toLowerCase().replace(/ /g, '-'));
  }
  await press('Compare the last two');
  await sees('New problems', 'compare');
  await page.goto(`${server.url}/runs/1`);
  await press('To the start');
  await sees('event 1 of', 'replay');
  await press('Play');
  await sees('Synced in');
  await server.api.post('/api/imports?name=bench.log', TWO_STICKS_LOG);
  await page.goto(`${server.url}/stores/bench-log`);
  await sees('Operation 7', 'unit-log');

  await page.goto(`${server.url}/runs`);
  await sees('Operation 8', 'runs');
  await page.goto(`${server.url}/trends`);
  await sees('First playable', 'trends');
  await page.goto(`${server.url}/audit?store=stick`);
  await sees('Drop a copy', 'audit');

  await page.setViewport({ width: 800, height: 480 });
  await page.goto(`${server.url}/kiosk`);
  await sees('bench.log', 'kiosk');
  await press('Open stick');
  await sees('Album 1', 'kiosk-store');
  await press('All mediastores');
  await server.kill();
  await sees('Connection to the server lost');
  await server.restart();
  await stick.sync();
  await sees('1 file could not be read');
  await page.goto(`${server.url}/plain`);
  await sees('Mediastore', 'plain');
  console.log(`Every screen works in ${version}.`);
} finally {
  await browser.close();
  await server.close();
}
