import type { Pass } from '@/lib/events/passes';
import type { EventBody } from '@/lib/events/types';

/** Six of these fit in a second, which leaves room for the ends of three passes and a `force` within ten. */
const INTERVAL_MS = 170;

export interface Amounts {
  files: number;
  folders: number;
  playlists: number;
}

export const nothing = (): Amounts => ({ files: 0, folders: 0, playlists: 0 });

type Flags = Pass | 0;
/** mm-sync's payload has no place for `changed` and `removed`, which go in the event's detail. */
type Written = Amounts & { entries: number; changed: number; removed: number };

/** Gathers what was written into MS_UPDATE events. */
export class Updates {
  /** The rows' `last_sync`. */
  timestamp = 0;
  /** The pass that has waited longest is first. */
  private readonly unsent = new Map<Flags, Written>();
  private readonly sent = new Map<Flags, Amounts>();
  private dueAt = performance.now() + INTERVAL_MS;

  constructor(private readonly operationId: number) {}

  /** Without `what`, rows changed in a way that mm-sync has no count for. */
  wrote(flags: Flags, what?: keyof Written, count = 1): void {
    let written = this.unsent.get(flags);
    if (!written) this.unsent.set(flags, (written = { ...nothing(), entries: 0, changed: 0, removed: 0 }));
    if (what) written[what] += count;
  }

  takeDue(): EventBody[] {
    const [oldest] = this.unsent.keys();
    return oldest === undefined || performance.now() < this.dueAt ? [] : this.take(oldest);
  }

  takeAll(): EventBody[] {
    return [...this.unsent.keys()].flatMap((flags) => this.take(flags));
  }

  take(flags: Flags): EventBody[] {
    const written = this.unsent.get(flags);
    if (!written) return [];
    this.unsent.delete(flags);
    this.dueAt = performance.now() + INTERVAL_MS;
    const total = this.sent.get(flags) ?? nothing();
    this.sent.set(flags, total);
    const data = {
      operation_id: this.operationId,
      flags,
      timestamp: this.timestamp,
      added_filecount: written.files,
      added_foldercount: written.folders,
      playlist_count: written.playlists,
      playlist_item_count: written.entries,
      pass_added_filecount: (total.files += written.files),
      pass_added_foldercount: (total.folders += written.folders),
      pass_playlist_count: (total.playlists += written.playlists),
    };
    const { changed, removed } = written;
    return [{ type: 'MMSYNC_EVENT_MS_UPDATE', data, ...(changed + removed > 0 && { detail: { changed, removed } }) }];
  }
}
