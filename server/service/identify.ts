import { resolve } from 'node:path';
import type { Store } from '@/lib/run/overview';
import { isNotAnswering, probe, probeUuid } from '../engine/volume/probe';
import { Refusal } from '../refusal';

export interface Medium {
  identity: string;
  mountpath: string;
  /** It holds no media and no folder that might, as a mount point does without its stick. */
  isBare: boolean;
}

export function uuidOf({ identity }: Pick<Store, 'identity'>): string | null {
  return /^uuid:([^@]+)/.exec(identity)?.[1] ?? null;
}

function folderAt(path: string): Promise<{ real: string; isBare: boolean }> {
  // An unset shell variable must not mean the current folder.
  if (path === '') return Promise.reject(new Refusal('bad-path', 'Cannot read the folder "": it does not exist.'));
  return probe('folder', resolve(path));
}

/** The real path of a folder that can be read. Any other is refused. */
export async function readableFolder(path: string): Promise<string> {
  return (await folderAt(path)).real;
}

/** Which mediastore a folder is: a volume's root by its UUID, and any other folder by its real path. */
export async function identify(path: string, known: readonly Store[]): Promise<Medium> {
  const { real: mountpath, isBare } = await folderAt(path);
  const { uuid, isUnknown } = await probeUuid(mountpath);
  const medium = (identity: string): Medium => ({ identity, mountpath, isBare });
  const here = known.filter((store) => store.mountpath === mountpath);
  if (isUnknown) {
    // Unknown is not different. The sync holds the files against the rows before it deletes any.
    const last = here.find(({ present }) => present) ?? here.findLast(uuidOf) ?? here.at(-1);
    if (last) return medium(last.identity);
    throw new Refusal('not-answering', `The system did not say in time which volume is at ${mountpath}. Try again.`);
  }
  // The bare mount point of a known stick stands for that stick, so that its sync says that it is missing.
  if (uuid === null) return medium((isBare ? here.findLast(uuidOf)?.identity : undefined) ?? mountpath);

  // Sticks written from one image share a UUID, and may be plugged in together.
  const elsewhere = known.find((store) => store.identity === `uuid:${uuid}`)?.mountpath ?? mountpath;
  const isTwin = elsewhere !== mountpath && (await uuidAt(elsewhere)) === uuid;
  return medium(isTwin ? `uuid:${uuid}@${mountpath}` : `uuid:${uuid}`);
}

/** A stick that locked up may have left a dead mount behind in its old port. */
async function uuidAt(path: string): Promise<string | null> {
  try {
    return (await probeUuid(path)).uuid;
  } catch (error) {
    if (isNotAnswering(error)) return null;
    throw error;
  }
}
