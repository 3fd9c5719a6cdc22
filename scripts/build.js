// Builds the server into dist/ and, unless --server is given, the dashboard into .next/.
import { chmodSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, ensureInstalled, markBuilt, run } from './checkout.js';

ensureInstalled();
const { build } = await import('esbuild');

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
await build({
  absWorkingDir: ROOT,
  entryPoints: {
    syncscope: 'server/cli/main.ts',
    'sync-thread': 'server/engine/sync-thread.ts',
    'volume-thread': 'server/engine/volume/volume-thread.ts',
    'library-thread': 'server/library/library-thread.ts',
  },
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  // A sync starts three threads, and each starts sooner without Node's loader for ES modules.
  // What is imported with `import()` still runs, and loads its packages, only when it is asked for.
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.dirname': '__dirname', 'import.meta.filename': '__filename' },
  target: 'node20',
  logLevel: 'warning',
});
chmodSync(join(ROOT, 'dist/syncscope.cjs'), 0o755);

if (!process.argv.includes('--server')) {
  run(process.execPath, ['node_modules/next/dist/bin/next', 'build'], { env: { NODE_ENV: 'production' } });
  markBuilt();
}
