import { receiveMessageOnPort } from 'node:worker_threads';
import { NO_FAULTS } from '@/lib/events/faults';
import type { Faults } from '@/lib/events/types';
import type { FaultSource } from './faults';
import { SLOT, type Conditions, type VolumeLink } from './protocol';

/** Stands before each call on the medium, and holds the thread there for a pause or an injected latency. */
export class Gate implements FaultSource {
  private seen = 0;
  private conditions: Conditions = { paused: false, faults: NO_FAULTS };

  constructor(private readonly link: VolumeLink) {}

  before(slow: boolean): Faults {
    let since: number | undefined;
    for (;;) {
      const { paused, faults } = this.latest();
      let waitMs = paused ? Infinity : 0;
      if (!paused && slow && faults.latencyMs > 0 && !faults.pulled) {
        waitMs = (since ??= performance.now()) + faults.latencyMs - performance.now();
      }
      if (waitMs <= 0) return faults;
      Atomics.wait(this.link.shared, SLOT.conditions, this.seen, waitMs);
    }
  }

  private latest(): Conditions {
    const sent = Atomics.load(this.link.shared, SLOT.conditions);
    for (; this.seen < sent; this.seen += 1) {
      this.conditions = receiveMessageOnPort(this.link.conditions)?.message as Conditions;
    }
    return this.conditions;
  }
}
