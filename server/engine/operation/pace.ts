import { setImmediate } from 'node:timers/promises';
import { SyncAbort } from '../sync-abort';
import type { RawPath } from '../volume/raw-names';
import type { Volume } from '../volume/volume';
import type { Inbox, PriorityRequest } from './inbox';
import type { Reporter } from './reporter';

/** The longest that a sync works without looking for commands. */
const STINT_MS = 10;
/** Waking for each reply slows a first sync by 3%. A nap lets a few gather; in a longer one they would fill their pipe. */
const NAP_MS = 0.2;
const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4));
/** Past this many batches, a sync waits for the journal rather than pile events up. */
const MAX_UNRECORDED = 4;
/** Each priority folder that interrupts another holds its listing in memory. Further ones wait their turn. */
const MAX_NESTED_PRIORITIES = 4;

function nap(): Promise<void> {
  Atomics.wait(NEVER_WOKEN, 0, 0, NAP_MS);
  return setImmediate();
}

async function timed(wait: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await wait();
  return performance.now() - start;
}

/**
 * Where a sync can be interrupted. Every loop and every wait comes through here, with the database in a state that
 * may be committed: this is what makes cancel, suspend and priority prompt.
 */
export class Pace {
  /** How many priority folders have been taken. When it moves, what was read from the database may be out of date. */
  interruptions = 0;
  takePriority: ((folder: RawPath) => Promise<void>) | null = null;
  private readonly serving: PriorityRequest[] = [];
  private suspended = false;
  private dueAt = 0;

  constructor(
    private readonly inbox: Inbox,
    private readonly reporter: Reporter,
    private readonly volume: Volume,
  ) {}

  /** A tight loop asks this, and awaits a checkpoint only then. */
  get due(): boolean {
    return performance.now() >= this.dueAt || this.reporter.isFull;
  }

  async checkpoint(): Promise<void> {
    const { inbox, reporter } = this;
    await setImmediate();
    for (;;) {
      if (inbox.stop) throw new SyncAbort(inbox.stop);
      this.volume.impose(inbox.suspended, inbox.faults);
      if (inbox.suspended !== this.suspended) reporter.suspension((this.suspended = inbox.suspended));
      reporter.flushIfDue();
      if (this.suspended) reporter.stopwatch.suspended(await timed(() => inbox.news()));
      else if (inbox.unrecorded > MAX_UNRECORDED) await inbox.news();
      else if (!(await this.servePriority())) break;
    }
    this.dueAt = performance.now() + STINT_MS;
  }

  async until<T>(poll: () => T | undefined): Promise<T> {
    for (let hasNapped = false; ; hasNapped = true) {
      if (this.due) await this.checkpoint();
      const answer = poll();
      if (answer !== undefined) return answer;
      this.reporter.stopwatch.waited(await timed(hasNapped ? () => this.inbox.news() : nap));
    }
  }

  private async servePriority(): Promise<boolean> {
    const { inbox, serving } = this;
    const request = inbox.priorities.at(-1);
    if (!request || !this.takePriority || serving.length >= MAX_NESTED_PRIORITIES) return false;
    // Only a later request interrupts the one being served.
    if (request.ticket < (serving.at(-1)?.ticket ?? 0)) return false;
    inbox.priorities.pop();
    if (serving.some(({ folder }) => folder === request.folder)) return true;
    this.interruptions += 1;
    serving.push(request);
    await this.takePriority(request.folder);
    serving.pop();
    return true;
  }
}
