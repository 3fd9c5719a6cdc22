import type { Folder } from '../database/folder-rows';
import { isPlayable, type Item } from '../volume/listing';
import type { Reading } from '../volume/protocol';
import { nameText } from '../volume/raw-names';
import type { Sync } from './sync';

const MAX_FILES_A_READ = 32;
const MAX_KEPT_READINGS = 10_000;

type Announcement = 'MMSYNC_EVENT_MS_SYNCFIRSTFID' | 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID';

export interface Candidate {
  fid: number;
  item: Item;
}

export function mayPlay(item: Item): boolean {
  return item.size > 0 && isPlayable(item);
}

/** Announces the first new and the first known file that can be played, each once. It reads a file if it must, to know. */
export class FirstPlayable {
  private wantsNew = true;
  private wantsExisting: boolean;
  /** MS_SYNCFIRSTFID promises that every row is valid, so with rows from before it waits for the last trim. */
  private readonly mustWait: boolean;
  private waiting: { fid: number; path: string } | null = null;
  private filesRead = 0;

  constructor(private readonly sync: Sync) {
    this.mustWait = sync.database.hasRows();
    this.wantsExisting = sync.files.count > 0;
  }

  /** Without a fid, for a file that has no row yet. */
  wants(fid = Infinity): boolean {
    return fid > this.sync.files.lastOldId ? this.wantsNew : this.wantsExisting;
  }

  /** The candidates have rows, and come in the folder's order. */
  async consider(folder: Folder, candidates: readonly Candidate[]): Promise<void> {
    const { files, job } = this.sync;
    const readings = new Map<number, Reading>();
    for (const [index, { fid, item }] of candidates.entries()) {
      if (!this.wants(fid)) continue;
      if (files.state(fid) === 'unread' && !readings.has(fid))
        await this.read(folder, candidates.slice(index), readings);
      const state = files.state(fid);
      const kind = readings.get(fid)?.kind;
      const plays = state === 'accurate' || (state === 'unread' && (kind === 'audio' || kind === 'video'));
      // A priority folder may have come first in the meantime.
      if (plays && this.wants(fid)) this.take(fid, folder.path + nameText(item.raw, job.settings.fallbackEncoding));
    }
  }

  trimmingDone(): void {
    const { waiting } = this;
    if (waiting && this.sync.files.state(waiting.fid)) {
      this.announce('MMSYNC_EVENT_MS_SYNCFIRSTFID', waiting.fid, waiting.path);
    }
  }

  /** One file at first, and more at a time the more have been of no use. */
  private async read(folder: Folder, rest: readonly Candidate[], readings: Map<number, Reading>): Promise<void> {
    const { files, pace, reporter, volume, job, readings: kept } = this.sync;
    const some = rest
      .filter(({ fid }) => this.wants(fid) && files.state(fid) === 'unread')
      .slice(0, Math.min(MAX_FILES_A_READ, Math.max(1, this.filesRead)));
    this.filesRead += some.length;
    await volume.aside(async () => {
      volume.send({ task: 'read', files: some.map(({ item }) => ({ path: folder.raw + item.raw, kind: item.kind })) });
      for (const { fid, item } of some) {
        const reading = await pace.until(() => {
          reporter.at(folder.path + nameText(item.raw, job.settings.fallbackEncoding));
          return volume.poll('reading');
        });
        readings.set(fid, reading);
        if (kept.size < MAX_KEPT_READINGS) kept.set(fid, reading);
      }
    });
  }

  private take(fid: number, path: string): void {
    if (fid <= this.sync.files.lastOldId) {
      this.wantsExisting = false;
      return this.announce('MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID', fid, path);
    }
    this.wantsNew = false;
    if (this.mustWait) this.waiting = { fid, path };
    else this.announce('MMSYNC_EVENT_MS_SYNCFIRSTFID', fid, path);
  }

  private announce(type: Announcement, fid: number, path: string): void {
    const { job, reporter, time } = this.sync;
    reporter.emit({ type, data: { operation_id: job.operationId, fid, timestamp: time }, detail: { path } });
    reporter.flush();
  }
}
