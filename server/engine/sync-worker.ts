import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { EventDraft } from '@/lib/events/types';
import { threadEntry } from '../package-root';
import type { Command, Job, Report, Standing } from './protocol';
import { SyncAbort, type AbortReason } from './sync-abort';

/** A thread that has not answered a stop by then is ended from outside. */
const STOP_TIMEOUT_MS = 5000;

/**
 * A short sync is over before fully optimized code pays for itself: on two cores, compiling it takes a third of the time.
 * The flags are those of Node 20's V8. Threads start more slowly after one has changed, so they are set as late as can be.
 */
function optimizeCheaply(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--no-turbo-inlining --interrupt-budget=130000');
}

export interface SyncListener {
  /** The thread waits for `start`. */
  ready(): void;
  events(events: EventDraft[]): void;
  /** With a reason, the thread did not end the operation itself. */
  ended(reason: AbortReason | null): void;
}

/** A sync thread, from outside. It may be made ahead of its job, and serves one. */
export class SyncWorker {
  private readonly worker: Worker;
  private listener: SyncListener | null = null;
  private death: AbortReason | null = null;
  private hasExited = false;
  private stopTimer: NodeJS.Timeout | undefined;

  constructor(standing: Standing = 'background') {
    this.worker = new Worker(threadEntry('sync-thread'), {
      workerData: standing,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    this.worker.unref();
    this.worker.on('error', (error) => (this.death ??= SyncAbort.crashed(error).reason));
    // Only now has a crashed thread let go of its database.
    this.worker.on('exit', (code) => {
      this.hasExited = true;
      this.end((this.death ??= SyncAbort.crashed(`it exited with code ${code}`).reason));
    });
  }

  run(job: Job, listener: SyncListener): void {
    this.listener = listener;
    if (this.hasExited) return queueMicrotask(() => this.end(this.death));
    this.worker.on('message', (report: Report) => this.take(report));
    this.worker.ref();
    this.send({ command: 'job', job });
  }

  send(command: Command): void {
    this.worker.postMessage(command);
  }

  stop(reason: AbortReason): void {
    this.send({ command: 'stop', reason });
    this.stopTimer ??= setTimeout(() => this.end(reason), STOP_TIMEOUT_MS);
  }

  private take(report: Report): void {
    if (report.report === 'events') {
      this.listener?.events(report.events);
      if (report.last) this.end(null);
      else this.send({ command: 'recorded' });
    } else if (this.stopTimer === undefined) {
      optimizeCheaply();
      this.listener?.ready();
    }
  }

  private end(reason: AbortReason | null): void {
    const { listener } = this;
    this.listener = null;
    clearTimeout(this.stopTimer);
    // Not awaited: its reader may be stuck in a call on a dead medium.
    void this.worker.terminate();
    listener?.ended(reason);
  }
}
