import { PASS, type Pass } from '@/lib/events/passes';
import type { Problem } from '@/lib/events/types';
import type { Folder, Region } from '../database/folder-rows';
import { LeftOutRows, type Cause } from '../database/left-out-rows';
import { limitMet, type LeftOut, type LimitError, type Listing } from '../volume/listing';
import { nameText, type RawName } from '../volume/raw-names';
import type { Sync } from './sync';

const ONCE_AN_OPERATION: readonly LimitError[] = ['FOLDER_DEPTH_LIMIT', 'LIB_LIMIT', 'MS_FOLDER_LIMIT'];
const ENTRIES_A_STEP = 256;

/** Reports what the files pass does not index: a problem and a row for each entry, and mm-sync's error for the cause. */
export class LeftOutReport {
  private readonly rows: LeftOutRows;
  private readonly limitsMet = new Set<LimitError>();
  private readonly barredFolders = new Set<number>();

  constructor(private readonly sync: Sync) {
    this.rows = new LeftOutRows(sync.database.sql);
  }

  async barred(folder: Folder, barred: NonNullable<Listing['barred']>): Promise<void> {
    const { id, path } = folder;
    if (this.barredFolders.has(id)) return;
    this.barredFolders.add(id);
    this.sync.reporter.error(barred.kind === 'nomedia' ? 'DOTNOMEDIAFILE' : 'READ', id, path, barred.reason);
    await this.record(id, [problemOf(id, path, barred)], null);
  }

  limit(error: LimitError, { id, path }: Folder): void {
    if (ONCE_AN_OPERATION.includes(error) && this.limitsMet.has(error)) return;
    this.limitsMet.add(error);
    const { reporter, job } = this.sync;
    const param = error === 'LIB_LIMIT' ? job.settings.limits.maxFiles : id;
    reporter.error(error, param, path, limitMet(error, job.settings).reason);
  }

  /** A store may hold more than a lowered limit allows, though the part that this sync covers does not. */
  storeLimits(): void {
    const { database, files, folders, job, reporter } = this.sync;
    const { maxFiles, maxFolders, maxDatabaseMb } = job.settings.limits;
    const root = folders.root();
    if (!root) return;
    if (files.count > maxFiles) this.limit('LIB_LIMIT', root);
    if (folders.count > maxFolders) this.limit('MS_FOLDER_LIMIT', root);
    if (!database.isOverLimit()) return;
    reporter.error('DB_LIMIT', root.id, '/', `The database is larger than ${maxDatabaseMb} MB (limits.maxDatabaseMb).`);
  }

  /** A directed sync or a priority request goes into this subfolder, whatever an earlier listing made of it. */
  forget(parent: Folder, name: RawName): void {
    this.rows.delete(parent.id, `${this.pathOf(parent, name)}/`);
  }

  /** All that a listing left out; with `only`, a listing of that one file. */
  entries(folder: Folder, entries: readonly LeftOut[], only: RawName | null): Promise<void> {
    const problems = entries.map((entry) =>
      problemOf(folder.id, this.pathOf(folder, entry.raw) + (entry.isFolder ? '/' : ''), entry),
    );
    return this.record(folder.id, problems, only === null ? null : this.pathOf(folder, only));
  }

  /** The media that the last listings of the region had to leave out. What is skipped on purpose is not told again. */
  async recall({ folder, recursive, file }: Region, pass: Pass): Promise<void> {
    const { pace, reporter } = this.sync;
    const only = file === null ? null : this.pathOf(folder, file);
    for (const { folderid, path, ...cause } of this.rows.missing(folder.id, recursive)) {
      if ((only ?? path) === path) reporter.tally.leaveOut({ ...problemOf(folderid, path, cause), pass });
      if (pace.due) await pace.checkpoint();
    }
  }

  private pathOf({ path }: Folder, name: RawName): string {
    return path + nameText(name, this.sync.job.settings.fallbackEncoding);
  }

  private async record(folderId: number, problems: readonly Problem[], onlyPath: string | null): Promise<void> {
    const { folders, pace, reporter } = this.sync;
    const isStored = onlyPath === null && this.rows.has(folderId, problems);
    if (!isStored) this.rows.delete(folderId, onlyPath);
    for (let start = 0; start < problems.length; start += ENTRIES_A_STEP) {
      if (start > 0 && pace.due) await pace.checkpoint();
      const some = problems.slice(start, start + ENTRIES_A_STEP);
      if (!isStored && folders.synced(folderId) !== undefined) this.rows.add(some);
      for (const problem of some) reporter.tally.leaveOut(problem);
    }
  }
}

function problemOf(folderid: number, path: string, cause: Cause): Problem {
  const { kind, reason, setting } = cause;
  const outcome = kind === 'unreadable' ? 'failed' : 'skipped';
  return { path, folderid, pass: PASS.files, outcome, kind, reason, ...(setting && { setting }) };
}
