import type { Spent } from '@/lib/events/types';
import type { RawPath } from '../volume/raw-names';

const SLOWEST = 20;

const tenths = (ms: number): number => Math.round(ms * 10) / 10;

/**
 * Says where an operation's time went. The volume process works while rows are written, so only the sync's own clock is
 * shared out: a wait for the volume goes to the medium and to parsing, as the calls meanwhile spent their time, and the
 * rest is the database's. The parts add up to the whole, and the largest is the one that held the sync up.
 */
export class Stopwatch {
  private startedAt = performance.now();
  private suspendedMs = 0;
  private mediumMs = 0;
  private parsingMs = 0;
  /** Since the last sharing out. */
  private recent = { waitedMs: 0, totalMs: 0, mediumMs: 0 };
  private readonly slow: { path: RawPath; ms: number }[] = [];

  /** What came before MS_SYNC_STARTED does not count, but for the wait for a call that is still under way. */
  start(waitedMs: number): void {
    this.startedAt = performance.now() - waitedMs;
    this.recent = { waitedMs, totalMs: 0, mediumMs: 0 };
  }

  waited(ms: number): void {
    this.recent.waitedMs += ms;
  }

  suspended(ms: number): void {
    this.suspendedMs += ms;
  }

  called(path: RawPath | null, totalMs: number, mediumMs: number): void {
    const { recent, slow } = this;
    recent.totalMs += totalMs;
    recent.mediumMs += mediumMs;
    if (path === null || totalMs <= (slow[SLOWEST - 1]?.ms ?? 0)) return;
    const earlier = slow.find((call) => call.path === path);
    if (earlier) earlier.ms = Math.max(earlier.ms, totalMs);
    else slow.push({ path, ms: totalMs });
    slow.sort((a, b) => b.ms - a.ms).splice(SLOWEST);
  }

  spent(): Spent {
    const { waitedMs, totalMs, mediumMs } = this.recent;
    if (totalMs > 0) {
      const share = Math.min(1, mediumMs / totalMs);
      this.mediumMs += waitedMs * share;
      this.parsingMs += waitedMs * (1 - share);
      this.recent = { waitedMs: 0, totalMs: 0, mediumMs: 0 };
    }
    // A call that has not returned is put down to the medium until it says otherwise.
    const medium = this.mediumMs + this.recent.waitedMs;
    const rest = performance.now() - this.startedAt - this.suspendedMs - medium - this.parsingMs;
    return { mediumMs: tenths(medium), parsingMs: tenths(this.parsingMs), databaseMs: tenths(Math.max(0, rest)) };
  }

  slowest(): { path: RawPath; ms: number }[] {
    return this.slow.map(({ path, ms }) => ({ path, ms: tenths(ms) }));
  }
}
