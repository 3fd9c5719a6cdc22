// What the service has to know of a medium outside a sync. A volume process answers, so that the service never waits in
// the kernel. Each question's first argument is the absolute path that it may get stuck on; none here may block.
import { lstat, opendir, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../../refusal';
import { describeError } from '../../system-error';
import { mounts, volumeUuid } from './identity';
import { inNaturalOrder } from './natural-order';
import { junkReason, readableKind } from './skip-rules';
import { findTarget } from './store-path';

const SHARES = /^(nfs|cifs|smb|9p|drvfs|virtiofs|fuse\.(sshfs|rclone|jmtpfs))/;
const SYSTEM_MOUNTS = /^\/($|(boot|efi|snap|var|usr|etc|nix)(\/|$))/;

const unreadable = (path: string) => (error: unknown) =>
  Promise.reject(new Refusal('bad-path', `Cannot read the folder "${path}": ${describeError(error)}.`));

/** Whether it holds no media and no folder that might: all that a mount point has without its stick. */
async function isBare(path: string): Promise<boolean> {
  for await (const entry of await opendir(path)) {
    if (!junkReason(entry.name) && (entry.isDirectory() || readableKind(entry.name))) return false;
  }
  return true;
}

/** A folder that can be read. Its real path has the letter case that the system keeps, whatever was typed. */
async function folder(path: string): Promise<{ real: string; isBare: boolean }> {
  const real = await realpath(path).catch(unreadable(path));
  return { real, isBare: await isBare(real).catch(unreadable(path)) };
}

/** The real path of something that may not exist yet. */
async function realPath(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await realPath(dirname(path)), basename(path)),
  );
}

/** Null if there is nothing. Two paths that give the same `id` are one folder, however they are spelled. */
async function look(path: string): Promise<{ id: string; device: string; modifiedMs: number } | null> {
  const stats = await stat(path, { bigint: true }).catch(() => null);
  return stats && { id: `${stats.dev}:${stats.ino}`, device: String(stats.dev), modifiedMs: Number(stats.mtimeMs) };
}

/** Whether `inner` lies in the folder or is it. Names cannot tell: FAT ignores case, and a folder can be mounted twice. */
async function holds(path: string, inner: string): Promise<boolean> {
  const id = (await look(path))?.id;
  for (let above = await realPath(inner); ; above = dirname(above)) {
    if (above === path || (id !== undefined && (await look(above))?.id === id)) return true;
    if (dirname(above) === above) return false;
  }
}

/** The names of those that could be a mediastore, in natural order. It enters none of them, since any may be stuck. */
async function subfolders(path: string): Promise<string[]> {
  const names: string[] = [];
  for (const entry of await readdir(path, { withFileTypes: true }).catch(unreadable(path))) {
    // Links are left out: on macOS, one under /Volumes leads to the system's own disk.
    const real = entry.isSymbolicLink() ? await lstat(join(path, entry.name)).catch(() => entry) : entry;
    if (real.isDirectory() && !junkReason(entry.name)) names.push(entry.name);
  }
  return inNaturalOrder(names, (name) => name);
}

/** Where sticks, other disks and shares are mounted. */
async function mountPoints(): Promise<string[]> {
  if (process.platform === 'darwin') return (await subfolders('/Volumes')).map((name) => `/Volumes/${name}`);
  const media = (await mounts()).filter(
    ({ path, device, type }) => (device ?? SHARES.test(type)) && !SYSTEM_MOUNTS.test(path),
  );
  return [...new Set(media.map(({ path }) => path))];
}

export const QUESTIONS = { folder, realPath, look, holds, subfolders, mountPoints, volumeUuid, findTarget };
