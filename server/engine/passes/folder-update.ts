import { PASS } from '@/lib/events/passes';
import type { Folder } from '../database/folder-rows';
import type { ItemRows, KnownItem } from '../database/item-rows';
import { digestOf, type Holding } from '../operation/tally';
import { nothing } from '../operation/updates';
import { limitMet, type Item, type LeftOut, type Listing } from '../volume/listing';
import { nameText, type RawName } from '../volume/raw-names';
import type { FileTimes } from './file-times';
import { mayPlay, type Candidate, type FirstPlayable } from './first-playable';
import type { Sync } from './sync';

/** Between two of these, the update can be stopped. */
const ITEMS_A_STEP = 256;

type Table = ItemRows['table'];
type Known = Record<Table, Map<RawName, KnownItem>> & { folders: Map<RawName, Folder> };

/** A priority folder has run in the meantime, and may have changed the rows in hand. */
class Overtaken extends Error {}

const tableOf = ({ kind }: Item): Table => (kind === 'playlist' ? 'playlists' : 'files');

/** Brings one folder's rows in line with its listing. It can be stopped at any row, and taken up from the database. */
export class FolderUpdate {
  readonly added = nothing();
  readonly deleted = nothing();
  /** Media files and playlists. `removed` counts those inside deleted subfolders too. */
  changed = 0;
  removed = 0;
  /** Those that the sync goes on with, in the listing's order. */
  subfolders: Folder[] = [];
  /** Entries past the store's limits. One that has a row from before keeps it. */
  noRoom: LeftOut[] = [];
  held: Holding = { ...nothing(), digest: 0 };
  private interruptions = 0;
  private isTouched = false;

  constructor(
    private readonly sync: Sync,
    private readonly aids: { times: FileTimes; firstPlayable: FirstPlayable },
    private readonly folder: Folder,
  ) {}

  /** `isWhole`: the listing names everything in the folder, so that what it lacks is gone. */
  apply(listing: Listing, isWhole: boolean): Promise<void> {
    return this.untilDone(async (known) => {
      await this.trim(known, listing, isWhole);
      await this.addItems(known, listing.items, true);
      await this.addFolders(known, listing.folders);
    });
  }

  /** Takes the first few items of a huge folder, ahead of its listing, so that one of them can be played. */
  preview({ items }: Listing): Promise<void> {
    // A row whose name is not UTF-8 may have the key of another code page, and would be taken for new.
    const some = items.filter(({ raw }) => raw.isWellFormed());
    const names = some.map(({ raw }) => raw);
    return this.untilDone((known) => this.addItems(known, some, false), names);
  }

  private async untilDone(work: (known: Known) => Promise<void>, only?: RawName[]): Promise<void> {
    const { folders, files, playlists, pace } = this.sync;
    const { id } = this.folder;
    while (folders.synced(id) !== undefined) {
      this.interruptions = pace.interruptions;
      this.isTouched = false;
      this.held = { ...nothing(), digest: 0 };
      this.noRoom = [];
      try {
        return await work({
          folders: folders.children(this.folder),
          files: files.known(id, only),
          playlists: playlists.known(id, only),
        });
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
      }
    }
  }

  private async trim(known: Known, listing: Listing, isWhole: boolean): Promise<void> {
    const { sync, folder } = this;
    const unsure = new Set(
      listing.leftOut.filter(({ kind }) => kind === 'limit' || kind === 'unreadable').map(({ raw }) => raw),
    );
    for (const table of ['files', 'playlists', 'folders'] as const) {
      if (known[table].size === 0) continue;
      const present = new Set(
        table === 'folders' ? listing.folders : listing.items.filter((it) => tableOf(it) === table).map((it) => it.raw),
      );
      for (const [name, row] of known[table]) {
        if (present.has(name)) continue;
        if (!isWhole || unsure.has(name)) {
          sync.spared[table].add(row.id);
          continue;
        }
        this.touch();
        sync.names.touch(folder.id);
        if (!('filename' in row)) await this.deleteTree(row.id);
        else if (table !== 'folders') this.deleteItem(sync[table], folder, row);
        this.deleted[table] += 1;
        if (sync.pace.due) await this.breathe();
      }
    }
  }

  private async deleteTree(top: number): Promise<void> {
    const { folders, files, playlists, pace } = this.sync;
    const tree = folders.subtree(top);
    // Should the folder come back after a stop half-way, its counts are then made again.
    for (const { id } of tree) folders.reopen(id);
    for (const folder of tree) {
      for (const rows of [files, playlists]) {
        for (const item of rows.known(folder.id).values()) {
          this.deleteItem(rows, folder, item);
          if (pace.due) await this.breathe();
        }
      }
      folders.delete(folder.id);
      if (folder.id !== top && pace.due) await this.breathe();
    }
  }

  private deleteItem(rows: ItemRows, { path }: Pick<Folder, 'path'>, { id, filename }: KnownItem): void {
    const { entries, reporter } = this.sync;
    rows.delete(id);
    if (rows.table === 'files') entries.markStale();
    this.removed += 1;
    reporter.tally.change('removed', path + filename);
    reporter.updates.wrote(PASS.files, 'removed');
  }

  private async addItems(known: Known, items: readonly Item[], counts: boolean): Promise<void> {
    const { times, firstPlayable } = this.aids;
    for (let start = 0; start < items.length; start += ITEMS_A_STEP) {
      const some = items.slice(start, start + ITEMS_A_STEP);
      if (some.some((item) => times.callsForVote(known[tableOf(item)].get(item.raw), item))) {
        await times.vote();
        await this.breathe();
      }
      const candidates = this.write(known, some);
      if (counts) this.count();
      if (candidates.length > 0) await firstPlayable.consider(this.folder, candidates);
      if (candidates.length > 0 || this.sync.pace.due) await this.breathe();
    }
  }

  /** Returns those of the items that could be announced as the first playable file. */
  private write(known: Known, items: readonly Item[]): Candidate[] {
    const { firstPlayable } = this.aids;
    const { files, job, reporter, spared } = this.sync;
    const { maxFiles } = job.settings.limits;
    const room = maxFiles - reporter.tally.heldBesides(this.folder.id).files;
    const folderDigest = digestOf(this.folder.raw);
    const fresh: Record<Table, Item[]> = { files: [], playlists: [] };
    const candidates: Candidate[] = [];
    for (const item of items) {
      const table = tableOf(item);
      const row = known[table].get(item.raw);
      if (table === 'files' && (this.held.files >= room || (!row && files.count + fresh.files.length >= maxFiles))) {
        this.noRoom.push({ raw: item.raw, isFolder: false, ...limitMet('LIB_LIMIT', job.settings) });
        if (row) spared.files.add(row.id);
        continue;
      }
      this.held[table] += 1;
      this.held.digest = (this.held.digest + digestOf(item.raw, folderDigest ^ item.size)) | 0;
      if (row) this.refresh(table, row, item);
      else fresh[table].push(item);
      if (row && firstPlayable.wants(row.id) && mayPlay(item)) candidates.push({ fid: row.id, item });
    }
    this.add('files', fresh.files);
    this.add('playlists', fresh.playlists);
    if (fresh.files.length === 0 || !firstPlayable.wants()) return candidates;
    const firstFid = files.lastId() - fresh.files.length + 1;
    return candidates.concat(
      fresh.files.flatMap((item, index) => (mayPlay(item) ? [{ fid: firstFid + index, item }] : [])),
    );
  }

  private refresh(table: Table, row: KnownItem, item: Item): void {
    const { entries, readings, reporter, [table]: rows } = this.sync;
    const name = this.nameOf(item);
    // The name's text differs only after `fallbackEncoding` was changed.
    if (name !== row.filename || !this.aids.times.isSame(row, item)) {
      this.touch();
      rows.markChanged(row.id, item);
      if (table === 'files') readings.delete(row.id);
      if (name !== row.filename) entries.markStale();
      this.changed += 1;
      reporter.tally.change('changed', this.folder.path + name);
      reporter.updates.wrote(PASS.files, 'changed');
    } else if (row.modified !== item.modified) {
      rows.retime(row.id, item.modified);
      reporter.updates.wrote(PASS.files);
    }
  }

  private add(table: Table, items: readonly Item[]): void {
    if (items.length === 0) return;
    const { entries, reporter, [table]: rows } = this.sync;
    this.touch();
    rows.add(this.folder.id, items);
    if (table === 'files') entries.markStale();
    this.added[table] += items.length;
    for (const item of items) reporter.tally.change('added', this.folder.path + this.nameOf(item));
    reporter.updates.wrote(PASS.files, table, items.length);
  }

  private async addFolders(known: Known, names: readonly RawName[]): Promise<void> {
    const { folders, job, pace, reporter, spared } = this.sync;
    const { maxFolders } = job.settings.limits;
    // The root is one of them.
    const room = maxFolders - 1 - reporter.tally.heldBesides(this.folder.id).folders;
    this.subfolders = [];
    for (const raw of names) {
      const row = known.folders.get(raw);
      if (this.subfolders.length >= room || (!row && folders.count >= maxFolders)) {
        this.noRoom.push({ raw, isFolder: true, ...limitMet('MS_FOLDER_LIMIT', job.settings) });
        if (row) spared.folders.add(row.id);
      } else if (row) this.subfolders.push(row);
      else {
        this.touch();
        this.subfolders.push(folders.add(this.folder, raw));
        this.added.folders += 1;
        reporter.updates.wrote(PASS.files, 'folders');
      }
      if (pace.due) await this.breathe();
    }
    this.held.folders = this.subfolders.length;
    this.count();
  }

  private count(): void {
    const { tally, progress } = this.sync.reporter;
    tally.holds(this.folder.id, this.held);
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
    if (pace.interruptions !== this.interruptions) throw new Overtaken();
  }

  private nameOf({ raw }: Item): string {
    return nameText(raw, this.sync.job.settings.fallbackEncoding);
  }
}
