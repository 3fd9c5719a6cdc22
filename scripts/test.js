// Every check, after whatever install or build is missing. One that fails does not hide the others.
import { buildPages, buildServer } from './builds.js';
import { ensurePackages, ensureSqlite, run } from './checkout.js';

const TSX = 'node_modules/tsx/dist/cli.mjs';
const SOURCE_CHECKS = {
  TypeScript: ['node_modules/typescript/bin/tsc'],
  ESLint: ['node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.'],
  Prettier: ['node_modules/prettier/bin/prettier.cjs', '--check', '.'],
  'Folder cycles': ['scripts/check-cycles.js'],
  'Unused code': ['node_modules/knip/bin/knip.js'],
  'Client scripts': ['scripts/check-client-scripts.js'],
};
const SUITES = {
  Vitest: ['node_modules/vitest/vitest.mjs', 'run'],
  Playwright: ['node_modules/@playwright/test/cli.js', 'test'],
};

/** Extra certificates double the start of each of the suites' many Nodes, none of which leaves this machine. */
const SUITE_ENV = { NODE_EXTRA_CA_CERTS: '' };

/** @type {string[]} */
const summary = [];
/** @type {string[]} */
const heldBack = [];

/**
 * @param {Record<string, string[]>} checks
 * @param {{ background?: boolean, heard?: boolean, env?: Record<string, string> }} options
 */
async function runInTurn(checks, options) {
  for (const [name, args] of Object.entries(checks)) {
    if (options.heard) console.log(`\n== ${name}`);
    const start = performance.now();
    const { ok, output } = await run(args, options);
    if (!ok) process.exitCode = 1;
    if (!options.heard && output.trim() !== '') heldBack.push(`\n== ${name}\n${output.trimEnd()}`);
    summary.push(`${ok ? 'passed' : 'FAILED'}  ${name}, ${Math.round((performance.now() - start) / 1000)} s`);
  }
}

await ensurePackages();
const built = Promise.all([buildServer(), buildPages()]);
const programs = runInTurn({ 'Outside programs': [TSX, 'scripts/install-programs.ts'] }, { heard: true });
// The checks of the source use the time in which SQLite compiles, and in which tests wait for their servers.
await Promise.all([
  built.then(() => runInTurn(SOURCE_CHECKS, { background: true })),
  Promise.all([ensureSqlite(), built, programs]).then(() => runInTurn(SUITES, { heard: true, env: SUITE_ENV })),
]);
console.log([...heldBack, '', ...summary].join('\n'));
