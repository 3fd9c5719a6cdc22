import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { chromium, type Browser, type LaunchOptions } from '@playwright/test';
import { installFromDebian, isProgram, programOnPath } from '@/server/testing/programs';

const ON_MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
/** Nothing here needs the network or a graphics card, and the machine may have neither. */
const ARGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

function installFromPlaywright(): string | undefined {
  const cli = join(import.meta.dirname, '../node_modules/@playwright/test/cli.js');
  spawnSync(process.execPath, [cli, 'install', '--no-shell', 'chromium'], { stdio: ['ignore', 2, 2] });
  return [chromium.executablePath()].find(isProgram);
}

/** SYNCSCOPE_BROWSER, else a Chromium or Chrome that the machine has, else Debian's or Playwright's, installed now. */
export function findBrowser(): LaunchOptions {
  const chosen = process.env.SYNCSCOPE_BROWSER;
  if (chosen && !isProgram(chosen)) throw new Error(`SYNCSCOPE_BROWSER is "${chosen}", which is not a program.`);
  const executablePath =
    chosen ||
    (programOnPath('chromium') ??
      [ON_MAC, chromium.executablePath()].find(isProgram) ??
      installFromDebian('chromium') ??
      installFromPlaywright());
  if (executablePath) return { executablePath, args: ARGS };
  throw new Error(
    'No browser was found. Run "sudo apt-get install chromium" or "npx playwright install chromium", ' +
      'or set SYNCSCOPE_BROWSER to the path of a Chromium or Chrome.',
  );
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch(findBrowser());
}
