import { PASS } from '@/lib/events/passes';
import type { Folder } from '../database/folder-rows';
import type { Sync } from '../operation/sync';
import { limitReason, type LeftOut, type LimitError, type Listing } from '../volume/listing';
import { nameText } from '../volume/raw-names';

const ONCE_AN_OPERATION: readonly LimitError[] = ['FOLDER_DEPTH_LIMIT', 'LIB_LIMIT', 'MS_FOLDER_LIMIT'];

/** Reports what the files pass does not index: a problem for each entry, and mm-sync's error for the cause. */
export class LeftOutReport {
  private readonly limitsMet = new Set<LimitError>();
  private readonly barredFolders = new Set<number>();

  constructor(private readonly sync: Sync) {}

  barred({ id, path }: Folder, { kind, reason }: NonNullable<Listing['barred']>): void {
    if (this.barredFolders.has(id)) return;
    this.barredFolders.add(id);
    const { reporter } = this.sync;
    const outcome = kind === 'nomedia' ? 'skipped' : 'failed';
    reporter.error(kind === 'nomedia' ? 'DOTNOMEDIAFILE' : 'READ', id, path, reason);
    reporter.tally.leaveOut({ path, folderid: id, pass: PASS.files, outcome, kind, reason });
  }

  limit(error: LimitError, { id, path }: Folder): void {
    if (ONCE_AN_OPERATION.includes(error) && this.limitsMet.has(error)) return;
    this.limitsMet.add(error);
    const { limits } = this.sync.job.settings;
    this.sync.reporter.error(error, error === 'LIB_LIMIT' ? limits.maxFiles : id, path, limitReason(error, limits));
  }

  async entries(folder: Folder, entries: readonly LeftOut[]): Promise<void> {
    const { job, pace, reporter } = this.sync;
    for (const { raw, isFolder, kind, reason } of entries) {
      const path = `${folder.path}${nameText(raw, job.settings.fallbackEncoding)}${isFolder ? '/' : ''}`;
      const outcome = kind === 'unreadable' ? 'failed' : 'skipped';
      reporter.tally.leaveOut({ path, folderid: folder.id, pass: PASS.files, outcome, kind, reason });
      if (pace.due) await pace.checkpoint();
    }
  }
}
