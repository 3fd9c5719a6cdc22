import { PASS_COMPLETE_TYPE, type Pass } from '@/lib/events/passes';
import type { SyncError } from '@/lib/events/sync-errors';
import type { EventBody, EventData, EventDraft } from '@/lib/events/types';
import { now } from '../../clock';
import type { Folder } from '../database/folder-rows';
import type { Job } from '../protocol';
import type { Totals } from '../sync-abort';
import { pathText } from '../volume/raw-names';
import type { Inbox } from './inbox';
import { Stopwatch } from './stopwatch';
import { Tally } from './tally';
import { Updates, type Amounts } from './updates';

const FLUSH_MS = 20;
const PROGRESS_MS = 100;
const WORKING_MS = 1000;
/** The server's thread stores a batch in one go, so a batch is kept small enough not to hold it up. */
const BATCH_ITEMS = 500;

type FolderStep =
  | `FOLDER_${'STARTED' | 'TRIM_COMPLETE' | 'COMPLETE' | 'CONTENTS_COMPLETE'}`
  | `PRIORITY_FOLDER_${'STARTED' | 'COMPLETE'}`;
type FolderDetail = EventBody<'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE'>['detail'];
export type Progress = Omit<EventData<'SYNCSCOPE_PROGRESS'>, 'counts' | 'spent'>;

/** Holds an operation's events back until the rows that they describe are committed. */
export class Reporter {
  readonly tally = new Tally();
  readonly stopwatch = new Stopwatch();
  readonly updates: Updates;
  /** The passes move it along, and it is reported when it has moved. */
  progress: Progress | null = null;
  /** The folder last entered, for an error that ends the sync. */
  folderId = 0;
  commit: (() => void) | null = null;
  private events: EventDraft[] = [];
  private flushedAt = 0;
  private shown: (Progress & { at: number }) | null = null;

  constructor(
    private readonly job: Job,
    private readonly inbox: Inbox,
  ) {
    this.updates = new Updates(job.operationId);
  }

  get isFull(): boolean {
    return this.events.length + this.tally.unreported >= BATCH_ITEMS;
  }

  emit(...bodies: EventBody[]): void {
    for (const body of bodies) {
      this.events.push({ time: now(), store: this.job.store.id, run: this.job.operationId, ...body });
    }
  }

  folder(
    step: FolderStep,
    pass: Pass,
    { id, parentId, path }: Folder,
    { files = 0, folders = 0, playlists = 0, timestamp = 0 }: Partial<Amounts & { timestamp: number }> = {},
    detail?: FolderDetail,
  ): void {
    const starts = step.endsWith('STARTED');
    if (starts) this.folderId = id;
    this.emit({
      type: `MMSYNC_EVENT_MS_SYNC_${step}`,
      data: {
        operation_id: this.job.operationId,
        pass,
        folderid: id,
        num_files: files,
        num_folders: folders,
        num_playlists: playlists,
        timestamp,
      },
      detail: starts ? { path, parentid: parentId } : { path, ...detail },
    });
  }

  error(type: SyncError, param: number, path: string, message: string): void {
    const data = { operation_id: this.job.operationId, type, param };
    this.emit({ type: 'MMSYNC_EVENT_SYNC_ERROR', data, detail: { path, message } });
  }

  /** What the sync now works on or waits for. */
  at(path: string): void {
    if (this.progress) this.progress.path = path;
  }

  /** A long listing is getting on. That is progress, though no figure shows it yet. */
  working(): void {
    if (this.shown && performance.now() - this.shown.at > WORKING_MS) this.shown = null;
  }

  /** Where the time went, for the operation's last event. */
  times(): Totals {
    const { stopwatch, job } = this;
    const slowest = stopwatch
      .slowest()
      .map(({ path, ms }) => ({ path: pathText(path, job.settings.fallbackEncoding), ms }));
    return { spent: stopwatch.spent(), slowest };
  }

  suspension(suspended: boolean): void {
    this.emitProgress();
    const type = suspended ? 'SYNCSCOPE_SUSPENDED' : 'SYNCSCOPE_RESUMED';
    this.emit({ type, data: { operation_id: this.job.operationId } });
    this.flush();
  }

  passComplete(pass: Pass): void {
    this.emit(...this.tally.takeEvents());
    this.emit(...this.updates.take(pass));
    this.progress = null;
    const data = { operation_id: this.job.operationId, error: 'NONE' } as const;
    this.emit({ type: PASS_COMPLETE_TYPE[pass], data, detail: this.tally.passDetail(pass) });
    this.flush();
  }

  flushIfDue(): void {
    const time = performance.now();
    if (time - this.flushedAt < FLUSH_MS && !this.isFull) return;
    if (this.progress?.pass !== this.shown?.pass || time - (this.shown?.at ?? 0) >= PROGRESS_MS) this.emitProgress();
    this.emit(...this.updates.takeDue());
    if (this.events.length + this.tally.unreported > 0) this.flush();
  }

  /** Reports all that is still held back, ahead of the operation's end. */
  flushAll(): void {
    this.emit(...this.updates.takeAll());
    this.flush();
  }

  flush(): void {
    this.emit(...this.tally.takeEvents());
    this.commit?.();
    if (this.events.length > 0) this.inbox.send({ report: 'events', events: this.events, last: false });
    this.events = [];
    this.flushedAt = performance.now();
  }

  /** Any events not flushed by now are dropped, as their rows were. */
  end(bodies: EventBody[]): void {
    this.events = [];
    this.emit(...bodies);
    this.inbox.send({ report: 'events', events: this.events, last: true });
  }

  private emitProgress(): void {
    const { progress, shown } = this;
    if (!progress || (progress.pass === shown?.pass && progress.done === shown.done && progress.path === shown.path)) {
      return;
    }
    this.shown = { ...progress, at: performance.now() };
    this.emit({
      type: 'SYNCSCOPE_PROGRESS',
      data: { ...progress, counts: this.tally.counts(), spent: this.stopwatch.spent() },
    });
  }
}
