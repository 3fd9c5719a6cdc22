// Every check, cheapest first. Installs and builds what is missing. One that fails does not hide the others.
import { spawnSync } from 'node:child_process';
import { ensureReady } from './builds.js';
import { ROOT } from './checkout.js';

const CHECKS = {
  'Client scripts': ['scripts/check-client-scripts.js'],
  Prettier: ['node_modules/prettier/bin/prettier.cjs', '--check', '.'],
  TypeScript: ['node_modules/typescript/bin/tsc'],
  ESLint: ['node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.'],
  Vitest: ['node_modules/vitest/vitest.mjs', 'run'],
  Playwright: ['node_modules/@playwright/test/cli.js', 'test'],
};

await ensureReady();

const summary = Object.entries(CHECKS).map(([name, args]) => {
  console.log(`\n== ${name}`);
  const start = performance.now();
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'inherit', 'inherit'] });
  if (status !== 0) process.exitCode = 1;
  return `${status === 0 ? 'passed' : 'FAILED'}  ${name}, ${Math.round((performance.now() - start) / 1000)} s`;
});
console.log(`\n${summary.join('\n')}`);
