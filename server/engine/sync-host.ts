import { setFlagsFromString } from 'node:v8';
import type { Command, Job, Report, SyncListener } from './protocol';
import type { AbortReason } from './sync-abort';

/**
 * A short sync is over before fully optimized code pays for itself: on two cores, compiling it takes a third of the time.
 * The flags are those of Node 20's V8. Threads start more slowly after one has changed, so they are set as late as can be.
 */
function optimizeCheaply(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--no-turbo-inlining --interrupt-budget=130000');
}

/** Where one operation runs, as the scheduler sees it. */
export abstract class SyncHost {
  private listener: SyncListener | null = null;
  private isStopping = false;

  run(job: Job, listener: SyncListener): void {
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
      optimizeCheaply();
      this.listener?.ready();
    }
  }

  protected end(reason: AbortReason | null): void {
    const { listener } = this;
    this.listener = null;
    listener?.ended(reason);
  }
}
