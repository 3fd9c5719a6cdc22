// `npm start -- ARGS` is `syncscope ARGS`, after whatever install or build the checkout lacks.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureReady } from './builds.js';
import { ROOT, stopWithNpm } from './checkout.js';

stopWithNpm();
await ensureReady();
// npm moves to the package's root; relative paths mean the folder in which the user typed them.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import(pathToFileURL(join(ROOT, 'dist/syncscope.cjs')).href);
