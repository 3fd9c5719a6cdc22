import { constants } from 'node:fs';
import { access, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EventDraft } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import type { QnxVersion } from '@/lib/unit-log/error-names';
import type { FolderNames } from '@/lib/unit-log/folder-names';
import { now } from '../../clock';
import type { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import { describeError, errorCode } from '../../system-error';
import { isReadThrough } from './file-place';
import { FileFollower } from './follow-file';
import { IDLE_MS, followStream } from './follow-stream';
import { FollowedLog } from './followed-log';

const STANDARD_INPUT = '-';
const NOT_FOLLOWED = 'The log stopped being followed before the operation ended.';

export interface Tail {
  name: string;
  /** Null for standard input. */
  path: string | null;
  identity: string;
}

/** The logs that `--tail` names, each once. A file need not exist yet, but one that does must be readable. */
export async function resolveTails(files: readonly string[]): Promise<Tail[]> {
  const tails = await Promise.all(files.map(resolveTail));
  return [...new Map(tails.map((tail) => [tail.identity, tail])).values()];
}

async function resolveTail(file: string): Promise<Tail> {
  if (file === STANDARD_INPUT) return { name: 'Standard input', path: null, identity: 'log:-' };
  const refusal = (cause: string): Refusal => new Refusal('bad-path', `Cannot follow "${file}": ${cause}.`);
  const given = resolve(file);
  const stats = await access(given, constants.R_OK)
    .then(() => stat(given))
    .catch((error: unknown) => {
      if (errorCode(error) !== 'ENOENT') throw refusal(describeError(error));
    });
  if (stats?.isDirectory()) throw refusal('it is a folder');
  // The last part is left as it is: a link to the newest log is pointed at another with each rotation.
  const path = join(await realpath(dirname(given)).catch(() => dirname(given)), basename(given));
  return { name: basename(given), path: given, identity: `log:${path}` };
}

/** The logs being followed, each as a store. */
export class Tails {
  private readonly following = new Map<string, { log: FollowedLog; stop: AbortController; done: Promise<void> }>();

  constructor(
    private readonly journal: Journal,
    private readonly qnx: QnxVersion,
  ) {}

  /** Gives the log its store, and returns that store's id. Nothing is read before `start`. */
  attach({ name, path, identity }: Tail): string {
    const store = this.journal.history.storeId(identity, name);
    const data = { name, kind: 'log', mountpath: path, identity } as const;
    this.journal.append([{ time: now(), store, type: 'SYNCSCOPE_STORE_ATTACHED', data }]);
    return store;
  }

  /** Lines that come after it has returned are timed by their arrival. */
  async start(id: string, { name, path }: Tail, names: FolderNames): Promise<void> {
    const stop = new AbortController();
    const log = new FollowedLog(this.journal, { id, name }, this.qnx, stop.signal);
    log.folderNames = names;
    // What a pipe carried while nobody read it is gone.
    if (!log.place) log.endInput(NOT_FOLLOWED);
    const stats = path === null ? null : await stat(path, { bigint: true }).catch(() => null);
    const backlog = stats !== null && !isReadThrough(stats, log.place);
    log.setState(path === null || stats ? 'following' : 'waiting');
    await log.commit();
    const reading = path === null ? followStream(process.stdin, log) : new FileFollower(path, log, backlog).run();
    const done = reading.catch((error: unknown) => {
      if (!stop.signal.aborted) this.reportDefect(id, error);
    });
    this.following.set(id, { log, stop, done });
    await sleep(2 * IDLE_MS);
  }

  rename(id: string, names: FolderNames): void {
    const log = this.following.get(id)?.log;
    if (log) log.folderNames = names;
  }

  /** Stops following and closes the open runs. The place is kept, so that a later `--tail` repeats nothing. */
  async release(store: Store): Promise<void> {
    await this.stop(store.id);
    const log = new FollowedLog(this.journal, store, this.qnx, AbortSignal.abort());
    log.endOperations(NOT_FOLLOWED);
    log.setState('ended');
    await log.commit().catch(() => this.journal.assertWritable());
  }

  /** Marks the logs of an earlier start that this one does not follow. */
  async releaseOthers(followed: readonly string[]): Promise<void> {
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
