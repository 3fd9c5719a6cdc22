// `npm start -- ARGS` is `syncscope ARGS`, after whatever install or build the checkout lacks.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureReady } from './builds.js';
import { ROOT } from './checkout.js';

const shell = process.ppid;
await ensureReady();
// npm moves to the package's root; relative paths mean the folder in which the user typed them.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
// npm passes a signal on only to its shell, and dash then dies without passing it further.
const orphanCheck = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(orphanCheck);
  process.kill(process.pid, 'SIGTERM');
}, 100).unref();
await import(pathToFileURL(join(ROOT, 'dist/syncscope.cjs')).href);
