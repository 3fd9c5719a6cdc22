import { readFile, readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const BY_UUID = '/dev/disk/by-uuid';
const TOOL_TIMEOUT_MS = 3000;

/** The UUID of the volume whose root this real path is. Null for any other folder, or if the system gives none. */
export async function volumeUuid(path: string): Promise<string | null> {
  try {
    const [own, parent] = await Promise.all([stat(path), stat(dirname(path))]);
    if (own.dev === parent.dev) return null;
    if (process.platform === 'darwin') {
      return /Volume UUID:\s+(\S+)/.exec(await ask('diskutil', ['info', path]))?.[1] ?? null;
    }
    const device = mountedDevice(await readFile('/proc/self/mountinfo', 'utf8'), path);
    if (device === null) return null;
    // udev keeps the links; without it, as in a container, the volume itself has to be asked.
    const uuid = (await linkedUuid(device)) ?? (await ask('blkid', ['-p', '-s', 'UUID', '-o', 'value', device]));
    return uuid.trim() || null;
  } catch {
    return null;
  }
}

/** The device whose whole file system is mounted at the path. The last mount there hides the others. */
export function mountedDevice(mountinfo: string, path: string): string | null {
  const unescape = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  const mount = mountinfo
    .split('\n')
    .map((line) => line.split(' ').map(unescape))
    .findLast((fields) => fields[4] === path);
  const source = mount?.[3] === '/' ? mount[mount.indexOf('-') + 2] : undefined;
  return source?.startsWith('/') && !source.startsWith('//') ? source : null;
}

async function linkedUuid(device: string): Promise<string | null> {
  const target = await realpath(device);
  for (const uuid of await readdir(BY_UUID).catch(() => [])) {
    if ((await realpath(join(BY_UUID, uuid)).catch(() => null)) === target) return uuid;
  }
  return null;
}

async function ask(program: string, args: string[]): Promise<string> {
  const { execFile } = await import('node:child_process');
  const env = { ...process.env, PATH: `${process.env.PATH ?? ''}:/usr/sbin:/sbin` };
  return new Promise((resolve) => {
    execFile(program, args, { env, timeout: TOOL_TIMEOUT_MS }, (error, output) => resolve(error ? '' : output));
  });
}
