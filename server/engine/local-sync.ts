import { Inbox } from './operation/inbox';
import type { Command, Job } from './protocol';
import { SyncHost } from './sync-host';
import { VolumeWorker } from './volume/volume-worker';

/**
 * Runs an operation on the caller's thread, which saves starting another and copying each event across. It is for a
 * process that has nothing else to answer. Its volume thread starts at once, ahead of the job.
 */
export class LocalSync extends SyncHost {
  // Deferred, so that the journal is never entered from the middle of a pass.
  private readonly inbox = new Inbox((report) => queueMicrotask(() => this.take(report)));
  private readonly reader = new VolumeWorker(this.inbox.wake);

  send(command: Command): void {
    this.inbox.take(command);
  }

  protected launch(job: Job): void {
    void import('./operation/run-operation').then(({ runOperation }) => runOperation(job, this.inbox, this.reader));
  }
}
