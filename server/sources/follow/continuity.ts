// What a daemon sends after a new connection need not follow on from what it sent before.
import { hash } from 'node:crypto';
import type { DltMessage } from '@/lib/dlt/dlt-reader';

const MOST_REMEMBERED = 100_000;
const MOST_STORED = 300;

/** Plain data, so that a daemon can be followed on after a restart. */
export interface ContinuityState {
  /** Digests of the latest messages. */
  seen: string[];
  /** For each ECU, the latest message's sender and counter. */
  latest: [ecu: string, { sender: string; counter: number }][];
}

/** Knows a message that has come before, and one that others may be missing before. */
export class Continuity {
  private order: string[];
  private seen: Set<string>;
  private readonly latest: Map<string, ContinuityState['latest'][number][1]>;
  private interrupted = new Set<string>();

  constructor(state?: ContinuityState) {
    this.order = state?.seen ?? [];
    this.seen = new Set(this.order);
    this.latest = new Map(state?.latest);
    this.interrupt();
  }

  interrupt(): void {
    this.interrupted = new Set(this.latest.keys());
  }

  place(message: DltMessage): 'repeat' | 'after-gap' | 'next' {
    const { kind, ecu, sender, counter, uptimeMs, text } = message;
    if (kind !== 'text') return 'next';
    // Without an uptime, a unit that does the same after a reboot would be taken for a repeat.
    if (uptimeMs && this.isRepeat(`${ecu} ${sender} ${counter} ${uptimeMs} ${text}`)) return 'repeat';
    const before = this.latest.get(ecu);
    this.latest.set(ecu, { sender, counter });
    const followsOn = before?.sender === sender && (before.counter + 1) % 256 === counter;
    return this.interrupted.delete(ecu) && !followsOn ? 'after-gap' : 'next';
  }

  state(): ContinuityState {
    return { seen: this.order.slice(-MOST_STORED), latest: Array.from(this.latest).slice(-MOST_STORED) };
  }

  private isRepeat(identity: string): boolean {
    const digest = hash('sha1', identity, 'base64').slice(0, 12);
    if (this.seen.has(digest)) return true;
    this.seen.add(digest);
    if (this.order.push(digest) > 2 * MOST_REMEMBERED)
      this.seen = new Set((this.order = this.order.slice(-MOST_REMEMBERED)));
    return false;
  }
}
