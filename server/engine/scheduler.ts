import type { Settings } from '../settings/settings';
import type { Job } from './protocol';
import { Scheduler as Current, type EventSink } from './scheduler/scheduler';
import type { SyncHost } from './scheduler/sync-host';

export class Scheduler extends Current {
  constructor(
    sink: EventSink,
    private readonly settings: Settings,
    spawn?: () => SyncHost,
  ) {
    super(sink, settings.maxThreads, spawn);
  }

  override submit(asked: Omit<Job, 'operationId' | 'settings' | 'labels'> & Partial<Job>): number {
    return super.submit({ settings: this.settings, labels: {}, ...asked });
  }
}
