import { PASS, type Pass } from '@/lib/events/passes';
import type { Problem } from '@/lib/events/types';
import type { Folder, Region } from '../database/folder-rows';
import type { ItemRows, UnreadItem } from '../database/item-rows';
import type { Sync } from '../operation/sync';
import { nothing, type Amounts } from '../operation/updates';
import type { FileToRead, Reading, Unreadable } from '../volume/protocol';
import type { RawName } from '../volume/raw-names';
import type { Volume } from '../volume/volume';
import type { PassRunner } from './pass-runner';
import { ReadAhead } from './read-ahead';
import { foldersOf, planReading, type Stop } from './reading-plan';

export type Failure = Pick<Problem, 'kind' | 'reason'>;

/** What the metadata pass and the playlist pass each do their own way. */
export interface Reader {
  pass: Pass;
  rows: ItemRows;
  readAhead: number;
  kindOf(item: UnreadItem): FileToRead['kind'];
  /** Writes the rows, and returns why the item is not accurate, if it is not. */
  store(
    item: UnreadItem,
    folder: Folder,
    reading: Exclude<Reading, Unreadable>,
  ): Promise<Failure | null> | Failure | null;
  /** The kind of a problem that an earlier sync stored. */
  kindOfProblem(item: UnreadItem): Failure['kind'];
}

/** A pass that reads the files whose rows are not accurate. */
export class ReadingPass implements PassRunner {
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
    const { folders, lanes, reporter, spared } = this.sync;
    const { pass, rows } = this.reader;
    if (spared.folders.has(region.folder.id)) return;
    const plan = await planReading(this.sync, rows, region);
    const progress = { pass, done: 0, total: plan.total, path: region.folder.path };
    if (plan.total > 0) reporter.progress = progress;
    const ahead = this.readAhead(foldersOf(plan), lanes.main, region.file);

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
  }

  async runFirst(folder: Folder, volume: Volume): Promise<Amounts> {
    if (this.sync.spared.folders.has(folder.id)) return nothing();
    const written = await this.readFolder(folder, this.readAhead([folder], volume, null));
    this.markDone(folder);
    return written;
  }

  private readAhead(folders: Folder[], volume: Volume, only: RawName | null): ReadAhead {
    const { reader } = this;
    const spared = this.sync.spared[reader.rows.table];
    return new ReadAhead(folders, volume, {
      depth: reader.readAhead,
      kindOf: (item) => reader.kindOf(item),
      itemsOf: ({ id }) => reader.rows.unread(id).filter((it) => !spared.has(it.id) && (only ?? it.raw) === it.raw),
    });
  }

  private async readFolder(folder: Folder, ahead: ReadAhead, onRead?: () => void): Promise<Amounts> {
    const { pace, reporter } = this.sync;
    const { reader } = this;
    const { table } = reader.rows;
    const spared = this.sync.spared[table];
    const written = nothing();
    for (const item of ahead.itemsOf(folder)) {
      if (item.problem !== null) {
        if (this.countsFinds && !this.reported.has(item.id)) reporter.tally.totals.found += 1;
        this.fail(item, folder, { kind: reader.kindOfProblem(item), reason: item.problem });
        if (pace.due) await pace.checkpoint();
        continue;
      }
      const poll = (): Reading | undefined => {
        reporter.at(folder.path + item.filename);
        return ahead.poll();
      };
      const reading = (pace.due ? undefined : poll()) ?? (await pace.until(poll));
      onRead?.();
      // A priority request may have taken this file since it was asked for.
      if (pace.interruptions > 0 && (spared.has(item.id) || !reader.rows.isUnread(item.id))) continue;
      if (this.countsFinds) reporter.tally.totals.found += 1;
      if (isUnreadable(reading)) {
        spared.add(item.id);
        this.fail(item, folder, reading);
        continue;
      }
      const stored = reader.store(item, folder, reading);
      const failure = stored instanceof Promise ? await stored : stored;
      reporter.updates.wrote(reader.pass, failure ? undefined : table);
      if (failure) this.fail(item, folder, failure);
      else written[table] += 1;
    }
    return written;
  }

  private markDone({ id }: Folder): void {
    if (!this.reader.rows.hasWork(id)) this.sync.folders.complete(id, this.pass);
  }

  private fail(item: UnreadItem, folder: Folder, { kind, reason }: Failure): void {
    if (this.reported.has(item.id)) return;
    this.reported.add(item.id);
    const path = folder.path + item.filename;
    this.sync.reporter.tally.report({ path, folderid: folder.id, pass: this.pass, outcome: 'failed', kind, reason });
  }
}

function isUnreadable(reading: Reading): reading is Unreadable {
  return reading.kind === 'unreadable' || reading.kind === 'missing';
}
