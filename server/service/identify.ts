import { opendir, realpath } from 'node:fs/promises';
import type { Store } from '@/lib/run/overview';
import { volumeUuid } from '../engine/volume/identity';
import { Refusal } from '../refusal';
import { describeError } from '../system-error';

export interface Medium {
  identity: string;
  mountpath: string;
}

export function uuidOf({ identity }: Pick<Store, 'identity'>): string | null {
  return /^uuid:([^@]+)/.exec(identity)?.[1] ?? null;
}

export async function isEmptyFolder(path: string): Promise<boolean> {
  const folder = await opendir(path, { bufferSize: 1 });
  try {
    return (await folder.read()) === null;
  } finally {
    await folder.close();
  }
}

/** Which mediastore a folder is: a volume's root by its UUID, and any other folder by its real path. */
export async function identify(path: string, known: readonly Store[]): Promise<Medium> {
  const refuse = (error: unknown): never => {
    throw new Refusal('bad-path', `Cannot read the folder "${path}": ${describeError(error)}.`);
  };
  const mountpath = await realpath(path).catch(refuse);
  const isEmpty = await isEmptyFolder(mountpath).catch(refuse);
  const uuid = await volumeUuid(mountpath);
  if (uuid === null) {
    // The empty mount point of a known stick stands for that stick, so that its sync says that it is missing.
    const missing = isEmpty ? known.findLast((store) => store.mountpath === mountpath && uuidOf(store)) : undefined;
    return { identity: missing?.identity ?? mountpath, mountpath };
  }
  // Sticks written from one image share a UUID, and may be plugged in together.
  const elsewhere = known.find((store) => store.identity === `uuid:${uuid}`)?.mountpath ?? mountpath;
  const isTwin = elsewhere !== mountpath && (await volumeUuid(elsewhere)) === uuid;
  return { identity: isTwin ? `uuid:${uuid}@${mountpath}` : `uuid:${uuid}`, mountpath };
}
