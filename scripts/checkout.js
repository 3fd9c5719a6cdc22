// Brings a checkout up to date. Runs before anything is installed, so it imports only from Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Spelled so that a Node which is too old gets as far as npm's message that says so.
export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const BUILD_STAMP = join(ROOT, 'dist/.built');
const BUILD_INPUTS = ['app', 'components', 'lib', 'public', 'server', 'scripts/build.js'];
const CONFIG_FILE = /\.config\.|^(package(-lock)?|tsconfig)\.json$/;

/**
 * Runs a program, and exits with its code if it fails. Its output goes to standard error, which keeps standard output
 * clean for `npm start -- sync --json`.
 * @param {string} program
 * @param {string[]} args
 * @param {{ env?: Record<string, string>, quiet?: boolean }} [options] A quiet program is heard only if it fails.
 */
export function run(program, args, { env, quiet = false } = {}) {
  const { status, error, stdout, stderr } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : ['ignore', 2, 2],
    env: { ...process.env, ...env, NEXT_TELEMETRY_DISABLED: '1' },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (quiet && status !== 0) console.error(stdout, stderr);
  if (error) console.error(`Could not run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function sourceDigest() {
  const hash = createHash('sha256');
  const inputs = [...BUILD_INPUTS, ...readdirSync(ROOT).filter((name) => CONFIG_FILE.test(name))];
  for (const path of inputs.map((name) => join(ROOT, name)).filter(existsSync)) {
    const files = statSync(path).isDirectory()
      ? readdirSync(path, { recursive: true, encoding: 'utf8' }).map((name) => join(path, name))
      : [path];
    for (const file of files.sort()) {
      // An editor's lock file is a link to nowhere.
      if (file.endsWith('.test.ts') || !statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
      hash.update(file.slice(ROOT.length)).update(readFileSync(file));
    }
  }
  return hash.digest('hex');
}

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

/** Whether node_modules holds what the lock file names, with SQLite compiled for this Node. */
function isInstalled() {
  /** @param {string} file */
  const packagesOf = (file) => {
    /** @type {unknown} */
    const lock = JSON.parse(readFileSync(join(ROOT, file), 'utf8'));
    return /** @type {{ packages: Packages }} */ (lock).packages;
  };
  try {
    const installed = packagesOf('node_modules/.package-lock.json');
    const wanted = Object.entries(packagesOf('package-lock.json')).filter(([path, { optional }]) => path && !optional);
    if (wanted.some(([path, { version }]) => installed[path]?.version !== version)) return false;
    createRequire(import.meta.url)(join(ROOT, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'));
    return true;
  } catch {
    return false;
  }
}

export function ensureInstalled() {
  if (isInstalled()) return;
  console.error('Installing dependencies. This happens once, and can take a few minutes.');
  // The flags undo those of an outer npm command, which reach this one through the environment.
  const args = ['ci', '--include=dev', '--no-global', '--no-dry-run', '--no-audit', '--no-fund'];
  const env = { SYNCSCOPE_INSTALLING: '1' };
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) run(process.execPath, [npm, ...args], { env });
  else run('npm', args, { env });
}

export function isBuilt() {
  const hasOutput = existsSync(BUILD_STAMP) && existsSync(join(ROOT, '.next/BUILD_ID'));
  return hasOutput && readFileSync(BUILD_STAMP, 'utf8') === sourceDigest();
}

export function markBuilt() {
  writeFileSync(BUILD_STAMP, sourceDigest());
}

export function ensureBuilt() {
  if (isBuilt()) return;
  console.error('Building Syncscope. This takes up to a minute, and is repeated only when the source changes.');
  run(process.execPath, [join(ROOT, 'scripts/build.js')], { quiet: true });
}
