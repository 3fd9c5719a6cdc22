import { formatCount, plural } from '@/lib/format/numbers';
import { OFFLINE_AFTER_MS, worstBenchFirst, type Bench } from '@/lib/lab/benches';
import { BENCH_NAME, runMessageSchema, stateMessageSchema, type RunMessage } from '@/lib/lab/messages';
import { now } from '../clock';
import { describeError } from '../system-error';
import { warn } from '../terminal';
import type { LabAddress } from './address';
import { converse, keyOf, type Broker, type Conversation } from './broker';
import { FORGET_AFTER_MS, readEntry } from './streams';
import type { Heard, WallDatabase } from './wall-database';

const READ_MS = 100;
const FIND_BENCHES_MS = 500;
const SAVE_MS = 10_000;
/** One read of all the streams together, so that a long history does not hold up the states. */
const ENTRIES_A_ROUND = 400;
const MAX_BENCHES = 1000;
const NO_STATE: Heard['state'] = { url: null, problem: null, stores: [] };

/** Follows every bench of a lab. It writes nothing to the broker, so any number of walls can. */
export class Wall implements Conversation {
  private readonly stop = new AbortController();
  private readonly heard: Map<string, Heard>;
  /** The streams in the broker, each with its bench and the last entry that was read. */
  private streams = new Map<string, { bench: string; id: string }>();
  /** By bench, until it sends a state that can be read. */
  private readonly badStates = new Map<string, string>();
  private badRuns = { count: 0, last: '' };
  private readonly troubles: Partial<Record<'broker' | 'storage' | 'crowd', string>>;
  private foundAt = -Infinity;
  private savedAt = -Infinity;

  constructor(
    private readonly lab: LabAddress,
    private readonly database: WallDatabase,
  ) {
    this.heard = database.benches();
    this.troubles = { broker: `Connecting to the lab at ${lab.shown}.` };
    void converse(lab, this, this.stop.signal);
  }

  /** Worst first. */
  get benches(): Bench[] {
    const time = now();
    const benches = Array.from(this.heard, ([name, { at, state }]): Bench => {
      // After the clock is set back, a message seems to be from the future, which is no sign of life.
      const online = Math.abs(time - at) < OFFLINE_AFTER_MS;
      const silentMs = online ? null : Math.max(OFFLINE_AFTER_MS, Math.round(time - at));
      const { url, problem, stores } = state;
      return { name, online, silentMs, url, problem: this.badStates.get(name) ?? problem, stores };
    });
    return worstBenchFirst(benches);
  }

  get problems(): string[] {
    const { count, last } = this.badRuns;
    const unread = count === 0 ? [] : [`${plural(count, 'message')} about runs could not be read. The last, ${last}.`];
    return [...Object.values(this.troubles), ...unread];
  }

  has(bench: string): boolean {
    return this.heard.has(bench);
  }

  close(): void {
    this.stop.abort();
    this.store(() => this.database.saveBenches(this.heard));
  }

  async round(broker: Broker, isFirst: boolean): Promise<number> {
    // It may be another broker, whose ids start anew. Reading a run twice does no harm.
    if (isFirst) this.startOver();
    if (isFirst || performance.now() - this.foundAt >= FIND_BENCHES_MS) await this.findStreams(broker);
    const wanted = Array.from(this.streams, ([key, { id }]) => ({ key, id }));
    const COUNT = Math.ceil((2 * ENTRIES_A_ROUND) / (wanted.length + 1));
    const [read, [seconds, micros]] = await Promise.all([
      wanted.length > 0 ? broker.xRead(wanted, { COUNT }) : null,
      broker.time(),
    ]);
    const brokerNow = Number(seconds) * 1000 + Number(micros) / 1000;

    const runs: [string, RunMessage][] = [];
    const known = this.heard.size;
    for (const { name: key, messages } of read ?? []) {
      const stream = this.streams.get(key);
      if (!stream) continue;
      for (const { id, message } of messages) {
        stream.id = id;
        if (key === keyOf('runs', stream.bench)) runs.push(...this.readRun(stream.bench, message));
        // An entry's id is the broker's time as it came, so the benches' clocks do not matter.
        else this.readState(stream.bench, message, now() - Math.max(0, brokerNow - parseInt(id, 10)));
      }
    }
    this.store(() => this.database.saveRuns(runs));
    if (this.heard.size > known || performance.now() - this.savedAt >= SAVE_MS) this.saveBenches();
    delete this.troubles.broker;
    return read?.some(({ messages }) => messages.length === COUNT) ? 0 : READ_MS;
  }

  lost(reason: string): void {
    const message = `The lab at ${this.lab.shown} cannot be reached: ${reason}.`;
    if (message !== this.troubles.broker && !this.stop.signal.aborted) warn(message);
    this.troubles.broker = message;
  }

  private startOver(): void {
    this.streams.clear();
    this.badRuns = { count: 0, last: '' };
    delete this.troubles.storage;
  }

  private async findStreams(broker: Broker): Promise<void> {
    const streams: typeof this.streams = new Map();
    const names = new Set(this.heard.keys());
    delete this.troubles.crowd;
    for await (const keys of broker.scanIterator({ MATCH: 'syncscope:*', TYPE: 'stream', COUNT: 5000 })) {
      for (const key of keys) {
        const bench = key.split(':').slice(2).join(':');
        if (!BENCH_NAME.test(bench) || ![keyOf('state', bench), keyOf('runs', bench)].includes(key)) continue;
        if (names.size < MAX_BENCHES) names.add(bench);
        if (names.has(bench)) streams.set(key, this.streams.get(key) ?? { bench, id: '0' });
        else this.troubles.crowd = `The lab has more than ${formatCount(MAX_BENCHES)} benches. The rest are not shown.`;
      }
    }
    this.streams = streams;
    this.foundAt = performance.now();
  }

  private readState(bench: string, entry: Record<string, string>, at: number): void {
    const state = readEntry(stateMessageSchema, entry);
    if (typeof state !== 'string') {
      this.badStates.delete(bench);
      this.heard.set(bench, { at, state });
      return;
    }
    this.badStates.set(bench, `Its last message could not be read: ${state}.`);
    if (!this.heard.has(bench)) this.heard.set(bench, { at, state: NO_STATE });
  }

  private readRun(bench: string, entry: Record<string, string>): [string, RunMessage][] {
    const message = readEntry(runMessageSchema, entry);
    if (typeof message !== 'string') return [[bench, message]];
    this.badRuns = { count: this.badRuns.count + 1, last: `from ${bench}: ${message}` };
    return [];
  }

  private saveBenches(): void {
    this.savedAt = performance.now();
    for (const [bench, { at }] of this.heard) {
      if (now() - at < FORGET_AFTER_MS || this.streams.has(keyOf('state', bench))) continue;
      this.heard.delete(bench);
      this.store(() => this.database.forget(bench));
    }
    this.store(() => this.database.saveBenches(this.heard));
  }

  /** The states stay live on a full disk. */
  private store(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.troubles.storage = `Runs may be missing, since the wall could not write its data: ${describeError(error)}. Mend that, and restart it.`;
    }
  }
}
