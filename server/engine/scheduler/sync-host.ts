// The two places where an operation can run.
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { EventDraft } from '@/lib/events/types';
import { threadEntry } from '../../package-root';
import { Inbox } from '../operation/inbox';
import type { Command, Job, Report } from '../protocol';
import { SyncAbort, type AbortReason } from '../sync-abort';
import { CHEAP_OPTIMIZING } from '../volume/child';
import { takeIdleChild } from '../volume/probe';
import { runOperation } from './run-operation';

/** A thread that has not answered a stop by then is ended from outside. */
const STOP_TIMEOUT_MS = 5000;
/** V8 lets more garbage pile up the higher the limit is: with its default, a million tracks take 120 MB more. */
const HEAP = { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 1024 };

interface Listener {
  /** The operation waits for `start`. */
  ready(): void;
  events(events: EventDraft[]): void;
  /** With a reason, the operation did not report its own end. */
  ended(reason: AbortReason | null): void;
}

/** Where one operation runs, as the scheduler sees it. */
export abstract class SyncHost {
  /** Whether its thread is still there. After the end, it is only while a call on the medium has not returned. */
  isAlive = false;
  private listener: Listener | null = null;
  private isStopping = false;

  run(job: Job, listener: Listener): void {
    this.listener = listener;
    this.launch(job);
  }

  abstract send(command: Command): void;

  stop(reason: AbortReason): void {
    this.isStopping = true;
    this.send({ command: 'stop', reason });
  }

  protected abstract launch(job: Job): void;

  protected take(report: Report): void {
    if (report.report === 'events') {
      this.listener?.events(report.events);
      if (report.last) this.end(null);
      else this.send({ command: 'recorded' });
    } else if (!this.isStopping) {
      this.listener?.ready();
    }
  }

  protected end(reason: AbortReason | null): void {
    const { listener } = this;
    this.listener = null;
    listener?.ended(reason);
  }
}

/** Runs an operation on a thread of its own, so that it can neither hold up the server nor crash it. */
export class ThreadHost extends SyncHost {
  private worker: Worker | undefined;
  private stopTimer: NodeJS.Timeout | undefined;

  send(command: Command): void {
    this.worker?.postMessage(command);
  }

  override stop(reason: AbortReason): void {
    super.stop(reason);
    this.stopTimer ??= setTimeout(() => {
      void this.worker?.terminate();
      this.end(reason);
    }, STOP_TIMEOUT_MS);
  }

  protected launch(job: Job): void {
    let death: AbortReason | undefined;
    this.isAlive = true;
    this.worker = new Worker(threadEntry('sync-thread'), {
      workerData: job,
      resourceLimits: HEAP,
    });
    this.worker.on('message', (report: Report) => this.take(report));
    this.worker.on('error', (error) => (death ??= SyncAbort.crashed(error).reason));
    // Only now has a crashed thread let go of its database.
    this.worker.on('exit', (code) => {
      this.isAlive = false;
      this.end(death ?? SyncAbort.crashed(`it exited with code ${code}`).reason);
    });
  }

  protected override end(reason: AbortReason | null): void {
    clearTimeout(this.stopTimer);
    // The thread ends by itself after its volume processes. Ended sooner, it would leave them as zombies.
    this.worker?.unref();
    super.end(reason);
  }
}

/** Runs an operation on the caller's thread, for a process that has nothing else to answer. */
export class LocalHost extends SyncHost {
  private inbox: Inbox | undefined;

  send(command: Command): void {
    this.inbox?.take(command);
  }

  protected launch(job: Job): void {
    for (const flag of CHEAP_OPTIMIZING) setFlagsFromString(flag);
    // Deferred, so that the journal is never entered from the middle of a pass.
    this.inbox = new Inbox((report) => queueMicrotask(() => this.take(report)));
    void runOperation(job, this.inbox, takeIdleChild());
  }
}
