// The two builds: the server into dist/, and the pages into .next/.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, ensurePackages, ensureSqlite, giveUp, run } from './checkout.js';

const DIST = join(ROOT, 'dist');
const PAGES_STAMP = join(ROOT, '.next/source-digest');
const PAGES_INPUTS = ['app', 'components', 'lib', 'public', 'package.json', 'package-lock.json', 'tsconfig.json'];
const PAGES_CONFIGS = ['next', 'postcss', 'tailwind'].map((tool) => `${tool}.config.js`);

/**
 * The files at or under a path of the checkout, tests aside.
 * @param {string} name
 */
export function sourceFiles(name) {
  const path = join(ROOT, name);
  const inside = statSync(path, { throwIfNoEntry: false })?.isDirectory()
    ? readdirSync(path, { recursive: true, encoding: 'utf8' })
    : [''];
  return (
    inside
      .map((file) => join(path, file))
      // An editor's lock file is a link to nowhere.
      .filter((file) => !file.endsWith('.test.ts') && statSync(file, { throwIfNoEntry: false })?.isFile())
      .sort()
  );
}

/**
 * Bundles the command, and each server/…/NAME-thread.ts or NAME-process.ts, in a fraction of a second. A file is
 * replaced whole and only if it differs, so tests that are running from dist/ are not disturbed.
 * @returns {Promise<string>} A digest of the bundles.
 */
export async function buildServer() {
  const { build } = await import('esbuild');
  const workers = sourceFiles('server').filter((file) => /-(thread|process)\.ts$/.test(file));
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: {
      syncscope: 'server/cli/main.ts',
      ...Object.fromEntries(workers.map((file) => [basename(file, '.ts'), file])),
    },
    outdir: DIST,
    write: false,
    bundle: true,
    packages: 'external',
    platform: 'node',
    // The released command is dist/syncscope.cjs. What `import()` names is still loaded only when it is asked for.
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.dirname': '__dirname', 'import.meta.filename': '__filename' },
    target: 'node20',
    logLevel: 'warning',
  });
  mkdirSync(DIST, { recursive: true });
  const changed = outputFiles.filter(({ path, contents }) => !existsSync(path) || !readFileSync(path).equals(contents));
  for (const { path, contents } of changed) {
    writeFileSync(`${path}.${process.pid}`, contents, { mode: 0o755 });
    renameSync(`${path}.${process.pid}`, path);
  }
  for (const path of readdirSync(DIST).map((name) => join(DIST, name))) {
    if (path.endsWith('.cjs') && !outputFiles.some((file) => file.path === path)) rmSync(path, { force: true });
  }
  return outputFiles.map(({ hash }) => hash).join();
}

/** Does nothing if the pages were built from this very source. */
export async function buildPages() {
  const hash = createHash('sha256');
  for (const file of [...PAGES_INPUTS, ...PAGES_CONFIGS].flatMap(sourceFiles)) {
    hash.update(file.slice(ROOT.length)).update(readFileSync(file));
  }
  const digest = hash.digest('hex');
  if (existsSync(PAGES_STAMP) && readFileSync(PAGES_STAMP, 'utf8') === digest) return;
  console.error('Building the dashboard. This takes up to a minute, and is repeated only when its source changes.');
  rmSync(PAGES_STAMP, { force: true });
  const { ok, output } = await run(['node_modules/next/dist/bin/next', 'build'], { env: { NODE_ENV: 'production' } });
  if (!ok) giveUp(output);
  writeFileSync(PAGES_STAMP, digest);
}

/** Installs and builds whatever is missing or out of date. */
export async function ensureReady() {
  await ensurePackages();
  await buildServer().catch(() => giveUp('The server could not be built.'));
  await Promise.all([ensureSqlite(), buildPages()]);
}
