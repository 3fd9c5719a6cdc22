// Every check, cheapest first. Installs and builds what is missing.
import { ensureBuilt, ensureInstalled, runTool } from './checkout.js';

ensureInstalled();
ensureBuilt();
await import('./check-client-scripts.js');
runTool('prettier/bin/prettier.cjs', ['--check', '.']);
runTool('typescript/bin/tsc', []);
runTool('eslint/bin/eslint.js', ['--max-warnings=0', '.']);
runTool('vitest/vitest.mjs', ['run']);
runTool('@playwright/test/cli.js', ['test']);
