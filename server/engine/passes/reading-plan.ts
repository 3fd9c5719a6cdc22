import type { Folder, Region } from '../database/folder-rows';
import type { ItemRows } from '../database/item-rows';
import { inNaturalOrder } from '../volume/natural-order';
import type { Sync } from './sync';

/** A folder that holds rows which are not accurate, or that leads to some. */
export interface Stop {
  folder: Folder;
  /** How many files are to be read in the folder, and in it and all below it. */
  own: number;
  total: number;
  below: Stop[];
}

/** The part of the region's tree that a reading pass has to visit, in the order of the files pass. */
export async function planReading(sync: Sync, rows: ItemRows, region: Region): Promise<Stop> {
  const { folders, pace, spared } = sync;
  const unread = rows.unreadByFolder();
  const onTheWay = new Set<number>();
  const parents = new Set<number>();
  for (const start of region.recursive ? unread.keys() : []) {
    for (let id = start; id !== 0 && !onTheWay.has(id);) {
      onTheWay.add(id);
      parents.add((id = folders.parentOf(id)));
    }
    if (pace.due) await pace.checkpoint();
  }

  async function visit(folder: Folder): Promise<Stop> {
    const own = unread.get(folder.id) ?? 0;
    const stop: Stop = { folder, own, total: own, below: [] };
    if (!parents.has(folder.id)) return stop;
    const wanted = [...folders.children(folder).values()].filter(
      ({ id }) => onTheWay.has(id) && !spared.folders.has(id),
    );
    for (const child of inNaturalOrder(wanted, ({ path }) => path.slice(folder.path.length, -1))) {
      const next = await visit(child);
      stop.below.push(next);
      stop.total += next.total;
      if (pace.due) await pace.checkpoint();
    }
    return stop;
  }

  if (region.file === null) return visit(region.folder);
  const own = rows.unread(region.folder.id).filter((item) => item.raw === region.file && item.problem === null).length;
  return { folder: region.folder, own, total: own, below: [] };
}

export function foldersOf(stop: Stop, list: Folder[] = []): Folder[] {
  list.push(stop.folder);
  for (const next of stop.below) foldersOf(next, list);
  return list;
}
