import { Worker } from 'node:worker_threads';
import { threadEntry } from '../package-root';
import type { Command, Job, Report } from './protocol';
import { SyncAbort, type AbortReason } from './sync-abort';
import { SyncHost } from './sync-host';

/** A thread that has not answered a stop by then is ended from outside. */
const STOP_TIMEOUT_MS = 5000;

/** Runs an operation on a thread of its own, so that it can neither hold up the server nor crash it. */
export class SyncWorker extends SyncHost {
  private worker: Worker | undefined;
  private stopTimer: NodeJS.Timeout | undefined;

  send(command: Command): void {
    this.worker?.postMessage(command);
  }

  override stop(reason: AbortReason): void {
    super.stop(reason);
    this.stopTimer ??= setTimeout(() => this.end(reason), STOP_TIMEOUT_MS);
  }

  protected launch(job: Job): void {
    let death: AbortReason | undefined;
    this.worker = new Worker(threadEntry('sync-thread'), {
      workerData: job,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    this.worker.on('message', (report: Report) => this.take(report));
    this.worker.on('error', (error) => (death ??= SyncAbort.crashed(error).reason));
    // Only now has a crashed thread let go of its database.
    this.worker.on('exit', (code) => this.end(death ?? SyncAbort.crashed(`it exited with code ${code}`).reason));
  }

  protected override end(reason: AbortReason | null): void {
    clearTimeout(this.stopTimer);
    // Not awaited: its reader may be stuck in a call on a dead medium.
    void this.worker?.terminate();
    super.end(reason);
  }
}
