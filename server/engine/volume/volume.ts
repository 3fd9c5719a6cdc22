import { errorCode } from '../../system-error';
import { SyncAbort } from '../sync-abort';
import { listingWeight, type Conditions, type FileToRead, type Reading, type Replies, type Task } from './protocol';
import { READER_HEAP_MB, type VolumeWorker } from './volume-worker';

export type Mount = Omit<Extract<Task, { task: 'mount' }>, 'task'>;

/**
 * A mediastore as a sync sees it: tasks go in, and replies come back in order, without ever blocking.
 * A file that hangs or kills its reader costs one reply that says so, and the rest go to a new reader.
 */
export class Volume {
  /** Files asked for and not yet answered, in order. */
  private unanswered: FileToRead[] = [];
  private beat = { value: 0, since: 0 };

  constructor(
    private worker: VolumeWorker,
    private readonly spawn: () => VolumeWorker,
    private readonly mount: Mount,
    private conditions: Conditions,
  ) {
    this.brief();
  }

  send(task: Exclude<Task, { task: 'mount' }>): void {
    if (task.task === 'read') this.unanswered.push(...task.files);
    this.worker.send(task);
  }

  impose(conditions: Conditions): void {
    // Time spent paused does not count against a file.
    if (this.conditions.paused) this.beat.since = performance.now();
    this.conditions = conditions;
    this.worker.impose(conditions);
  }

  /** The next reply, which the tasks sent make one of this kind; undefined if it has not come yet. */
  poll<K extends Exclude<keyof Replies, 'gone'>>(kind: K): Replies[K] | undefined {
    // Read first: if no reply follows, the thread was at the oldest unanswered file.
    const { death, beat } = this.worker;
    const reply = this.worker.take();
    if (!reply) return this.whenSilent(kind, death, beat) as Replies[K] | undefined;
    if (reply[0] === 'gone') throw SyncAbort.removed(reply[1]);
    if (reply[0] !== kind) throw new Error(`Expected a ${kind} from the volume, and got a ${reply[0]}.`);
    if (reply[0] === 'listing') this.worker.tookEntries(listingWeight(reply[1]));
    else if (reply[0] === 'reading') this.unanswered.shift();
    return reply[1] as Replies[K];
  }

  /** Drops every task and reply, by going on with a new thread. */
  restart(): void {
    this.worker.stop();
    this.worker = this.spawn();
    this.beat = { value: 0, since: 0 };
    this.unanswered = [];
    this.brief();
  }

  close(): void {
    this.worker.stop();
  }

  private whenSilent(kind: keyof Replies, death: Error | null, beat: number): Reading | undefined {
    const inFile = kind === 'reading' && beat % 2 === 1;
    if (death && !inFile) throw SyncAbort.crashed(death);
    if (death) {
      return this.giveUpFile(
        errorCode(death) === 'ERR_WORKER_OUT_OF_MEMORY'
          ? { kind: 'damaged', reason: `Reading it took more than ${READER_HEAP_MB} MB, which is the limit.` }
          : { kind: 'unreadable', reason: `Its reader crashed: ${death.message}.` },
      );
    }
    if (beat !== this.beat.value) this.beat = { value: beat, since: performance.now() };
    const { fileTimeoutMs } = this.mount.settings;
    if (!inFile || performance.now() - this.beat.since < fileTimeoutMs) return undefined;
    return this.giveUpFile({ kind: 'unreadable', reason: `Reading it took over ${fileTimeoutMs} ms (fileTimeoutMs).` });
  }

  private giveUpFile(verdict: Reading): Reading {
    const files = this.unanswered.slice(1);
    this.restart();
    this.send({ task: 'read', files });
    return verdict;
  }

  private brief(): void {
    this.worker.impose(this.conditions);
    this.worker.send({ task: 'mount', ...this.mount });
  }
}
