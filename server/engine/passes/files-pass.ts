import { PASS } from '@/lib/events/passes';
import type { Folder, Region } from '../database/folder-rows';
import type { Sync } from '../operation/sync';
import { nothing, type Amounts } from '../operation/updates';
import { SyncAbort } from '../sync-abort';
import type { Listing } from '../volume/listing';
import type { RawName, RawPath } from '../volume/raw-names';
import type { Volume } from '../volume/volume';
import { FileTimes } from './file-times';
import { FirstPlayable } from './first-playable';
import { FolderUpdate } from './folder-update';
import { LeftOutReport } from './left-out';
import type { PassRunner } from './pass-runner';

type Indexed = Pick<FolderUpdate, 'added' | 'held' | 'subfolders'>;

/** Gives every folder, media file and playlist a row, and deletes the rows of what has gone. It opens no file. */
export class FilesPass implements PassRunner {
  readonly pass = PASS.files;
  private readonly aids: { times: FileTimes; firstPlayable: FirstPlayable };
  private readonly leftOut: LeftOutReport;
  private readonly done = new Set<number>();
  /** The volume may still be walking through folders for which the library has no room. */
  private hasPrunedWalk = false;

  constructor(private readonly sync: Sync) {
    this.aids = { times: new FileTimes(sync), firstPlayable: new FirstPlayable(sync) };
    this.leftOut = new LeftOutReport(sync);
  }

  /** A folder's row, made with those above it if need be. Undefined if the library has no room for it. */
  reach(path: RawPath): Folder | undefined {
    const { folders, reporter, job } = this.sync;
    let folder = folders.root();
    if (!folder) reporter.updates.wrote(PASS.files, 'folders');
    folder ??= folders.addRoot();
    for (const name of path.split('/').slice(1, -1)) {
      const parent: Folder = folder;
      folder = folders.children(parent).get(name);
      if (folder) continue;
      if (folders.count >= job.settings.limits.maxFolders) return void this.leftOut.limit('MS_FOLDER_LIMIT', parent);
      folder = folders.add(parent, name);
      folders.recount(parent.id);
      reporter.updates.wrote(PASS.files, 'folders');
    }
    return folder;
  }

  async run(region: Region): Promise<void> {
    const { lanes, reporter, database, spared } = this.sync;
    const { folder, recursive, file } = region;
    reporter.progress = { pass: PASS.files, done: 0, total: null, path: folder.path };
    lanes.main.send({ task: 'walk', path: folder.raw, recursive, only: file });
    await this.walk(folder, region);
    if (this.hasPrunedWalk) lanes.main.restart();
    this.aids.firstPlayable.trimmingDone();
    if (recursive && folder.parentId === 0 && spared.folders.size === 0) database.setTimeShift(null);
  }

  async runFirst(folder: Folder, volume: Volume): Promise<Amounts> {
    if (this.done.has(folder.id)) return nothing();
    volume.send({ task: 'walk', path: folder.raw, recursive: false, only: null });
    return (await this.index(folder, volume, null)).added;
  }

  private async walk(folder: Folder, region: Region): Promise<void> {
    const { lanes, reporter } = this.sync;
    reporter.folder('FOLDER_STARTED', PASS.files, folder);
    const { added, held, subfolders } = await this.index(folder, lanes.main, region.file);
    reporter.folder('FOLDER_COMPLETE', PASS.files, folder, added, held);
    if (!region.recursive) return;
    for (const subfolder of subfolders) await this.walk(subfolder, region);
    reporter.folder('FOLDER_CONTENTS_COMPLETE', PASS.files, folder, { folders: subfolders.length });
  }

  private async index(folder: Folder, volume: Volume, only: RawName | null): Promise<Indexed> {
    const { folders, reporter, spared, time } = this.sync;
    const listing = await this.listingOf(folder, volume);
    const update = new FolderUpdate(this.sync, this.aids, folder, listing);
    const { barred, limits } = listing;
    if (barred?.kind === 'unreadable' && folder.parentId === 0) {
      throw SyncAbort.removed(`The mediastore's root folder failed. ${barred.reason}`);
    }
    if (barred) this.leftOut.barred(folder, barred);
    if (barred?.kind === 'unreadable') {
      spared.folders.add(folder.id);
      return update;
    }
    const isFirst = reporter.tally.listed(folder.id);
    if (isFirst) for (const limit of limits) this.leftOut.limit(limit, folder);
    if (isFirst) await this.leftOut.entries(folder, listing.leftOut);

    const synced = folders.synced(folder.id);
    if (synced === undefined) return update;
    const wasSynced = (synced & PASS.files) !== 0;
    const isWhole = only === null && limits.every((limit) => limit === 'FOLDER_DEPTH_LIMIT');
    spared.folders.delete(folder.id);
    await update.apply(isWhole);
    if (!wasSynced || folders.synced(folder.id) === 0) folders.recount(folder.id);
    if (only === null || wasSynced) folders.complete(folder.id, PASS.files);
    this.done.add(folder.id);

    const { deleted, noRoom } = update;
    if ((wasSynced && isWhole) || deleted.files + deleted.folders + deleted.playlists > 0) {
      reporter.folder('FOLDER_TRIM_COMPLETE', PASS.files, folder, { ...deleted, timestamp: time });
    }
    if (noRoom.some(({ isFolder }) => !isFolder)) this.leftOut.limit('LIB_LIMIT', folder);
    if (noRoom.some(({ isFolder }) => isFolder)) {
      this.hasPrunedWalk = true;
      this.leftOut.limit('MS_FOLDER_LIMIT', folder);
    }
    if (isFirst && noRoom.length > 0) await this.leftOut.entries(folder, noRoom);
    return update;
  }

  /** The volume walks ahead, also through folders for which the library turns out to have no room. */
  private async listingOf(folder: Folder, volume: Volume): Promise<Listing> {
    const { pace, reporter } = this.sync;
    for (;;) {
      const listing = await pace.until(() => {
        reporter.at(folder.path);
        return volume.poll('listing');
      });
      if (listing.path === folder.raw) return listing;
    }
  }
}
