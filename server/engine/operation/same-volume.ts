import type { StoreDatabase } from '../database/store-database';
import type { Job } from '../protocol';
import { SyncAbort } from '../sync-abort';
import type { Root } from '../volume/presence';

/** Throws unless the folder is the medium that the database describes. Syncing any other would trim every row. */
export function assertSameVolume({ store, scope }: Job, root: Root, database: StoreDatabase): void {
  const { mountpath, uuid } = store;
  if (uuid !== null && root.uuid !== uuid) throw SyncAbort.removed(`Volume ${uuid} is not mounted at ${mountpath}.`);
  if (scope.reset || !database.hasRows()) return;
  const before = database.volume();
  if (before.uuid !== null && root.uuid !== null) {
    if (before.uuid === root.uuid) return;
    throw SyncAbort.removed(`The database is that of volume ${before.uuid}, and ${mountpath} is volume ${root.uuid}.`);
  }
  if (root.isEmpty && before.device !== root.device) {
    const advice = 'If the medium really was emptied, reset its database.';
    throw SyncAbort.removed(`${mountpath} is an empty folder on another device: the medium is not mounted. ${advice}`);
  }
}
