import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Run } from '@/lib/run/run';
import { PACKAGE_ROOT } from '@/server/package-root';
import { Database } from '@/server/sqlite/driver';
import { tempDir } from '@/server/testing';

/** Saves the kernel's own account of the process as it ends, and of its volume process as that is ended. */
const PROBE = `
const fs = require('node:fs');
const { prototype } = require('node:child_process').ChildProcess;
const { kill } = prototype;
let children = '';
prototype.kill = function (signal) {
  children += fs.readFileSync('/proc/' + this.pid + '/status');
  return kill.call(this, signal);
};
process.on('exit', () =>
  fs.writeFileSync(__filename + '.out', fs.readFileSync('/proc/self/io') + fs.readFileSync('/proc/self/status') + children));
`;

export type SyncFigures = {
  /** From spawning the process to its exit. */
  processMs: number;
  /** From MS_SYNC_STARTED to MS_SYNCCOMPLETE, and to the first playable file. */
  syncMs: number;
  playableMs: number;
  /** By every read of both processes: the program's own files, its databases and its pipes too. */
  bytesRead: number;
  /** The sum of both processes' peaks, in which Node's own code counts twice. */
  peakMb: number;
  files: number;
};

/** A first `syncscope sync` into a new data folder, and a second that finds nothing changed. */
export function measureSync(media: string): { first: SyncFigures; unchanged: SyncFigures } {
  const work = tempDir();
  writeFileSync(join(work, 'probe.cjs'), PROBE);
  const figures = { first: syncOnce(media, work), unchanged: syncOnce(media, work) };
  rmSync(work, { recursive: true });
  return figures;
}

function syncOnce(media: string, work: string): SyncFigures {
  const probe = join(work, 'probe.cjs');
  const args = ['--require', probe, join(PACKAGE_ROOT, 'dist/syncscope.cjs'), 'sync', media, '--data', work];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const processMs = performance.now() - start;
  if (status !== 0) throw new Error(`The sync failed: ${stderr}${stdout}`);

  const journal = new Database(join(work, 'journal.db'));
  const summary = journal.prepare<[], string>('SELECT summary FROM operations ORDER BY id DESC').pluck().get();
  journal.close();
  const { durationMs, firstPlayable, startedAt, counts } = JSON.parse(summary ?? '') as Run;
  if (counts.failed > 0) throw new Error(`Some files could not be read: ${stdout}`);
  const account = readFileSync(`${probe}.out`, 'utf8');
  const field = (name: string): number =>
    [...account.matchAll(new RegExp(`${name}:\\s*(\\d+)`, 'g'))].reduce((sum, [, value]) => sum + Number(value), 0);
  return {
    processMs,
    syncMs: durationMs ?? NaN,
    playableMs: (firstPlayable?.at ?? NaN) - (startedAt ?? NaN),
    bytesRead: field('rchar'),
    peakMb: field('VmHWM') / 1024,
    files: counts.files,
  };
}
