// Syncing another medium than the one that the database describes would trim every row.
import type { Pace } from './pace';
import { SyncAbort } from '../sync-abort';
import type { Job } from '../protocol';
import type { FileStat } from '../volume/file-system';
import type { Root } from '../volume/presence';
import type { RawPath } from '../volume/raw-names';
import type { Volume } from '../volume/volume';

const WITNESSES = 32;
const ADVICE = 'If the loss is real, reset the mediastore to accept it.';

/** What the database knows of the medium that its rows came from. */
export interface Known {
  uuid: string | null;
  device: number | null;
  /** Missing in rows from before it was kept. */
  rootId?: string | null;
  /** Files from all over the store. */
  sample(count: number): (FileStat & { path: RawPath })[];
}

interface Means {
  job: Job;
  pace: Pace;
  volume: Volume;
}

/** Throws unless the folder is the medium that the rows came from. `known` is null if there are none to lose. */
export async function assertSameVolume(means: Means, root: Root, known: Known | null): Promise<void> {
  const { mountpath, uuid } = means.job.store;
  if (uuid !== null && root.uuid !== uuid && !root.isUnknown) {
    throw SyncAbort.removed(`Volume ${uuid} is not mounted at ${mountpath}.`);
  }
  if (!known) return;
  if (known.uuid !== null && root.uuid !== null) {
    if (known.uuid === root.uuid) return;
    throw SyncAbort.removed(`The database is that of volume ${known.uuid}, and ${mountpath} is volume ${root.uuid}.`);
  }
  if (known.uuid !== null) {
    if (await holdsKnownFiles(means, known)) return;
    const doubt = root.isUnknown
      ? `The system did not say in time which volume is at ${mountpath}`
      : `Volume ${known.uuid} is not mounted at ${mountpath}`;
    throw SyncAbort.removed(`${doubt}, and the files there are not the known ones. ${ADVICE}`);
  }
  if ((known.device === root.device && known.rootId === root.id) || (await holdsMedia(means))) return;
  const what = `${mountpath} holds no media, and is not known to be the folder that was synced before`;
  throw SyncAbort.removed(`${what}: the medium is probably not mounted. No row was deleted. ${ADVICE}`);
}

async function holdsKnownFiles({ pace, volume }: Means, known: Known): Promise<boolean> {
  const files = known.sample(WITNESSES);
  volume.send({ task: 'stat', paths: files.map(({ path }) => path) });
  const stats = await pace.until(() => volume.poll('stats'));
  return files.filter(({ size }, index) => stats[index]?.size === size).length > files.length / 2;
}

/** A bare mount point may well hold junk, a note or some empty folders. */
async function holdsMedia({ pace, volume }: Means): Promise<boolean> {
  volume.send({ task: 'walk', path: '/', recursive: true, only: null, previews: true });
  let isFound = false;
  for (let unlisted = 1; unlisted > 0 && !isFound;) {
    const { items, folders, leftOut, isPreview } = await pace.until(() => volume.poll('listing'));
    isFound = items.length > 0 || leftOut.some(({ kind }) => kind === 'limit');
    if (!isPreview) unlisted += folders.length - 1;
  }
  volume.restart();
  return isFound;
}
