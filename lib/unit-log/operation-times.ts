// The times of one operation's events. It keeps to the clock that it began with, and never runs backwards.
import { JITTER_MS, type Arrival, type Stamp } from './log-clock';
import type { RunDrafts } from './run-drafts';

/** A unit boots in 1970 and learns the date later. A longer step within one operation is taken for that. */
const LONGEST_SILENCE_MS = 24 * 3_600_000;
/** A followed file is looked at about this often. */
const ARRIVAL_STEP_MS = 50;
/** An operation that reached a logger within this time had waited in a buffer. */
const BURST_MS = 50;
/** How much the way to the PC may vary before the PC's clock is taken to disagree with the unit's. */
const DELAY_MS = 250;

/** Plain data, so that a reader can go on after a restart. */
export interface OperationTimes {
  run: number;
  /** Where its times come from. */
  clock: 'prefix' | 'arrival' | 'none';
  openedAt: number;
  time: number;
  /** Makes up for a clock that was set while it ran. */
  shiftMs: number;
  /** It has a note that says that some of its times are not known. */
  gapNoted: boolean;
  /** The unit's own clock, where that is the coarser of two. It takes over if the finer one disagrees with it. */
  coarse?: { shiftMs: number; inUse: boolean };
}

/** One line's place in time. */
export interface Moment {
  line: number;
  stamp: Stamp | null;
  arrival: Arrival;
}

export function beginTimes(run: number, { stamp, arrival }: Moment): { times: OperationTimes; resolutionMs?: number } {
  const clock = stamp ? 'prefix' : arrival.live ? 'arrival' : 'none';
  const time = stamp?.time ?? arrival.time;
  const coarse = stamp?.coarse ? { shiftMs: time - stamp.coarse.time, inUse: false } : undefined;
  return {
    times: { run, clock, openedAt: time, time, shiftMs: 0, gapNoted: false, coarse },
    resolutionMs: stamp?.resolutionMs ?? (arrival.live ? ARRIVAL_STEP_MS : undefined),
  };
}

/** Moves the operation on to this line, which may be its last. Returns what is not known of its time, if anything. */
export function moveOn(times: OperationTimes, moment: Moment, isLast: boolean, drafts: RunDrafts): string | null {
  const { line, stamp, arrival } = moment;
  if (times.clock === 'none') return null;
  const fresh = drafts.fresh.get(times.run);
  if (times.clock === 'arrival') {
    // The time of lines that were not live may be from a file server's clock, which says nothing of ours.
    const gap = advance(times, Math.max(arrival.time, arrival.live ? 0 : times.time - times.shiftMs), line);
    // An operation that arrived in one piece was pasted or held in a buffer, and did not take 0 ms.
    if (isLast && fresh && times.time === times.openedAt) fresh.opening.timed = false;
    return (
      gap ?? (arrival.live ? null : `Lines from ${line} were not read as they came, so their times are estimates.`)
    );
  }
  if (!stamp) return `Line ${line} has no time. It is drawn at the time of the event before it.`;

  const isBurst = isLast && stamp.time - times.openedAt < BURST_MS;
  if (isBurst && fresh && stamp.byArrival) fresh.opening.timed = false;
  const { coarse } = times;
  const own = stamp.coarse ?? stamp;
  const ownTime = own.time + (coarse?.shiftMs ?? 0);
  let gap: string | null = null;
  if (coarse?.inUse === false) {
    coarse.inUse = isBurst || !stamp.coarse || Math.abs(ownTime - stamp.time) > own.resolutionMs + DELAY_MS;
    if (coarse.inUse && fresh) {
      times.time = times.openedAt;
      for (const [draft, time] of fresh.coarseTimes) draft.time = times.time = Math.max(times.time, time);
    } else if (coarse.inUse) gap = `The lines before ${line} came late, so their times are estimates.`;
  }
  if (fresh) fresh.opening.resolutionMs = (coarse?.inUse ? own : stamp).resolutionMs;
  return advance(times, coarse?.inUse ? ownTime : stamp.time, line) ?? gap;
}

function advance(times: OperationTimes, reading: number, line: number): string | null {
  const time = Math.round((reading + times.shiftMs) * 10) / 10;
  if (time >= times.time - JITTER_MS && time <= times.time + LONGEST_SILENCE_MS) {
    times.time = Math.max(times.time, time);
    return null;
  }
  times.shiftMs = times.time - reading;
  return `The clock was set at line ${line}, so the time since the line before is unknown.`;
}
