// What the system knows of mounted volumes.
import { readFile, readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const BY_UUID = '/dev/disk/by-uuid';
const TOOL_TIMEOUT_MS = 3000;

export interface Uuid {
  /** Null for any folder but a volume's root, and if the system gives none. */
  uuid: string | null;
  /** The system did not say in time, so this may be any volume. */
  isUnknown: boolean;
}

interface MountEntry {
  path: string;
  /** The device, if its whole file system is mounted here. */
  device: string | null;
  type: string;
}

/** The UUID of the volume whose root this real path is. */
export async function volumeUuid(path: string, patienceMs = TOOL_TIMEOUT_MS): Promise<Uuid> {
  const found = await findUuid(path, Math.min(patienceMs, TOOL_TIMEOUT_MS)).catch(() => '');
  return { uuid: found?.trim() || null, isUnknown: found === null };
}

/** Empty if there is none, and null if that is not known. */
async function findUuid(path: string, patienceMs: number): Promise<string | null> {
  const [own, parent] = await Promise.all([stat(path), stat(dirname(path))]);
  if (own.dev === parent.dev) return '';
  if (process.platform === 'darwin') {
    const info = await runTool('diskutil', ['info', path], patienceMs);
    return info && (/Volume UUID:\s+(\S+)/.exec(info)?.[1] ?? '');
  }
  // The last mount at a path hides the others.
  const device = (await mounts()).findLast((mount) => mount.path === path)?.device;
  if (!device) return '';
  // udev keeps the links; without it, as in a container, the volume itself has to be asked.
  return (await linkedUuid(device)) ?? runTool('blkid', ['-p', '-s', 'UUID', '-o', 'value', device], patienceMs);
}

/** Linux's table of mounts, which it gives without a call on any of them. Elsewhere it is empty. */
export async function mounts(): Promise<MountEntry[]> {
  return parseMounts(await readFile('/proc/self/mountinfo', 'utf8').catch(() => ''));
}

export function parseMounts(mountinfo: string): MountEntry[] {
  const unescape = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  return mountinfo
    .split('\n')
    .filter((line) => line !== '')
    .map((line) => {
      const fields = line.split(' ').map(unescape);
      const [type = '', source = ''] = fields.slice(fields.indexOf('-') + 1);
      const isDevice = fields[3] === '/' && source.startsWith('/') && !source.startsWith('//');
      return { path: fields[4] ?? '', device: isDevice ? source : null, type };
    });
}

async function linkedUuid(device: string): Promise<string | null> {
  const target = await realpath(device);
  for (const uuid of await readdir(BY_UUID).catch(() => [])) {
    if ((await realpath(join(BY_UUID, uuid)).catch(() => null)) === target) return uuid;
  }
  return null;
}

/** A tool may be stuck on the medium itself, so no second one joins it there. */
const running = new Map<string, Promise<string | null>>();

/** Its output: empty if it failed, and null if it took too long or was killed. */
async function runTool(program: string, args: string[], patienceMs: number): Promise<string | null> {
  const { execFile } = await import('node:child_process');
  const key = [program, ...args].join(' ');
  const env = { ...process.env, PATH: `${process.env.PATH ?? ''}:/usr/sbin:/sbin` };
  const output =
    running.get(key) ??
    new Promise<string | null>((resolve) => {
      execFile(program, args, { env, timeout: patienceMs, killSignal: 'SIGKILL' }, (error, stdout) => {
        running.delete(key);
        resolve(!error ? stdout : error.signal ? null : '');
      });
    });
  running.set(key, output);
  return Promise.race([output, sleep(patienceMs, null)]);
}
