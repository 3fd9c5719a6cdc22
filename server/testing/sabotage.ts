import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../package-root';
import { tempDir } from './temp-store';

/** Runs in each thread and process of the built program, and makes `fs` behave as a file's name says. */
const PRELOAD = `
const fs = require('node:fs');
const { openSync, readSync, writeSync } = fs;
const log = openSync(__filename + '.log', 'a');
const names = new Map();
const hang = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
fs.openSync = (path, ...rest) => {
  if (/hangs\\./.test(path)) hang();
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
for (const name of ['opendirSync', 'readdirSync']) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (/hangs\\/$/.test(path)) hang();
    return /crashes\\/$/.test(path) ? process.exit(3) : real(path, ...rest);
  };
}
for (const name of ['realpath', 'stat']) {
  const real = fs.promises[name];
  fs.promises[name] = (path, ...rest) => (/stuck/.test(path) ? fs.promises.open(__filename + '.pipe') : real(path, ...rest));
}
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
 * A folder `hangs` is never listed, and looking up a path with `stuck` in it holds a thread in the kernel for good.
 */
export function sabotage(): Sabotage {
  const script = join(tempDir(), 'preload.cjs');
  writeFileSync(script, PRELOAD);
  execFileSync('mkfifo', [`${script}.pipe`]);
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

/** Runs a shell script with mounts of its own, in which `sync` is the built command. */
export function withMounts(
  script: string,
  env: Record<string, string> = {},
): { status: number | null; stdout: string } {
  const program = `sync() { "${process.execPath}" "${join(PACKAGE_ROOT, 'dist/syncscope.cjs')}" sync "$@"; echo "exit $?"; }`;
  return spawnSync('unshare', ['-rm', 'sh', '-c', `exec 2>&1; ${program}; ${script}`], {
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
}

export function canMount(): boolean {
  return withMounts('mount -t tmpfs none "$DIR"', { DIR: tempDir() }).status === 0;
}
