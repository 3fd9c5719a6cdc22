import type { Sync } from '../operation/sync';
import type { Item } from '../volume/listing';

type Announcement = 'MMSYNC_EVENT_MS_SYNCFIRSTFID' | 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID';

export function isPlayable({ kind }: Item): boolean {
  return kind === 'audio' || kind === 'video';
}

/** Announces the first new and the first known playable file, each once and without delay. */
export class FirstPlayable {
  wantsNew = true;
  wantsExisting = true;
  /** MS_SYNCFIRSTFID promises that every row is valid, so with rows from before it waits for the last trim. */
  private readonly mustWait: boolean;
  private waiting: { fid: number; path: string } | null = null;

  constructor(private readonly sync: Sync) {
    this.mustWait = sync.database.hasRows();
  }

  added(fid: number, path: string): void {
    this.wantsNew = false;
    if (this.mustWait) this.waiting = { fid, path };
    else this.announce('MMSYNC_EVENT_MS_SYNCFIRSTFID', fid, path);
  }

  found(fid: number, path: string): void {
    if (fid > this.sync.files.lastOldId) return;
    this.wantsExisting = false;
    this.announce('MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID', fid, path);
  }

  trimmingDone(): void {
    const { waiting } = this;
    if (waiting && this.sync.files.exists(waiting.fid)) {
      this.announce('MMSYNC_EVENT_MS_SYNCFIRSTFID', waiting.fid, waiting.path);
    }
  }

  private announce(type: Announcement, fid: number, path: string): void {
    const { job, reporter, time } = this.sync;
    reporter.emit({ type, data: { operation_id: job.operationId, fid, timestamp: time }, detail: { path } });
    reporter.flush();
  }
}
