import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from './temp-store';

/** Runs in each thread and process of the built program, and makes `fs` behave as a file's name says. */
const PRELOAD = `
const fs = require('node:fs');
const { openSync, readSync, opendirSync, writeSync } = fs;
const log = openSync(__filename + '.log', 'a');
const names = new Map();
fs.openSync = (path, ...rest) => {
  if (/hangs\\./.test(path)) for (;;);
  if (/crashes\\./.test(path)) process.exit(3);
  if (/swells\\./.test(path)) for (const held = []; ; ) held.push(new Array(1e5).fill(1.5));
  const fd = openSync(path, ...rest);
  names.set(fd, String(path));
  return fd;
};
fs.readSync = (fd, ...rest) => {
  const bytes = readSync(fd, ...rest);
  writeSync(log, JSON.stringify([names.get(fd) ?? '', bytes]) + '\\n');
  return bytes;
};
fs.opendirSync = (path, ...rest) => (/crashes\\/$/.test(path) ? process.exit(3) : opendirSync(path, ...rest));
require('node:module').syncBuiltinESMExports();
`;

export interface Sabotage {
  /** For the command's environment. */
  env: Record<string, string>;
  /** The bytes read so far from each file under this folder. */
  reads(folder: string): Map<string, number>;
}

/**
 * Breaks the program from outside, so that it needs no switches for tests. Opening `hangs.*` never returns,
 * `swells.*` takes all the memory there is, and `crashes.*`, like a folder `crashes`, kills the process.
 */
export function sabotage(): Sabotage {
  const script = join(tempDir(), 'preload.cjs');
  writeFileSync(script, PRELOAD);
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(script)}` },
    reads(folder) {
      const totals = new Map<string, number>();
      const lines = existsSync(`${script}.log`) ? readFileSync(`${script}.log`, 'utf8').split('\n').slice(0, -1) : [];
      for (const [path, bytes] of lines.map((line) => JSON.parse(line) as [string, number])) {
        const name = path.slice(folder.length);
        if (path.startsWith(`${folder}/`)) totals.set(name, (totals.get(name) ?? 0) + bytes);
      }
      return totals;
    },
  };
}
