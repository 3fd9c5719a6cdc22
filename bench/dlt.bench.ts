// Checks a DLT capture of 1 GB, nearly all of it other programs' messages.
import { spawnSync } from 'node:child_process';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '@/lib/format/numbers';
import { PACKAGE_ROOT } from '@/server/package-root';
import { plainSync, tempDir } from '@/server/testing';
import { dltBacklog, dltFile, slog2Arguments, unsignedArgument, type DltSpec } from '@/server/testing/dlt';
import { mb, scaled, type Table } from './case';

const MEGABYTES = 1024;
const PRINT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

/** A megabyte of what a unit's other programs log. */
function chatter(): Buffer {
  const kinds = (index: number): DltSpec['args'][] => [
    [`fix 3D, ${index % 12} satellites, heading ${index % 360}`],
    ['frame time', unsignedArgument(index, 4), 'us'],
    slog2Arguments(`audio route ${index} moved to the amplifier in zone ${index % 4}, gain unchanged`, index),
  ];
  const specs = Array.from({ length: 3600 }, (_, index) => kinds(index).map((args) => ({ args, uptimeMs: index })));
  return dltFile(specs.flat());
}

export function measure(): Promise<Table> {
  const [file, others] = [join(tempDir(), 'capture.dlt'), chatter()];
  let [bytes, syncs] = [0, 0];
  while (bytes < scaled(MEGABYTES) * 2 ** 20) {
    const block = Buffer.concat([others, dltFile(dltBacklog(plainSync(++syncs), syncs * 10_000))]);
    appendFileSync(file, block);
    bytes += block.length;
  }
  const args = ['--import', PRINT_PEAK, join(PACKAGE_ROOT, 'dist/syncscope.cjs'), 'check', file];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  rmSync(file);
  const messages = /^([\d,]+) messages: .* 0 unreadable/m.exec(stdout)?.[1];
  if (!messages || !stdout.includes(`: ${formatCount(syncs)} complete.`)) throw new Error(`It was misread: ${stderr}`);
  return Promise.resolve([
    ['Check of a DLT capture', 'Messages', 'Time', 'Peak memory'],
    [mb(Math.round(bytes / 2 ** 20)), messages, `${seconds.toFixed(1)} s`, mb(Math.round(Number(stderr) / 1024))],
  ]);
}
