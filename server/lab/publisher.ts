import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { EventData } from '@/lib/events/types';
import { OFFLINE_AFTER_MS } from '@/lib/lab/benches';
import { LAB_FORMAT, MAX_BENCH_STORES, MAX_TEXT_LENGTH, runMessageSchema } from '@/lib/lab/messages';
import type { BenchStore, RunMessage, StateMessage } from '@/lib/lab/messages';
import { currentRun, type Store } from '@/lib/run/overview';
import { storeStatus } from '@/lib/run/status';
import { gravestOf, worstFirst } from '@/lib/run/worst-first';
import { now } from '../clock';
import type { Journal } from '../journal/journal';
import { warn } from '../terminal';
import type { BenchPlan } from './address';
import { converse, keyOf, within, type Broker, type Conversation } from './broker';
import { publish, readEntry } from './streams';

const LOOK_MS = 200;
const HEARTBEAT_MS = 1000;
const RUNS_A_ROUND = 200;
const FAREWELL_MS = 2000;
const LEASE = { expiration: { type: 'PX', value: OFFLINE_AFTER_MS } } as const;

type LabState = EventData<'SYNCSCOPE_LAB_STATUS'>['state'];

/**
 * Tells a lab of this bench. It only ever reads the journal, in its own time, so no sync waits for it. It keeps no
 * queue either: the last run in the broker says where to go on from, and an empty broker gets them all again.
 */
export class Publisher implements Conversation {
  private readonly stop = new AbortController();
  private readonly ended: Promise<void>;
  /** The same after a restart, so that a bench does not have to wait for its own lease to run out. */
  private readonly place: string;
  private readonly self: string;
  private hasHeldName = false;
  private isLeaving = false;
  private isContested = false;
  private sent = { at: -Infinity, state: '' };
  private reported: { state: LabState; message: string | null } | undefined;

  /** `urls` are those that the server listens on, for a bench that was given no public one. */
  constructor(
    private readonly journal: Journal,
    private readonly plan: BenchPlan,
    private readonly urls: string[],
  ) {
    this.place = createHash('sha256').update(`${hostname()} ${journal.path}`).digest('hex');
    this.self = `${this.place} ${randomUUID()}`;
    this.ended = converse(plan.lab, this, this.stop.signal);
  }

  /** Publishes the last state and gives up the name, if the broker is quick about it. */
  async close(): Promise<void> {
    this.isLeaving = true;
    if (this.reported?.state !== 'unreachable') await within(FAREWELL_MS, this.ended).catch(() => undefined);
    this.stop.abort();
  }

  async round(broker: Broker, isFirst: boolean): Promise<number> {
    const { name } = this.plan;
    const isLast = this.isLeaving;
    const isDue = isFirst || isLast || performance.now() - this.sent.at >= HEARTBEAT_MS;
    if (!isDue && JSON.stringify(this.state()) === this.sent.state) return LOOK_MS;

    const [isOurs, after] = await Promise.all([this.claimName(broker), this.lastPublished(broker)]);
    const state = this.state();
    const runs = isOurs ? this.runsAfter(after) : [];
    if (isOurs) await publish(broker, name, state, runs);
    if (!isOurs || this.isContested) {
      const outcome = isOurs ? 'the other one is not shown' : 'this one is not published';
      this.report('refused', `Two live benches are named "${name}", so ${outcome}. Give each its own with --bench.`);
    } else this.report('connected', null);
    if (runs.length === RUNS_A_ROUND) {
      this.sent.at = -Infinity;
      return 0;
    }
    this.sent = { at: performance.now(), state: JSON.stringify(state) };
    if (isLast && isOurs) await broker.del(keyOf('owner', name));
    if (isLast) this.stop.abort();
    return LOOK_MS;
  }

  lost(reason: string): void {
    const message = `The lab at ${this.plan.lab.shown} cannot be reached: ${reason}.`;
    // A broker that fails in a new way at each try would fill the journal.
    if (this.reported?.state !== 'unreachable' || /password/.test(reason)) this.report('unreachable', message);
  }

  private async claimName(broker: Broker): Promise<boolean> {
    const [ownerKey, rivalKey] = [keyOf('owner', this.plan.name), keyOf('rival', this.plan.name)];
    const [, owner, rival] = await Promise.all([
      broker.set(ownerKey, this.self, { ...LEASE, condition: 'NX' }),
      broker.get(ownerKey),
      broker.get(rivalKey),
    ]);
    // Only once, or two copies of one machine would take the name from each other for ever.
    const isOurs = owner === this.self || (!this.hasHeldName && owner?.startsWith(this.place) === true);
    this.hasHeldName ||= isOurs;
    this.isContested = isOurs && rival !== null && rival !== this.self;
    await broker.set(isOurs ? ownerKey : rivalKey, this.self, LEASE);
    return isOurs;
  }

  /** The `seq` of the broker's last run, or 0 if that is not one of this journal's. */
  private async lastPublished(broker: Broker): Promise<number> {
    const entries = await broker.xRevRange(keyOf('runs', this.plan.name), '+', '-', { COUNT: 1 });
    const last = readEntry(runMessageSchema, entries?.[0]?.message ?? {});
    if (typeof last === 'string' || last.journal !== this.journal.id) return 0;
    return last.run.seq <= this.journal.overview.seq ? last.run.seq : 0;
  }

  private runsAfter(seq: number): RunMessage[] {
    const { history, id: journal } = this.journal;
    return history.results(seq, RUNS_A_ROUND).map((run) => ({ version: LAB_FORMAT, journal, run }));
  }

  private state(): StateMessage {
    const { overview, failure } = this.journal;
    const time = now();
    const problem =
      failure ??
      (this.isContested ? 'Another live bench has this name, and is not shown.' : null) ??
      (overview.service.state === 'running' ? null : 'Its sync service has shut down.');
    return {
      version: LAB_FORMAT,
      url: this.plan.publicUrl ?? this.urls[1] ?? this.urls[0] ?? '',
      problem: problem && clip(problem),
      stores: worstFirst(overview.stores, time)
        .slice(0, MAX_BENCH_STORES)
        .map((store) => benchStore(store, time)),
    };
  }

  private report(state: LabState, message: string | null): void {
    const before = this.reported;
    if (this.isLeaving || (before?.state === state && before.message === message)) return;
    this.reported = { state, message };
    if (before || message) warn(message ?? `This bench is in the lab at ${this.plan.lab.shown} now.`);
    const data = { bench: this.plan.name, state, message };
    this.journal.record([{ time: now(), store: null, type: 'SYNCSCOPE_LAB_STATUS', data }]);
  }
}

function clip(text: string): string {
  return text.slice(0, MAX_TEXT_LENGTH);
}

function benchStore(store: Store, time: number): BenchStore {
  const { id, name, kind, state } = store;
  const { condition, headline, percent } = storeStatus(store, time);
  const run = currentRun(store);
  const [worst] = run?.findings ?? [];
  return {
    id,
    name: clip(name),
    kind,
    state,
    condition,
    gravest: gravestOf(store, time),
    headline: clip(headline),
    percent,
    run: run?.id ?? null,
    verdict: run?.verdict ?? null,
    finding: worst ? clip(worst.title) : null,
    labels: run?.labels ?? {},
  };
}
