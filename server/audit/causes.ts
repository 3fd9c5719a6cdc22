/** Finds the element of a profile that explains why a unit lacks something, from a sync made under that profile. */
import type { Difference } from '@/lib/api/audit';
import type { Profile } from '../settings/settings';
import type { Item } from './holdings';

export type Cause = Required<Pick<Difference, 'reason' | 'setting'>>;

/** What a sync under the profile reported. */
export interface Omissions {
  profile: Profile;
  /** By the path of the file, playlist or folder that an element left out, or cut short. */
  causes: Map<string, Cause>;
  /** The folders that hold more entries than the profile reads. */
  overfull: string[];
}

const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);

/** The path itself, then each folder above it. */
function* upFrom(path: string): Generator<string> {
  for (let at = path; at !== '/' && at !== ''; at = parentOf(at)) yield at;
  yield '/';
}

/**
 * The causes of those of the `missing` that the profile explains. `kept` is what the profile's sync indexed, and `held`
 * what the unit has.
 *
 * Past a count limit a unit may lose other files than our sync did. So each file that it holds and we lost to such a
 * limit explains one that we kept and it lacks, and no more: a unit that stops short of its limit has a bug.
 */
export function explainMissing(
  { profile, causes, overfull }: Omissions,
  { missing, held, kept }: { missing: Item[]; held: Item[]; kept: Set<string> },
): Map<Item, Cause> {
  const { maxFiles, maxFolderItems, maxFolderMediaItems } = profile.elements;
  const causeOf = ({ path }: Item): Cause | undefined => {
    if (kept.has(path)) return undefined;
    for (const at of upFrom(path)) if (causes.has(at)) return causes.get(at);
    return undefined;
  };

  const WHOLE_STORE = '';
  const swaps = new Map<string, { cause: Cause; left: number }>();
  for (const item of held) {
    const cause = causeOf(item);
    if (!cause || (cause.setting !== maxFiles && cause.setting !== maxFolderMediaItems)) continue;
    const scope = cause.setting === maxFiles ? WHOLE_STORE : parentOf(item.path);
    swaps.set(scope, { cause, left: (swaps.get(scope)?.left ?? 0) + 1 });
  }
  const swapped = ({ path }: Item): Cause | undefined => {
    const swap = [swaps.get(parentOf(path)), swaps.get(WHOLE_STORE)].find((it) => it?.left);
    if (swap) swap.left -= 1;
    return swap?.cause;
  };

  // That limit counts entries that leave no row, so any entry of which the unit has nothing may have been past it.
  const crowded = new Set(overfull);
  const reached = new Set(crowded.size > 0 ? held.flatMap(({ path }) => [...upFrom(path)]) : []);
  const crowdedOut = ({ path }: Item): Cause | undefined => {
    const entry = [...upFrom(path)].find((at) => at !== '/' && crowded.has(parentOf(at)) && !reached.has(at));
    if (entry === undefined || maxFolderItems === undefined) return undefined;
    return {
      setting: maxFolderItems,
      reason: `${parentOf(entry)} holds more entries than the unit reads, in the order of the disk.`,
    };
  };

  const explained = new Map<Item, Cause>();
  for (const item of missing) {
    const cause = causeOf(item) ?? crowdedOut(item) ?? swapped(item);
    if (cause) explained.set(item, cause);
  }
  return explained;
}
