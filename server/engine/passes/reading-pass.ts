import { PASS, type Pass } from '@/lib/events/passes';
import type { Problem } from '@/lib/events/types';
import type { Folder, Region } from '../database/folder-rows';
import type { ItemRows, UnreadItem } from '../database/item-rows';
import { nothing, type Amounts } from '../operation/updates';
import type { FileToRead, Reading, Unreadable } from '../volume/protocol';
import type { RawName } from '../volume/raw-names';
import { ReadAhead, type WantedItem } from './read-ahead';
import { foldersOf, planReading, type Stop } from './reading-plan';
import type { Sync } from './sync';

export type Failure = Pick<Problem, 'kind' | 'reason' | 'setting'>;

export interface Read {
  item: UnreadItem;
  reading: Exclude<Reading, Unreadable>;
}

/** What the metadata pass and the playlist pass each do their own way. */
export interface Reader {
  pass: Pass;
  rows: ItemRows;
  readAhead: number;
  /** The most that `store` takes at once. It must be 1 if `store` waits. */
  batch: number;
  kindOf(item: UnreadItem): FileToRead['kind'];
  /** Writes the rows, and returns for each item why it is not accurate, or null. */
  store(folder: Folder, reads: Read[]): Promise<(Failure | null)[]> | (Failure | null)[];
  /** For a problem that an earlier sync stored. */
  failureOf(item: UnreadItem, reason: string): Failure;
  /** Reports what else the region's rows say is wrong, whichever sync wrote them. */
  recall?(region: Region): void;
}

/** A pass that reads the files whose rows are not accurate. */
export class ReadingPass {
  readonly pass: Pass;
  /** An item that a priority request has failed comes by again in the walk. */
  private readonly reported = new Set<number>();
  /** Without a files pass, nothing has counted the items as found. */
  private readonly countsFinds: boolean;

  constructor(
    private readonly sync: Sync,
    private readonly reader: Reader,
  ) {
    this.pass = reader.pass;
    this.countsFinds = !sync.job.scope.passes.includes('files');
  }

  async run(region: Region): Promise<void> {
    const { folders, reporter, spared } = this.sync;
    const { pass, rows } = this.reader;
    if (spared.folders.has(region.folder.id)) return;
    const plan = await planReading(this.sync, rows, region);
    const progress = { pass, done: 0, total: plan.total, path: region.folder.path };
    if (plan.total > 0) reporter.progress = progress;
    const ahead = this.readAhead(foldersOf(plan), region.file);

    const walk = async ({ folder, own, total, below }: Stop): Promise<void> => {
      // A subtree with nothing to read is visited only to list its damaged files again.
      const tell = total > 0 ? reporter : null;
      tell?.folder('FOLDER_STARTED', pass, folder);
      const end = progress.done + own;
      const written = await this.readFolder(folder, ahead, () => (progress.done = Math.min(end, progress.done + 1)));
      progress.done = end;
      if (tell && region.file === null) this.markDone(folder);
      tell?.folder('FOLDER_COMPLETE', pass, folder, {
        ...written,
        timestamp: pass === PASS.metadata ? this.sync.time : 0,
      });
      if (!region.recursive) return;
      for (const stop of below) await walk(stop);
      tell?.folder('FOLDER_CONTENTS_COMPLETE', pass, folder, {
        folders: below.filter((stop) => stop.total > 0).length,
      });
    };
    await walk(plan);
    folders.completeIdle(region, pass, rows.busyFolders);
    this.reader.recall?.(region);
  }

  async recall(region: Region, during: Pass): Promise<void> {
    const { pace, spared } = this.sync;
    if (spared.folders.has(region.folder.id)) return;
    for (const folder of foldersOf(await planReading(this.sync, this.reader.rows, region))) {
      for (const item of this.itemsOf(folder, region.file)) {
        if (item.problem !== null) this.fail(item, folder, this.reader.failureOf(item, item.problem), during);
        if (pace.due) await pace.checkpoint();
      }
    }
    this.reader.recall?.(region);
  }

  async runFirst(folder: Folder): Promise<Amounts> {
    if (this.sync.spared.folders.has(folder.id)) return nothing();
    const written = await this.readFolder(folder, this.readAhead([folder], null));
    this.markDone(folder);
    return written;
  }

  private readAhead(folders: Folder[], only: RawName | null): ReadAhead {
    const { reader } = this;
    return new ReadAhead(folders, this.sync.volume, {
      depth: reader.readAhead,
      kindOf: (item) => reader.kindOf(item),
      itemsOf: (folder) => this.itemsOf(folder, only),
    });
  }

  private itemsOf({ id }: Folder, only: RawName | null): WantedItem[] {
    const { rows } = this.reader;
    const { spared, readings } = this.sync;
    const items: WantedItem[] = rows
      .unread(id)
      .filter((it) => !spared[rows.table].has(it.id) && (only ?? it.raw) === it.raw);
    for (const item of rows.table === 'files' && readings.size > 0 ? items : []) {
      if (readings.has(item.id)) item.reading = readings.get(item.id);
      readings.delete(item.id);
    }
    return items;
  }

  private async readFolder(folder: Folder, ahead: ReadAhead, onRead?: () => void): Promise<Amounts> {
    const { pace, reporter } = this.sync;
    const { reader } = this;
    const { rows } = reader;
    const spared = this.sync.spared[rows.table];
    const written = nothing();
    // Readings that have come are stored together, and always before a wait, in which a priority request could run.
    const reads: Read[] = [];
    const store = async (): Promise<void> => {
      if (reads.length > 0) written[rows.table] += await this.store(folder, reads.splice(0));
    };
    for (const item of ahead.itemsOf(folder)) {
      if (item.problem !== null) {
        await store();
        this.fail(item, folder, reader.failureOf(item, item.problem));
        if (pace.due) await pace.checkpoint();
        continue;
      }
      let reading = item.reading ?? (reads.length === 0 && pace.due ? undefined : ahead.poll());
      if (!reading) {
        await store();
        reading = await pace.until(() => {
          reporter.at(folder.path + item.filename);
          return ahead.poll();
        });
      }
      onRead?.();
      // A priority request may have taken this file since it was asked for.
      if (pace.interruptions > 0 && (spared.has(item.id) || rows.state(item.id) !== 'unread')) continue;
      if (isUnreadable(reading)) {
        await store();
        spared.add(item.id);
        rows.noteReadError(item.id, reading.reason);
        this.fail(item, folder, reading);
      } else if (reads.push({ item, reading }) >= reader.batch) await store();
    }
    await store();
    return written;
  }

  /** Returns how many of them are now accurate. */
  private async store(folder: Folder, reads: Read[]): Promise<number> {
    const { reporter } = this.sync;
    const failures = await this.reader.store(folder, reads);
    let accurate = 0;
    for (const [index, { item }] of reads.entries()) {
      const failure = failures[index];
      if (failure) this.fail(item, folder, failure);
      else accurate += 1;
      if (index === reads.length - 1) reporter.at(folder.path + item.filename);
    }
    if (this.countsFinds) reporter.tally.totals.found += accurate;
    reporter.updates.wrote(this.pass, this.reader.rows.table, accurate);
    return accurate;
  }

  private markDone({ id }: Folder): void {
    if (!this.reader.rows.hasWork(id)) this.sync.folders.complete(id, this.pass);
  }

  private fail(item: UnreadItem, folder: Folder, { kind, reason, setting }: Failure, pass = this.pass): void {
    if (this.reported.has(item.id)) return;
    this.reported.add(item.id);
    const { tally } = this.sync.reporter;
    if (this.countsFinds) tally.totals.found += 1;
    const path = folder.path + item.filename;
    tally.report({ path, folderid: folder.id, pass, outcome: 'failed', kind, reason, ...(setting && { setting }) });
  }
}

function isUnreadable(reading: Reading): reading is Unreadable {
  return reading.kind === 'unreadable' || reading.kind === 'missing';
}
