// Turns the time that a terminal or logger put before a line into milliseconds since the epoch.

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
/** A time of day up to this far behind the last one is a clock that was set back; further behind, it is tomorrow. */
const SET_BACK_MS = 2 * HOUR_MS;
/** Lines from two threads may be stamped slightly out of order. */
export const JITTER_MS = 1000;
/** A count of seconds this large (the year 2001) is since the epoch, not since boot. */
const EPOCH_SECONDS = 1e9;
const MAX_PREFIX_LENGTH = 120;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_OF_DAY =
  /(?<![\d:])([01]?\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:[.,:](\d+))?(?!\d|:[\da-f]{2}\b)(?:\s?([ap])\.?m\b)?(?:\s?(z\b|utc\b|[+-][01]\d(?::?[0-5]\d)?\b))?/i;
const ISO_DATE = /(\d{4})[-/.](0?[1-9]|1[0-2])[-/.](0?[1-9]|[12]\d|3[01])[t_,\s]+$/i;
const NAMED_DATE = new RegExp(`\\b(${MONTHS.join('|')})[a-z]*\\s+(\\d\\d?),?\\s+(?:(\\d{4}),?\\s+)?$`, 'i');
const COMPACT_TIME = /(?<!\d)(\d{4})(0[1-9]|1[0-2])([0-3]\d)[t_ -]([0-2]\d)([0-5]\d)([0-5]\d)(?!\d)/i;
/** Seconds or milliseconds since 1970, with no fraction. */
const WHOLE_EPOCH = /^\W*([12]\d{9})(\d{3})?(?![\w.])/;
const SECONDS = /\[\s*(\d{1,10})[.,](\d+)\s*(?:s?\]|\s)|^\s*(\d{1,10})\.(\d{3,})[\s:]/;

/** Plain data, so that a reader can go on after a restart. */
export interface ClockState {
  /** The latest time read. */
  last: number | null;
  /** For seconds since boot: the latest count, and when that boot is taken to have been. */
  uptime: { ms: number; bootedAt: number } | null;
}

export interface Stamp {
  time: number;
  /** The seconds since boot went back. */
  rebooted: boolean;
}

/** What a prefix leaves out (the day, the year, the boot) is taken from the line before, or at first from `now`. */
export function readStamp(state: ClockState, text: string, now: number): Stamp | null {
  if (text === '') return null;
  const prefix = text.slice(0, MAX_PREFIX_LENGTH).replace(COMPACT_TIME, '$1-$2-$3 $4:$5:$6');
  const time = calendarTime(prefix, state.last, now);
  const stamp = time === null ? countedTime(state, prefix, now) : { time, rebooted: false };
  if (!stamp) return null;
  state.last = stamp.time = Math.round(stamp.time * 10) / 10;
  return stamp;
}

function calendarTime(prefix: string, last: number | null, now: number): number | null {
  const clock = TIME_OF_DAY.exec(prefix);
  if (!clock) return null;
  const [, hourText, minute, second, fraction, half, zone] = clock;
  const hour = half ? (Number(hourText) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hourText);
  const on = (year: number, month: number, day: number): number => {
    const parts = [year, month, day, hour, Number(minute), Number(second)] as const;
    return (zone ? Date.UTC(...parts) - zoneMs(zone) : new Date(...parts).getTime()) + fractionMs(fraction);
  };

  const before = prefix.slice(0, clock.index);
  const iso = ISO_DATE.exec(before);
  if (iso) return on(Number(iso[1]), Number(iso[2]) - 1, Number(iso[3]));

  const near = new Date(last ?? now);
  const named = NAMED_DATE.exec(before);
  if (named) {
    const [month, day] = [MONTHS.indexOf(named[1]?.toLowerCase() ?? ''), Number(named[2])];
    const year = named[3] ?? /^\s+(\d{4})\]/.exec(prefix.slice(clock.index + clock[0].length))?.[1];
    if (year) return on(Number(year), month, day);
    const earliest = last === null ? now - 364 * DAY_MS : last - 182 * DAY_MS;
    return firstFrom(earliest, (step) => on(near.getFullYear() + step, month, day));
  }

  // The order of 01/02/2026 cannot be told, so of any other date only the time of day is used.
  const earliest = last === null ? now + SET_BACK_MS - DAY_MS : last - SET_BACK_MS;
  return firstFrom(earliest, (step) => on(near.getFullYear(), near.getMonth(), near.getDate() + step));
}

/** The first of a time's repeats, a day or a year apart, that is not before `earliest`. */
function firstFrom(earliest: number, repeat: (step: number) => number): number {
  for (let step = -1; ; step += 1) {
    const time = repeat(step);
    if (time >= earliest) return time;
  }
}

function countedTime(state: ClockState, prefix: string, now: number): Stamp | null {
  const match = SECONDS.exec(prefix) ?? WHOLE_EPOCH.exec(prefix);
  if (!match) return null;
  const seconds = Number(match[1] ?? match[3]);
  const ms = seconds * 1000 + fractionMs(match[2] ?? match[4]);
  if (seconds >= EPOCH_SECONDS) return { time: ms, rebooted: false };
  const { uptime } = state;
  const rebooted = uptime !== null && ms < uptime.ms - JITTER_MS;
  const bootedAt = uptime && !rebooted ? uptime.bootedAt : Math.round(Math.max(now - ms, state.last ?? -Infinity));
  state.uptime = { ms, bootedAt };
  return { time: bootedAt + ms, rebooted };
}

function fractionMs(digits: string | undefined): number {
  return digits ? Number(digits.slice(0, 4).padEnd(4, '0')) / 10 : 0;
}

function zoneMs(zone: string): number {
  const digits = zone.replace(/\D/g, '').padEnd(4, '0');
  return (zone.startsWith('-') ? -60_000 : 60_000) * (Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2)));
}
