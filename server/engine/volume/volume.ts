import type { Faults } from '@/lib/events/types';
import { SyncAbort } from '../sync-abort';
import { Agenda, type Request } from './agenda';
import { HEAP_MB, VolumeChild, mayLeaveAnother, type ChildListener, type Death } from './child';
import type { FromChild, Mount, Replies, Reply } from './protocol';
import type { RawPath } from './raw-names';

/** This many calls in a row past `fileTimeoutMs` mean the medium, and not its files. */
const MAX_STRIKES = 3;
/** A process that has not dropped its tasks by then is inside a slow call, and another takes its place. */
const DROP_MS = 100;
/** A waiting sync polls more often. After a longer gap this thread was held up itself, which is not the medium's fault. */
const MAX_POLL_GAP_MS = 50;

export interface VolumeListener {
  /** There may be something to poll. */
  news(): void;
  /** A long listing is getting on. */
  working(): void;
  /** A call has returned, or was given up. One on no file or folder in particular has no path. */
  called(path: RawPath | null, totalMs: number, mediumMs: number): void;
}

/**
 * A mediastore as a sync sees it: tasks go in, and replies come back in order, without ever blocking.
 * The agenda says what is still to do, so the process behind it can be given up at any moment, and another briefed.
 */
export class Volume {
  /** How long the sync has waited for the call under way. */
  silentMs = 0;
  private agenda = new Agenda();
  private isPaused = false;
  /** While the child has yet to confirm a drop, its replies are to tasks that no longer count. */
  private drops = 0;
  private dropTimer: NodeJS.Timeout | undefined;
  private polledAt = 0;
  private strikes = 0;
  /** A file that is taken to be sound. */
  private witness: RawPath | null = null;
  private readonly childListener: ChildListener = {
    message: (message) => this.take(message),
    died: (death) => this.bury(death),
  };

  constructor(
    private readonly mount: Mount,
    private readonly listener: VolumeListener,
    private child: VolumeChild | null = null,
  ) {
    if (child) child.listener = this.childListener;
  }

  send(request: Request): void {
    const task = this.agenda.add(request);
    if (this.agenda.isBriefed) this.child?.send(task);
    else this.brief();
  }

  /** The next reply, which the tasks sent make one of this kind; undefined if it has not come yet. */
  poll<K extends keyof Replies>(kind: K): Replies[K] | undefined {
    const reply = this.agenda.next();
    if (!reply) return void this.watch();
    if (reply[0] !== kind) throw new Error(`Expected a ${kind} from the volume, and got a ${reply[0]}.`);
    if (kind === 'listing') this.child?.holdBack(this.agenda.isFarAhead);
    return reply[1] as Replies[K];
  }

  /** Sets the tasks under way aside for work that cannot wait for them. They go on when it is done. */
  async aside<T>(work: () => Promise<T>): Promise<T> {
    const { agenda } = this;
    this.restart();
    try {
      return await work();
    } finally {
      this.restart();
      this.agenda = agenda;
    }
  }

  /** Drops every task and reply. */
  restart(): void {
    this.halt();
    this.agenda = new Agenda();
  }

  /** Paused, it makes no call on the medium. */
  impose(isPaused: boolean, newFaults: Faults | null): void {
    const faults = newFaults ?? this.mount.faults;
    if (isPaused === this.isPaused && faults === this.mount.faults) return;
    this.isPaused = isPaused;
    this.mount.faults = faults;
    this.halt();
  }

  /** Gives up the process, whatever it is doing. */
  close(): void {
    clearTimeout(this.dropTimer);
    this.child?.stop();
    this.child = null;
    this.agenda.isBriefed = false;
    this.drops = 0;
  }

  private brief(): void {
    if (this.isPaused || this.agenda.isIdle) return;
    if (!this.child && !mayLeaveAnother()) {
      return this.agenda.fail(this.notAnswering('too many calls on it have never returned'));
    }
    const child = (this.child ??= new VolumeChild(this.childListener));
    child.send({ task: 'mount', mount: this.mount });
    for (const task of this.agenda.tasks) child.send(task);
    this.agenda.isBriefed = true;
    this.silentMs = 0;
  }

  private halt(): void {
    if (this.agenda.isBriefed && !this.agenda.isIdle) {
      if (this.silentMs > MAX_POLL_GAP_MS) this.abandonCall();
      this.child?.send({ task: 'drop' });
      this.drops += 1;
      clearTimeout(this.dropTimer);
      if (this.child?.isReady) this.awaitDrop();
    }
    this.child?.holdBack(false);
    this.agenda.isBriefed = false;
  }

  private awaitDrop(): void {
    this.dropTimer = setTimeout(() => this.close(), DROP_MS);
  }

  private take(message: FromChild): void {
    this.silentMs = 0;
    switch (message[0]) {
      case 'ready':
        if (this.drops > 0) this.awaitDrop();
        return;
      case 'dropped':
        if (--this.drops === 0) clearTimeout(this.dropTimer);
        return;
      case 'working':
        return this.listener.working();
      case 'answer':
      case 'refusal':
        return;
    }
    if (this.drops > 0) return;
    if (message[0] === 'gone') this.agenda.fail(SyncAbort.removed(message[1]));
    else this.accept(message);
    this.listener.news();
  }

  private accept(reply: Reply): void {
    const { agenda } = this;
    const path = agenda.awaited;
    this.listener.called(path, reply[2] / 1000, reply[3] / 1000);
    agenda.answer(reply);
    // A check is our own doing, and does not break a row of slow calls.
    if (reply[0] !== 'checked') this.strikes = 0;
    if (reply[0] === 'root') this.mount.root = reply[1];
    if (reply[0] === 'reading' && !('reason' in reply[1])) this.witness = path;
    if (reply[0] !== 'listing') return;
    const item = this.witness === null && reply[1].items.find(({ size }) => size > 0);
    if (item) this.witness = reply[1].path + item.raw;
    this.child?.holdBack(agenda.isFarAhead);
  }

  /** Times the call that the sync waits for. */
  private watch(): void {
    const time = performance.now();
    if (!this.agenda.isBriefed) this.brief();
    else if (this.child?.isReady && this.drops === 0) this.silentMs += Math.min(time - this.polledAt, MAX_POLL_GAP_MS);
    this.polledAt = time;
    const { fileTimeoutMs } = this.mount.settings;
    if (this.silentMs < fileTimeoutMs || this.agenda.isIdle) return;

    this.abandonCall();
    this.close();
    const limit = `over ${fileTimeoutMs} ms (fileTimeoutMs)`;
    if (++this.strikes >= MAX_STRIKES) throw this.notAnswering(`${MAX_STRIKES} calls in a row took ${limit}`);
    if (this.witness === this.agenda.awaited) this.witness = null;
    this.agenda.skip(`Reading it took ${limit}.`, this.witness);
    this.brief();
  }

  /** A call that never said where its time went is taken to have waited for the medium. */
  private abandonCall(): void {
    this.listener.called(this.agenda.awaited, this.silentMs, this.silentMs);
    this.silentMs = 0;
  }

  /** A file that kills its reader costs one reply that says so. Anything else that does ends the sync. */
  private bury({ isOutOfMemory, cause }: Death): void {
    const { agenda } = this;
    const wasAtWork = this.agenda.isBriefed && this.drops === 0 && !agenda.isIdle;
    const hadStarted = this.child?.isReady;
    this.close();
    if (hadStarted && wasAtWork && agenda.tasks[0]?.task === 'read') {
      const reading = isOutOfMemory
        ? ({ kind: 'damaged', reason: `Reading it took more than ${HEAP_MB} MB, which is the limit.` } as const)
        : ({ kind: 'unreadable', reason: `Its reader crashed: ${cause}.` } as const);
      agenda.answer(['reading', reading, 0, 0]);
    } else if (wasAtWork) {
      agenda.fail(SyncAbort.crashed(cause, isOutOfMemory));
    }
    this.listener.news();
  }

  private notAnswering(evidence: string): SyncAbort {
    return SyncAbort.notAnswering(this.mount.mountpath, evidence);
  }
}
