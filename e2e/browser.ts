import { execFileSync } from 'node:child_process';
import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium, type Browser, type LaunchOptions } from '@playwright/test';

const MODULES = join(import.meta.dirname, '../node_modules');
const ON_PATH = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
/** Nothing here needs the network or a graphics card, and the machine may have neither. */
const ARGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The first that there is: SYNCSCOPE_BROWSER, a Chromium or Chrome on PATH, Playwright's own, the packed one. */
export function findBrowser(): LaunchOptions {
  const chosen = process.env.SYNCSCOPE_BROWSER;
  if (chosen === 'packed') return packedBrowser();
  if (chosen && !isProgram(chosen)) throw new Error(`SYNCSCOPE_BROWSER is "${chosen}", which is not a program.`);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ON_PATH.flatMap((name) => folders.map((folder) => join(folder, name)));
  const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const executablePath = chosen || [...onPath, onMac, chromium.executablePath()].find(isProgram);
  return executablePath ? { executablePath, args: ARGS } : packedBrowser();
}

/** A Chromium that comes inside an npm package, with the libraries and the font that a bare system lacks. */
function packedBrowser(): LaunchOptions {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No browser was found. Run "npx playwright install chromium", or set SYNCSCOPE_BROWSER.');
  }
  const home = join(MODULES, '.cache/chromium');
  if (!existsSync(home)) {
    // The package's own unpacker leaves the libraries out anywhere but on AWS Lambda.
    const unpacked = (name: string): Buffer =>
      brotliDecompressSync(readFileSync(join(MODULES, '@sparticuz/chromium/bin', `${name}.br`)));
    const partial = `${home}-${process.pid}`;
    mkdirSync(partial, { recursive: true });
    writeFileSync(join(partial, 'chromium'), unpacked('chromium'), { mode: 0o755 });
    for (const name of ['al2023.tar', 'fonts.tar', 'swiftshader.tar']) {
      execFileSync('tar', ['-x', '-f', '-', '-C', partial], { input: unpacked(name) });
    }
    const folders = [home, '/usr/share/fonts'].map((folder) => `<dir>${folder}</dir>`).join('');
    writeFileSync(join(partial, 'fonts.conf'), `<fontconfig>${folders}<cachedir>${home}/cache</cachedir></fontconfig>`);
    renameSync(partial, home);
  }
  const env = { ...process.env, LD_LIBRARY_PATH: join(home, 'lib'), FONTCONFIG_PATH: home };
  return { executablePath: join(home, 'chromium'), args: ARGS, env };
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch(findBrowser());
}
