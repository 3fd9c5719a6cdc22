import { PASS, type Pass } from '@/lib/events/passes';
import type { Folder, Region } from '../database/folder-rows';
import { nothing, type Amounts } from '../operation/updates';
import { SyncAbort } from '../sync-abort';
import type { Listing } from '../volume/listing';
import type { RawName, RawPath } from '../volume/raw-names';
import { FileTimes } from './file-times';
import { FirstPlayable } from './first-playable';
import { FolderUpdate } from './folder-update';
import { LeftOutReport } from './left-out';
import type { Sync } from './sync';

/** Gives every folder, media file and playlist a row, and deletes the rows of what has gone. */
export class FilesPass {
  readonly pass = PASS.files;
  readonly leftOut: LeftOutReport;
  private readonly aids: { times: FileTimes; firstPlayable: FirstPlayable };
  private readonly done = new Set<number>();
  /** How many items changed in a folder, until its FOLDER_COMPLETE. A priority request may have found them first. */
  private readonly changed = new Map<number, number>();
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
      if (!folder && folders.count >= job.settings.limits.maxFolders)
        return void this.leftOut.limit('MS_FOLDER_LIMIT', parent);
      this.leftOut.forget(parent, name);
      if (folder) continue;
      folder = folders.add(parent, name);
      folders.recount(parent.id);
      reporter.updates.wrote(PASS.files, 'folders');
    }
    return folder;
  }

  async run(region: Region): Promise<void> {
    const { volume, reporter, database, spared } = this.sync;
    const { folder, recursive, file } = region;
    reporter.progress = { pass: PASS.files, done: 0, total: null, path: folder.path };
    volume.send({ task: 'walk', path: folder.raw, recursive, only: file, previews: true });
    await this.walk(folder, region);
    if (this.hasPrunedWalk) volume.restart();
    this.aids.firstPlayable.trimmingDone();
    if (recursive && folder.parentId === 0 && spared.folders.size === 0) database.setTimeShift(null);
  }

  recall(region: Region, during: Pass): Promise<void> {
    return this.leftOut.recall(region, during);
  }

  async runFirst(folder: Folder): Promise<Amounts> {
    if (this.done.has(folder.id)) return nothing();
    this.sync.volume.send({ task: 'walk', path: folder.raw, recursive: false, only: null, previews: false });
    return (await this.index(folder, null)).added;
  }

  private async walk(folder: Folder, region: Region): Promise<void> {
    const { reporter } = this.sync;
    reporter.folder('FOLDER_STARTED', PASS.files, folder);
    const { added, held, subfolders } = await this.index(folder, region.file);
    const { files, folders, playlists } = held;
    const changed = this.changed.get(folder.id);
    this.changed.delete(folder.id);
    reporter.folder('FOLDER_COMPLETE', PASS.files, folder, added, {
      files,
      folders,
      playlists,
      ...(changed && { changed }),
    });
    if (!region.recursive) return;
    for (const subfolder of subfolders) await this.walk(subfolder, region);
    reporter.folder('FOLDER_CONTENTS_COMPLETE', PASS.files, folder, { folders: subfolders.length });
  }

  private async index(folder: Folder, only: RawName | null): Promise<FolderUpdate> {
    const { folders, reporter, spared, time } = this.sync;
    const update = new FolderUpdate(this.sync, this.aids, folder);
    const wasSynced = ((folders.synced(folder.id) ?? 0) & PASS.files) !== 0;
    const listing = await this.listingOf(folder, update);
    const { barred, limits } = listing;
    if (barred?.kind === 'unreadable' && folder.parentId === 0) {
      throw SyncAbort.removed(`The mediastore's root folder failed. ${barred.reason}`);
    }
    if (barred) await this.leftOut.barred(folder, barred);
    if (barred?.kind === 'unreadable') {
      spared.folders.add(folder.id);
      return update;
    }
    const isFirst = reporter.tally.listed(folder.id);
    if (isFirst) for (const limit of limits) this.leftOut.limit(limit, folder);

    const isWhole = only === null && limits.every((limit) => limit === 'FOLDER_DEPTH_LIMIT');
    spared.folders.delete(folder.id);
    await update.apply(listing, isWhole);
    const { changed, deleted, removed, noRoom } = update;
    if (changed > 0) this.changed.set(folder.id, changed + (this.changed.get(folder.id) ?? 0));
    if (noRoom.some(({ isFolder }) => !isFolder)) this.leftOut.limit('LIB_LIMIT', folder);
    if (noRoom.some(({ isFolder }) => isFolder)) {
      this.hasPrunedWalk = true;
      this.leftOut.limit('MS_FOLDER_LIMIT', folder);
    }
    if (isFirst && !barred) await this.leftOut.entries(folder, [...listing.leftOut, ...noRoom], only);

    if (!wasSynced || folders.synced(folder.id) === 0) folders.recount(folder.id);
    if (only === null) folders.completeListing(folder.id);
    else if (wasSynced) folders.complete(folder.id, PASS.files);
    this.done.add(folder.id);
    if ((wasSynced && isWhole) || removed + deleted.folders > 0) {
      reporter.folder('FOLDER_TRIM_COMPLETE', PASS.files, folder, { ...deleted, timestamp: time }, { removed });
    }
    return update;
  }

  /** The volume walks ahead, also through folders for which the library turns out to have no room. */
  private async listingOf(folder: Folder, update: FolderUpdate): Promise<Listing> {
    const { pace, reporter, volume } = this.sync;
    for (;;) {
      const listing = await pace.until(() => {
        reporter.at(folder.path);
        return volume.poll('listing');
      });
      if (listing.path !== folder.raw) continue;
      if (!listing.isPreview) return listing;
      await update.preview(listing);
    }
  }
}
