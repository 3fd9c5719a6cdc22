// Turns the clocks of one unit's lines into one time. The unit's own gives durations; the PC's only the time of day.
import type { Entry } from './entries';
import { DAY_MS, readStamps, type Reading } from './stamps';

/** Lines from two threads may be stamped slightly out of order. */
export const JITTER_MS = 1000;
/** DLT's uptime is 32 bits of 0.1 ms, and starts again after five days. */
const UPTIME_RANGE_MS = 2 ** 32 / 10;
const AROUND_WRAP_MS = 600_000;
/** A backlog's later lines are placed ahead of their arrival. A run that is followed live must not begin far ahead. */
const LIVE_LEAD_MS = 60_000;

/** When lines reached us. Only for `live` ones does that say when they happened. */
export interface Arrival {
  time: number;
  live: boolean;
}

interface Track {
  last: number;
  /** Added to a reading, this gives the time. */
  offset: number;
  /** The finest so far, since some loggers drop a fraction's last zeros. */
  resolutionMs: number;
}

/** Plain data, so that a reader can go on after a restart. */
export interface ClockState {
  tracks: Record<string, Track>;
  /** The latest time given. */
  last: number | null;
  /** journalctl's name for the unit's current boot. */
  boot?: string;
  /** When the unit booted, as a DLT daemon's greeting showed. It dates the backlog that follows. */
  bootedAt?: number;
}

interface Time {
  /** Milliseconds since the epoch. */
  time: number;
  resolutionMs: number;
}

export interface Stamp extends Time {
  rebooted: boolean;
  /** The only clock is that of a DLT logger, which gets a backlog all at once. */
  byArrival: boolean;
  /** The unit's own time, where that is too coarse to be the first choice. */
  coarse: Time | null;
}

/** The time of an event in this entry, with this text before it. Clocks are realigned only while the unit `isIdle`. */
export function readClock(
  state: ClockState,
  entry: Entry,
  prefix: string,
  arrival: Arrival,
  isIdle: boolean,
): Stamp | null {
  const readings = readingsOf(state, entry, prefix, arrival.time);
  if (readings.length === 0) return null;
  const wentBack = readings.map((reading) => hasGoneBack(state.tracks[reading.clock], reading));
  const isNewBoot = state.boot !== undefined && entry.boot !== undefined && entry.boot !== state.boot;
  const rebooted = isNewBoot || readings.some((reading, index) => reading.sinceBoot && wentBack[index]);
  state.boot = entry.boot ?? state.boot;
  if (rebooted) state.tracks = {};

  const times: Time[] = [];
  for (const [index, { clock, ms, sinceBoot, resolutionMs }] of readings.entries()) {
    const outer = times.at(-1)?.time;
    const known = state.tracks[clock];
    const track = (state.tracks[clock] = known ?? { last: ms, offset: 0, resolutionMs });
    const earliest = rebooted ? (state.last ?? -Infinity) : -Infinity;
    if (clock === 'uptime' && state.bootedAt !== undefined && (isIdle || !known)) {
      track.offset = Math.max(Math.min(state.bootedAt, (outer ?? Infinity) - ms), earliest - ms);
      state.bootedAt = undefined;
    } else if (outer !== undefined) {
      const lead = ms + track.offset - outer;
      const hasStrayed = wentBack[index] || lead < -DAY_MS || lead > (arrival.live ? LIVE_LEAD_MS : DAY_MS);
      if (!known || (isIdle && hasStrayed)) track.offset = Math.max(outer, earliest) - ms;
    } else if (!known && sinceBoot) track.offset = Math.round(Math.max(arrival.time - ms, earliest));
    track.last = ms;
    track.resolutionMs = Math.min(track.resolutionMs, resolutionMs);
    times.push({ time: Math.round((ms + track.offset) * 10) / 10, resolutionMs: track.resolutionMs });
  }

  const own = times.reduce((_, later) => later);
  const fine = Math.max(
    1,
    times.reduce((finest, { resolutionMs }) => Math.min(finest, resolutionMs), Infinity),
  );
  const chosen = times.reduce((best, later) => (later.resolutionMs <= fine ? later : best));
  state.last = chosen.time;
  const byArrival = readings.length === 1 && readings[0]?.clock === 'arrival';
  return {
    time: chosen.time,
    resolutionMs: chosen.resolutionMs,
    rebooted,
    byArrival,
    coarse: chosen === own ? null : own,
  };
}

/** Outermost first, so the unit's own is the last. */
function readingsOf(state: ClockState, { readings, arrived }: Entry, prefix: string, now: number): Reading[] {
  const lastOf = (clock: string): number | null => state.tracks[clock]?.last ?? null;
  const stamps = readStamps(prefix, lastOf, now, readings === undefined);
  if (!readings) return stamps;
  const [printed] = readStamps(arrived ?? '', () => lastOf('arrival'), now, false);
  return [...(printed ? [{ ...printed, clock: 'arrival' }] : []), ...readings, ...stamps];
}

/** An uptime that has only run over is moved on instead. */
function hasGoneBack(track: Track | undefined, { clock, ms }: Reading): boolean {
  if (!track || ms >= track.last - JITTER_MS) return false;
  const ranOver =
    clock === 'uptime' && track.last < UPTIME_RANGE_MS && ms + UPTIME_RANGE_MS - track.last < AROUND_WRAP_MS;
  if (ranOver) track.offset += UPTIME_RANGE_MS;
  return !ranOver;
}
