// A first sync with nothing in the cache, on a model of a USB 2 stick, beside MPD and MiniDLNA. It needs root.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { formatCount } from '@/lib/format/numbers';
import { tempDir } from '@/server/testing';
import { ROUNDS, ms, repeat, scaled, times, type Table } from './case';
import { writeStick } from './media';
import { canRun, measureMinidlna, measureMpd, type PeerFigures } from './peers';
import { medians } from './statistics';
import { measureSync } from './sync-process';

/** Requests are served one at a time. Each takes this long, and then its bytes. */
const REQUEST_MS = 0.5;
const BYTES_PER_MS = 30_000;
/** Linux's default for a USB disk: 128 KB. */
const READ_AHEAD_SECTORS = 256;
const STICK = { tracks: scaled(1000), perFolder: 12, coverBytes: 80_000, seconds: 120, isFullSize: true };

type Indexer = (media: string) => Promise<PeerFigures> | PeerFigures;
type Figures = PeerFigures & { requests: number; bytes: number };

const run = (program: string, ...args: string[]): string => execFileSync(program, args, { encoding: 'utf8' }).trim();

function writeImage(): string {
  const [media, image] = [writeStick(tempDir(), STICK), join(tempDir(), 'stick.img')];
  const kilobytes = Math.ceil(parseInt(run('du', '-sk', media), 10) * 1.2) + 65_536;
  run('mkfs.ext4', '-q', '-b', '4096', '-O', '^has_journal', '-d', media, image, `${kilobytes}k`);
  rmSync(media, { recursive: true });
  return image;
}

/** The kernel's own count of what a device has been asked for. */
function askedOf(device: string): { requests: number; bytes: number } {
  const fields = readFileSync(`/sys/block/${basename(device)}/stat`, 'utf8')
    .trim()
    .split(/\s+/);
  return { requests: Number(fields[0]), bytes: Number(fields[2]) * 512 };
}

/** Each call mounts the image anew, so each starts with an empty cache. */
async function onColdStick(image: string, index: Indexer): Promise<Figures> {
  const [slowImage, mountpath] = [join(tempDir(), 'slow.img'), tempDir()];
  writeFileSync(slowImage, '');
  const args = [join(import.meta.dirname, 'cold-device.ts'), image, slowImage, `${REQUEST_MS}`, `${BYTES_PER_MS}`];
  const server = spawn(process.execPath, [...process.execArgv, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  await Promise.race([once(server.stdout, 'data'), exited]);
  if (server.exitCode !== null) throw new Error('The slow device could not be mounted.');

  const undo = [() => run('umount', '--lazy', slowImage)];
  try {
    const device = run('losetup', '--find', '--show', '--read-only', '--direct-io=on', slowImage);
    undo.unshift(() => run('losetup', '--detach', device));
    run('blockdev', '--setra', `${READ_AHEAD_SECTORS}`, device);
    run('mount', '-o', 'ro', device, mountpath);
    undo.unshift(() => run('umount', '--lazy', mountpath));
    const before = askedOf(device);
    const { firstMs, tracks } = await index(mountpath);
    const after = askedOf(device);
    return { firstMs, tracks, requests: after.requests - before.requests, bytes: after.bytes - before.bytes };
  } finally {
    for (const step of undo) step();
    await exited;
  }
}

function syncscope(media: string): PeerFigures {
  const { processMs, files } = measureSync(media).first;
  return { firstMs: processMs, tracks: files };
}

export async function measure(): Promise<Table> {
  const heading = ['Cold, slow stick', 'Tracks indexed', 'First sync', 'Requests', 'Read'];
  if (process.getuid?.() !== 0 || !existsSync('/dev/fuse')) return [heading, ['Not run: it needs root and FUSE']];

  const image = writeImage();
  const own = medians(await repeat(ROUNDS, () => onColdStick(image, syncscope)));
  const row = (name: string, { tracks, firstMs, requests, bytes }: Figures): string[] => [
    name,
    formatCount(tracks),
    ms(firstMs) + (name === 'Syncscope' ? '' : ` (${times(firstMs / own.firstMs)})`),
    formatCount(requests),
    `${(bytes / 1e6).toFixed(1)} MB`,
  ];
  return [
    heading,
    row('Syncscope', own),
    canRun('mpd') ? row('MPD', await onColdStick(image, measureMpd)) : ['MPD', 'not run'],
    canRun('minidlnad') ? row('MiniDLNA', await onColdStick(image, measureMinidlna)) : ['MiniDLNA', 'not run'],
  ];
}
