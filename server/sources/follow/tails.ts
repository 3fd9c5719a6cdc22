import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EventDraft } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import { now } from '../../clock';
import type { Journal } from '../../journal/journal';
import { describeError } from '../../system-error';
import type { Source } from '../source';
import type { UnitFolders } from '../unit-folders/unit-folders';
import { isReadThrough } from './file-place';
import { FileFollower } from './follow-file';
import { followDaemon } from './follow-daemon';
import { IDLE_MS, followStream, readPacked } from './follow-stream';
import { FollowedLog } from './followed-log';
import type { LogPlan, Tail } from './plan';

const NOT_FOLLOWED = 'The log stopped being followed before the operation ended.';

/** The logs and DLT daemons being followed, each as a store. */
export class Tails implements Source {
  private readonly following = new Map<string, { log: FollowedLog; stop: AbortController; done: Promise<void> }>();

  constructor(
    private readonly journal: Journal,
    private readonly plan: LogPlan,
    private readonly folders: UnitFolders,
  ) {}

  async start(): Promise<void> {
    const stores = this.plan.tails.map((tail) => ({ id: this.attach(tail), tail }));
    await this.releaseOthers(stores.map(({ id }) => id));
    await Promise.all(stores.map(({ id, tail }) => this.follow(id, tail)));
  }

  async forget(store: Store): Promise<void> {
    if (store.kind !== 'log') return;
    await this.release(store);
    this.folders.forget(store.id);
  }

  /** Gives the log its store, and returns that store's id. */
  private attach({ name, path, identity, daemon }: Tail): string {
    const store = this.journal.history.storeId(identity, name);
    const data = { name, kind: 'log', mountpath: daemon ? identity : path, identity } as const;
    this.journal.append([{ time: now(), store, type: 'SYNCSCOPE_STORE_ATTACHED', data }]);
    return store;
  }

  /** Lines that come after it has returned are timed by their arrival. */
  private async follow(id: string, { name, path, daemon, isPacked }: Tail): Promise<void> {
    const { folders } = this.plan;
    if (folders && !this.folders.has(id, folders)) await this.folders.nameStore(id, folders);
    const stop = new AbortController();
    const log = new FollowedLog(
      this.journal,
      { id, name, isDaemon: daemon !== undefined },
      this.plan,
      stop.signal,
      this.folders,
    );
    // What a pipe carried while nobody read it is gone. A daemon keeps its messages.
    if (!log.place && !daemon) log.endInput(NOT_FOLLOWED);
    const stats = path === null ? null : await stat(path, { bigint: true }).catch(() => null);
    const backlog = stats !== null && !isReadThrough(stats, log.place);
    if (daemon) log.setState('waiting', `Connecting to the DLT daemon at ${name}.`);
    else log.setState(path === null || stats ? 'following' : 'waiting');
    await log.commit();
    const read = (): Promise<void> => {
      if (daemon) return followDaemon(daemon, log);
      if (path === null) return followStream(process.stdin, log);
      return isPacked ? readPacked(path, log) : new FileFollower(path, log, backlog).run();
    };
    const done = read().catch((error: unknown) => {
      if (!stop.signal.aborted) this.reportDefect(id, error);
    });
    this.following.set(id, { log, stop, done });
    await sleep(2 * IDLE_MS);
  }

  /** Stops following and closes the open runs. The place is kept, so that a later `--tail` repeats nothing. */
  private async release(store: Store): Promise<void> {
    await this.stop(store.id);
    const log = new FollowedLog(this.journal, store, this.plan, AbortSignal.abort(), this.folders);
    log.endOperations(NOT_FOLLOWED);
    log.setState('ended');
    await log.commit().catch(() => this.journal.assertWritable());
  }

  /** Marks the logs of an earlier start that this one does not follow. */
  private async releaseOthers(followed: readonly string[]): Promise<void> {
    for (const store of this.journal.overview.stores) {
      if (store.kind !== 'log' || !store.present || followed.includes(store.id)) continue;
      await this.release(store);
      this.journal.append([{ time: now(), store: store.id, type: 'SYNCSCOPE_STORE_REMOVED', data: {} }]);
    }
  }

  /** Open runs stay open, for the next start to go on with. */
  async close(): Promise<void> {
    await Promise.all([...this.following.keys()].map((id) => this.stop(id)));
  }

  private async stop(id: string): Promise<void> {
    const tail = this.following.get(id);
    this.following.delete(id);
    tail?.stop.abort();
    await tail?.done;
  }

  private reportDefect(store: string, error: unknown): void {
    console.error(error);
    const told = this.journal.store(store)?.log;
    if (!told) return;
    const data = { ...told, state: 'failed', message: `Following stopped: ${describeError(error)}.` } as const;
    this.journal.record([{ time: now(), store, type: 'SYNCSCOPE_LOG_STATUS', data } satisfies EventDraft]);
  }
}
