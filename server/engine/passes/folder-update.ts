import { PASS } from '@/lib/events/passes';
import type { Folder } from '../database/folder-rows';
import type { ItemRows, KnownItem } from '../database/item-rows';
import type { Sync } from '../operation/sync';
import { nothing } from '../operation/updates';
import { limitReason, type Item, type LeftOut, type Listing } from '../volume/listing';
import { nameText, type RawName } from '../volume/raw-names';
import type { FileTimes } from './file-times';
import { isPlayable, type FirstPlayable } from './first-playable';

type Known = Record<ItemRows['table'], Map<RawName, KnownItem>> & { folders: Map<RawName, Folder> };

/** A priority folder has run in the meantime, and may have changed the rows in hand. */
class Overtaken extends Error {}

const tableOf = ({ kind }: Item): ItemRows['table'] => (kind === 'playlist' ? 'playlists' : 'files');

/** Brings one folder's rows in line with its listing. It can be stopped at any row, and taken up from the database. */
export class FolderUpdate {
  readonly added = nothing();
  readonly deleted = nothing();
  /** Those that have a row, in the listing's order. */
  subfolders: Folder[] = [];
  /** Entries for which the library had no room. */
  noRoom: LeftOut[] = [];
  held = nothing();
  private interruptions = 0;
  private isTouched = false;

  constructor(
    private readonly sync: Sync,
    private readonly aids: { times: FileTimes; firstPlayable: FirstPlayable },
    private readonly folder: Folder,
    private readonly listing: Listing,
  ) {}

  /** `isWhole`: the listing names everything in the folder, so that what it lacks is gone. */
  async apply(isWhole: boolean): Promise<void> {
    const { folders, files, playlists, pace } = this.sync;
    const { id } = this.folder;
    do {
      this.interruptions = pace.interruptions;
      const known = { folders: folders.children(this.folder), files: files.known(id), playlists: playlists.known(id) };
      try {
        await this.trim(known, isWhole);
        await this.addItems(known);
        await this.addFolders(known);
        return;
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
      }
    } while (folders.synced(id) !== undefined);
  }

  private async trim(known: Known, isWhole: boolean): Promise<void> {
    if (known.files.size + known.playlists.size + known.folders.size === 0) return;
    const { listing, sync } = this;
    const { spared } = sync;
    const unsure = new Set(
      listing.leftOut.filter(({ kind }) => kind === 'limit' || kind === 'unreadable').map(({ raw }) => raw),
    );
    for (const table of ['files', 'playlists', 'folders'] as const) {
      if (known[table].size === 0) continue;
      const present = new Set(
        table === 'folders' ? listing.folders : listing.items.filter((it) => tableOf(it) === table).map((it) => it.raw),
      );
      for (const [name, { id }] of known[table]) {
        if (present.has(name)) continue;
        if (!isWhole || unsure.has(name)) {
          spared[table].add(id);
          continue;
        }
        this.touch();
        if (table === 'folders') await this.deleteTree(id);
        else this.deleteItem(sync[table], id);
        this.deleted[table] += 1;
        if (sync.pace.due) await this.breathe();
      }
    }
  }

  private async deleteTree(top: number): Promise<void> {
    const { folders, files, playlists, pace } = this.sync;
    const tree = folders.subtree(top);
    // Should the folder come back after a stop half-way, its counts are then made again.
    for (const id of tree) folders.reopen(id);
    for (const id of tree) {
      for (const rows of [files, playlists]) {
        for (const item of rows.known(id).values()) {
          this.deleteItem(rows, item.id);
          if (pace.due) await this.breathe();
        }
      }
      folders.delete(id);
      if (id !== top && pace.due) await this.breathe();
    }
  }

  private deleteItem(rows: ItemRows, id: number): void {
    const { entries, reporter } = this.sync;
    rows.delete(id);
    if (rows.table === 'files') entries.markStale();
    reporter.tally.totals.removed += 1;
    reporter.updates.wrote(PASS.files);
  }

  private async addItems(known: Known): Promise<void> {
    const { times } = this.aids;
    const { pace } = this.sync;
    this.held = nothing();
    this.noRoom = [];
    for (const item of this.listing.items) {
      const table = tableOf(item);
      const row = known[table].get(item.raw);
      if (row && times.callsForVote(row, item)) {
        await times.vote();
        await this.breathe();
      }
      if (row) this.refresh(table, row, item);
      if (row || this.add(table, item)) this.held[table] += 1;
      if (!pace.due) continue;
      this.count();
      await this.breathe();
    }
    this.count();
  }

  private refresh(table: ItemRows['table'], row: KnownItem, item: Item): void {
    const { times, firstPlayable } = this.aids;
    const { entries, reporter, [table]: rows } = this.sync;
    const name = this.nameOf(item);
    // The name's text differs only after `fallbackEncoding` was changed.
    if (name !== row.filename || !times.isSame(row, item)) {
      this.touch();
      rows.markChanged(row.id, item);
      if (name !== row.filename) entries.markStale();
      reporter.tally.totals.changed += 1;
      reporter.updates.wrote(PASS.files);
    } else if (row.modified !== item.modified) {
      rows.retime(row.id, item.modified);
      reporter.updates.wrote(PASS.files);
    }
    if (firstPlayable.wantsExisting && isPlayable(item)) firstPlayable.found(row.id, this.folder.path + name);
  }

  private add(table: ItemRows['table'], item: Item): boolean {
    const { firstPlayable } = this.aids;
    const { entries, reporter, job, [table]: rows } = this.sync;
    const { limits } = job.settings;
    if (table === 'files' && rows.count >= limits.maxFiles) {
      this.noRoom.push({ raw: item.raw, isFolder: false, kind: 'limit', reason: limitReason('LIB_LIMIT', limits) });
      return false;
    }
    this.touch();
    rows.add(this.folder.id, item);
    if (table === 'files') entries.markStale();
    this.added[table] += 1;
    reporter.tally.totals.added += 1;
    reporter.updates.wrote(PASS.files, table);
    if (firstPlayable.wantsNew && isPlayable(item))
      firstPlayable.added(rows.lastId(), this.folder.path + this.nameOf(item));
    return true;
  }

  private async addFolders(known: Known): Promise<void> {
    const { folders, job, pace, reporter } = this.sync;
    const { limits } = job.settings;
    this.subfolders = [];
    for (const raw of this.listing.folders) {
      const row = known.folders.get(raw);
      if (row) this.subfolders.push(row);
      else if (folders.count >= limits.maxFolders) {
        this.noRoom.push({ raw, isFolder: true, kind: 'limit', reason: limitReason('MS_FOLDER_LIMIT', limits) });
      } else {
        this.touch();
        this.subfolders.push(folders.add(this.folder, raw));
        this.added.folders += 1;
        reporter.updates.wrote(PASS.files, 'folders');
      }
      if (pace.due) await this.breathe();
    }
    this.held.folders = this.subfolders.length;
  }

  private count(): void {
    const { tally, progress } = this.sync.reporter;
    tally.holds(this.folder.id, this.held.files, this.held.playlists);
    if (progress?.pass === PASS.files) progress.done = tally.totals.files + tally.totals.playlists;
  }

  /** Before the first change, so that a commit at any later point says that work remains. */
  private touch(): void {
    if (this.isTouched) return;
    this.isTouched = true;
    const { folders, database, reporter } = this.sync;
    folders.reopen(this.folder.id);
    database.reopenPasses(PASS.metadata | PASS.playlists);
    reporter.updates.wrote(PASS.files);
  }

  private async breathe(): Promise<void> {
    const { pace } = this.sync;
    await pace.checkpoint();
    if (pace.interruptions === this.interruptions) return;
    this.isTouched = false;
    throw new Overtaken();
  }

  private nameOf({ raw }: Item): string {
    return nameText(raw, this.sync.job.settings.fallbackEncoding);
  }
}
