import { join } from 'node:path';
import type { Labels } from '@/lib/events/labels';
import { EPOCH_MS, EventScript } from '@/lib/run/event-script';
import type { Verdict } from '@/lib/run/run';
import { now } from '../clock';
import { Journal } from '../journal/journal';
import { Publisher } from '../lab/publisher';
import type { TestBroker } from './broker';
import { tempDir } from './temp-store';

/** A bench in this process: the real journal and publisher, with scripted runs in the place of an engine. */
export class SimulatedBench {
  readonly journal = Journal.open(join(tempDir(), 'journal.db'), 200).journal;
  private readonly publisher: Publisher;

  constructor(
    broker: TestBroker,
    readonly name: string,
    stores: readonly string[],
  ) {
    for (const store of stores) {
      const data = { name: store, kind: 'folder', mountpath: `/media/${store}`, identity: store } as const;
      this.journal.append([{ time: now(), store, type: 'SYNCSCOPE_STORE_ATTACHED', data }]);
    }
    const plan = { lab: { url: broker.url, shown: 'the test broker' }, name, publicUrl: 'http://127.0.0.1:3000' };
    this.publisher = new Publisher(this.journal, plan, []);
  }

  /** A run that has just ended, after `ms`. */
  finish(store: string, verdict: Exclude<Verdict, 'unknown'>, ms = 1000, labels: Labels = {}): void {
    const script = new EventScript(this.journal.nextRunId(), { storeName: store, labels }).start().playable(ms / 20);
    if (verdict === 'warnings') script.problem(ms / 10, [1, '/Downloads/cut.mp3']);
    if (verdict === 'failed') script.abort(ms, 'READ', { cause: 'removed' });
    else script.passes(ms / 4, ms * 0.9, ms);
    this.write(store, script, ms);
  }

  /** Opens a run, and returns what moves it on. */
  begin(store: string): () => void {
    const script = new EventScript(this.journal.nextRunId(), { storeName: store }).start().pass(0, 1);
    this.write(store, script, 0);
    let done = 0;
    return () => this.write(store, script.progress(0, 2, (done += 7), 100_000, `/Album/Track ${done}.mp3`), 0);
  }

  async close(): Promise<void> {
    await this.publisher.close();
    this.journal.close();
  }

  private write(store: string, script: EventScript, ms: number): void {
    const shiftMs = now() - ms - EPOCH_MS;
    this.journal.append(script.events.splice(0).map((event) => ({ ...event, store, time: event.time + shiftMs })));
  }
}
