import { isDeepStrictEqual } from 'node:util';
import { hasFaults } from '@/lib/events/faults';
import type { EventBody, EventDraft, Faults } from '@/lib/events/types';
import { now } from '../../clock';
import { Refusal } from '../../refusal';
import type { Command, Job } from '../protocol';
import { SyncAbort, abortEvents, type AbortReason } from '../sync-abort';
import { EXIT_MS } from '../volume/child';
import { ThreadHost, type SyncHost } from './sync-host';

const MAX_OPEN_PER_STORE = 32;
/** Past this many operations that left a process stuck on a medium, no more are sent after them. */
const MAX_STUCK_PER_MEDIUM = 2;

/** Where the engine's events go. */
export interface EventSink {
  nextRunId(): number;
  record(drafts: readonly EventDraft[]): void;
}

interface Operation {
  job: Job;
  /** Null while it waits. */
  host: SyncHost | null;
  /** Commands for when it has started; null from then on. */
  held: Command[] | null;
  isStopping: boolean;
  /** Set when its events are being dropped. It ends with this reason, whatever the thread says. */
  muted: AbortReason | null;
  onEnd: (() => void)[];
}

/** Runs operations in the order asked: `maxThreads` at once, and one at a time on each store. */
export class Scheduler {
  private readonly open = new Map<number, Operation>();
  /** Those that have ended, and whose threads may still be there. */
  private lingering: { host: SyncHost; mountpath: string; endedAt: number }[] = [];

  constructor(
    private readonly sink: EventSink,
    private readonly maxThreads: number,
    private readonly spawn: () => SyncHost = () => new ThreadHost(),
  ) {}

  /** Returns the operation's id: that of an equal one, if one is waiting or running. */
  submit(asked: Omit<Job, 'operationId'>): number {
    const { store, scope, settings, labels } = asked;
    const others = [...this.open.values()].filter(({ job, isStopping }) => job.store.id === store.id && !isStopping);
    const equal = others.find(({ job }) =>
      isDeepStrictEqual([job.scope, job.settings, job.labels], [scope, settings, labels]),
    );
    if (equal) return equal.job.operationId;
    if (others.length >= MAX_OPEN_PER_STORE) {
      throw new Refusal(
        'too-many',
        `${store.name} has ${MAX_OPEN_PER_STORE} syncs waiting already, which is the limit.`,
      );
    }
    const operationId = this.sink.nextRunId();
    const job = { ...asked, operationId };
    const mustWait = !this.hasRoomFor(job);
    this.open.set(operationId, { job, host: null, held: [], isStopping: false, muted: null, onEnd: [] });
    this.record(job, [opening(job), ...(mustWait ? [milestone('MMSYNC_EVENT_MS_SYNC_PENDING', job)] : [])]);
    this.startWaiting();
    return operationId;
  }

  /** Undefined once the operation has ended. */
  jobOf(id: number): Job | undefined {
    return this.open.get(id)?.job;
  }

  isWaiting(id: number): boolean {
    return this.open.get(id)?.host === null;
  }

  ended(id: number): Promise<void> {
    return new Promise((resolve) => this.open.get(id)?.onEnd.push(resolve) ?? resolve());
  }

  isBusy(store: string): boolean {
    return [...this.open.values()].some(({ job }) => job.store.id === store);
  }

  /** An operation that is waiting gets the command when it starts. */
  send(id: number, command: Command): void {
    const operation = this.open.get(id);
    if (operation?.host && !operation.held) operation.host.send(command);
    else operation?.held?.push(command);
  }

  setFaults(store: string, faults: Faults): void {
    for (const { job, host } of this.open.values()) {
      if (job.store.id !== store) continue;
      job.faults = faults;
      host?.send({ command: 'faults', faults });
      this.record(job, [{ type: 'SYNCSCOPE_FAULTS_SET', data: faults }]);
    }
  }

  /** Resolves when all the chosen operations have ended. */
  async stop(isChosen: (job: Job) => boolean, reason: AbortReason): Promise<void> {
    const chosen = [...this.open.values()].filter(({ job }) => isChosen(job));
    // All are marked first, so that none takes the place that another gives up.
    for (const operation of chosen) operation.isStopping = true;
    const ends = chosen.map(({ job }) => this.ended(job.operationId));
    for (const operation of chosen) {
      if (operation.host) operation.host.stop(reason);
      else this.end(operation, reason);
    }
    await Promise.all(ends);
  }

  /** For a sink that is out of room: what little it has left goes to the aborts, not to events still on their way. */
  abandonAll(reason: AbortReason): void {
    for (const operation of this.open.values()) operation.muted ??= reason;
    void this.stop(() => true, reason);
  }

  private hasRoomFor({ store }: Job): boolean {
    const running = [...this.open.values()].filter(({ host }) => host !== null);
    return running.length < this.maxThreads && running.every(({ job }) => job.store.id !== store.id);
  }

  private stuckOn({ store }: Job): number {
    this.lingering = this.lingering.filter(({ host }) => host.isAlive);
    const since = performance.now() - EXIT_MS;
    return this.lingering.filter(({ mountpath, endedAt }) => mountpath === store.mountpath && endedAt < since).length;
  }

  private startWaiting(): void {
    for (const operation of this.open.values()) {
      const { job, host, isStopping } = operation;
      if (host || isStopping || !this.hasRoomFor(job)) continue;
      if (this.stuckOn(job) >= MAX_STUCK_PER_MEDIUM) {
        this.begin(operation);
        this.end(
          operation,
          SyncAbort.notAnswering(job.store.mountpath, 'the calls of earlier syncs have not returned').reason,
        );
        continue;
      }
      operation.host = this.spawn();
      operation.host.run(job, {
        ready: () => this.begin(operation),
        events: (events) => operation.muted ?? this.sink.record(events),
        ended: (reason) => this.end(operation, operation.muted ?? reason),
      });
    }
  }

  private begin(operation: Operation): void {
    const { job, host, held } = operation;
    operation.held = null;
    this.record(job, [milestone('MMSYNC_EVENT_MS_SYNC_STARTED', job)]);
    host?.send({ command: 'start' });
    for (const command of held ?? []) host?.send(command);
  }

  private end({ job, host, onEnd }: Operation, reason: AbortReason | null): void {
    if (!this.open.delete(job.operationId)) return;
    if (host) this.lingering.push({ host, mountpath: job.store.mountpath, endedAt: performance.now() });
    if (reason) this.record(job, abortEvents(job.operationId, reason));
    this.startWaiting();
    for (const resolve of onEnd) resolve();
  }

  private record({ store, operationId }: Job, bodies: EventBody[]): void {
    this.sink.record(bodies.map((body) => ({ time: now(), store: store.id, run: operationId, ...body })));
  }
}

function opening({ operationId, store, scope, faults, labels, settings: { budgets, profile } }: Job): EventBody {
  const origin = { operationId, storeName: store.name, source: 'engine', imported: false, timed: true } as const;
  const terms = {
    ...(Object.keys(labels).length > 0 && { labels }),
    ...(Object.keys(budgets).length > 0 && { budgets }),
    ...(profile && { profile: profile.name }),
  };
  return {
    type: 'SYNCSCOPE_RUN_OPENED',
    data: { ...origin, scope, faults: hasFaults(faults) ? faults : null, ...terms },
  };
}

function milestone(type: 'MMSYNC_EVENT_MS_SYNC_PENDING' | 'MMSYNC_EVENT_MS_SYNC_STARTED', job: Job): EventBody {
  return { type, data: { operation_id: job.operationId, error: 'NONE' } };
}
