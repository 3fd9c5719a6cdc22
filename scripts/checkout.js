// Brings a checkout up to date. Runs before anything is installed, so it imports only from Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
const INSTALL_STAMP = join(ROOT, 'node_modules/.syncscope-installed');
const BUILD_STAMP = join(ROOT, 'dist/.built');
const BUILD_INPUTS = ['app', 'components', 'lib', 'server', 'scripts/build.js', 'package-lock.json'];

/**
 * Runs a program, and exits with its code if it fails. Its output goes to standard error, which keeps standard output
 * clean for `npm start -- sync --json`.
 * @param {string} program
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
function run(program, args, env = process.env) {
  const { status, error } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    env: { ...env, NEXT_TELEMETRY_DISABLED: '1' },
  });
  if (error) console.error(`Could not run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} entry A script under node_modules.
 * @param {string[]} args
 */
export function runTool(entry, args) {
  run(process.execPath, [join(ROOT, 'node_modules', entry), ...args]);
}

/** @param {string[]} paths Files and folders under the root. */
function digest(paths) {
  const hash = createHash('sha256').update(process.versions.modules);
  for (const path of paths.map((name) => join(ROOT, name)).filter(existsSync)) {
    const files = statSync(path).isDirectory()
      ? readdirSync(path, { recursive: true, encoding: 'utf8' }).map((name) => join(path, name))
      : [path];
    for (const file of files.sort()) {
      if (!file.endsWith('.test.ts') && statSync(file).isFile())
        hash.update(file.slice(ROOT.length)).update(readFileSync(file));
    }
  }
  return hash.digest('hex');
}

const installDigest = () => digest(['package-lock.json']);
const buildDigest = () => digest([...BUILD_INPUTS, ...readdirSync(ROOT).filter((name) => name.includes('.config.'))]);

/** @param {string} stamp */
const stamped = (stamp) => (existsSync(stamp) ? readFileSync(stamp, 'utf8') : null);

export function markInstalled() {
  writeFileSync(INSTALL_STAMP, installDigest());
}

export function markBuilt() {
  writeFileSync(BUILD_STAMP, buildDigest());
}

export function ensureInstalled() {
  if (stamped(INSTALL_STAMP) === installDigest()) return;
  console.error('Installing dependencies. This happens once, and can take a few minutes.');
  const args = ['ci', '--include=dev', '--no-global', '--no-dry-run', '--no-audit', '--no-fund'];
  const env = { ...process.env, SYNCSCOPE_INSTALLING: '1' };
  if (process.env.npm_execpath) run(process.execPath, [process.env.npm_execpath, ...args], env);
  else run('npm', args, env);
  markInstalled();
}

export function ensureBuilt() {
  if (stamped(BUILD_STAMP) === buildDigest() && existsSync(join(ROOT, '.next/BUILD_ID'))) return;
  console.error('Building Syncscope.');
  run(process.execPath, [join(ROOT, 'scripts/build.js')]);
}
