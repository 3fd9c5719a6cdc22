// Installs what a checkout lacks. Runs before anything is installed, so it imports only from Node.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Spelled so that a Node which is too old gets as far as npm's message that says so.
export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** better-sqlite3 13 ships its binaries, but needs Node-API 10. Version 12 downloads one, or else compiles it. */
const SQLITE_SHIPS_BINARY = Number(process.versions.napi) >= 10;
const SQLITE = SQLITE_SHIPS_BINARY ? 'better-sqlite3-13' : 'better-sqlite3';
const COMPILER_NOTE =
  'On Node 20, SQLite is downloaded or else compiled, which takes about two minutes and needs python3, make and a ' +
  'C++ compiler (on Debian: "sudo apt-get install python3 make g++"). Node 22 and later need none of them.';

/**
 * Runs Node, or another program, in the checkout, and collects what it prints.
 * @param {string[]} args
 * @param {{ program?: string, env?: Record<string, string>, heard?: boolean, background?: boolean }} [options]
 * What is `heard` prints as it goes instead. What runs in the `background` gives way to all else.
 * @returns {Promise<{ ok: boolean, output: string }>}
 */
export function run(args, { program = process.execPath, env, heard, background } = {}) {
  const child = spawn(program, args, {
    cwd: ROOT,
    stdio: heard ? ['ignore', 'inherit', 'inherit'] : ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, ...env, NEXT_TELEMETRY_DISABLED: '1' },
  });
  if (background && child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', (text) => (output += text));
  child.on('error', (error) => (output += `Could not run ${program}: ${error.message}`));
  return new Promise((resolve) => child.on('close', (code) => resolve({ ok: code === 0, output })));
}

/**
 * Ends the process. Like all that these scripts say, the reason goes to standard error, which keeps standard output
 * clean for `npm start -- sync --json`.
 * @param {string} reason
 * @returns {never}
 */
export function giveUp(reason) {
  console.error(reason);
  process.exit(1);
}

/** @param {string[]} args */
function npm(...args) {
  // The flags undo those of an outer npm command, which reach this one through the environment.
  const all = [...args, '--no-global', '--no-dry-run', '--no-audit', '--no-fund'];
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js') ? run([cli, ...all]) : run(all, { program: 'npm' });
}

/** Whether node_modules holds what the lock file names. */
function hasPackages() {
  /** @param {string} file */
  const packagesOf = (file) => {
    /** @type {unknown} */
    const lock = JSON.parse(readFileSync(join(ROOT, file), 'utf8'));
    return /** @type {{ packages: Record<string, { version?: string, optional?: boolean }> }} */ (lock).packages;
  };
  if (!existsSync(join(ROOT, 'node_modules/.package-lock.json'))) return false;
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json'))
    .filter(([path, { optional }]) => path === `node_modules/${SQLITE}` || (path && !optional))
    .every(([path, { version }]) => installed[path]?.version === version);
}

/** Runs no package's install script: the only one that matters is left to `ensureSqlite`. */
export async function ensurePackages() {
  if (hasPackages()) return;
  if (!SQLITE_SHIPS_BINARY) console.error(COMPILER_NOTE);
  console.error('Installing dependencies. This happens once.');
  const { ok, output } = await npm('ci', '--ignore-scripts', '--include=dev', '--include=optional');
  if (!ok) giveUp(output);
}

/** Makes SQLite's binary, if this Node lacks one. Builds and linters need not wait for it. */
export async function ensureSqlite() {
  const probe = () =>
    spawnSync(process.execPath, ['-e', `new (require('${SQLITE}'))(':memory:')`], { cwd: ROOT, encoding: 'utf8' });
  const first = probe();
  if (first.status === 0) return;
  if (SQLITE_SHIPS_BINARY) giveUp(`${first.stderr}\nSQLite's binary does not load on this system.`);
  console.error('Setting up SQLite for Node 20. This happens once, and can take two minutes.');
  const { output } = await npm('rebuild', SQLITE, '--no-ignore-scripts', '--foreground-scripts');
  // npm forgives an optional package that fails to build.
  if (probe().status !== 0) giveUp(`${output}\nSQLite could not be set up. ${COMPILER_NOTE}`);
}

/** npm passes a signal on only to its shell, and dash then dies without passing it further. */
export function stopWithNpm() {
  const shell = process.ppid;
  const orphanCheck = setInterval(() => {
    if (process.ppid === shell) return;
    clearInterval(orphanCheck);
    process.kill(process.pid, 'SIGTERM');
  }, 100).unref();
}
