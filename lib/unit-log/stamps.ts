// Finds the times that terminals and loggers put before a line.

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
/** A time of day up to this far behind the last one is a clock that was set back; further behind, it is tomorrow. */
const SET_BACK_MS = 2 * HOUR_MS;
/** A count this large (the year 2001) is since the epoch, not since boot. */
const EPOCH_MS = 1e12;
const MAX_PREFIX_LENGTH = 160;
const CLOCKS = ['stamp0', 'stamp1', 'stamp2'];

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_OF_DAY =
  /(?<![\d:])([01]?\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:[.,:](\d+))?(?!\d|:[\da-f]{2}\b)(?:\s?([ap])\.?m\b)?(?:\s?(z\b|utc\b|[+-][01]\d(?::?[0-5]\d)?\b))?/i;
const ISO_DATE = /(\d{4})[-/.](0?[1-9]|1[0-2])[-/.](0?[1-9]|[12]\d|3[01])[t_,\s]+$/i;
const NAMED_DATE = new RegExp(`\\b(${MONTHS.join('|')})[a-z]*\\s+(\\d\\d?),?\\s+(?:(\\d{4}),?\\s+)?$`, 'i');
const COMPACT_TIME = /(?<!\d)(\d{4})(0[1-9]|1[0-2])([0-3]\d)[t_ -]([0-2]\d)([0-5]\d)([0-5]\d)(?!\d)/i;
/** Seconds or milliseconds since 1970, with no fraction. */
const WHOLE_EPOCH = /^\W*([12]\d{9})(\d{3})?(?![\w.])/;
const SECONDS = /\[\s*(\d{1,10})[.,](\d+)\s*(?:s?\]|\s)|^\s*(\d{1,10})\.(\d{3,})[\s:]/;

/** What one clock said. */
export interface Reading {
  /** Tells the clocks of one log apart. A stamp's is its place in the prefix. */
  clock: string;
  /** Since boot if `sinceBoot`, and otherwise since the epoch. */
  ms: number;
  sinceBoot: boolean;
  resolutionMs: number;
}

/** The latest reading of a clock, from which a stamp takes what it leaves out: the day or the year. */
export type LastReading = (clock: string) => number | null;

type Found = Omit<Reading, 'clock'> & { from: number; to: number };

export function countedReading(clock: string, ms: number, resolutionMs: number): Reading {
  return { clock, ms, resolutionMs, sinceBoot: ms < EPOCH_MS };
}

/**
 * The stamps in a prefix, in their order. Each program that passes a line on puts its own in front. In a message that
 * has times of its own, a bare number is one of its arguments, so `bareNumbers` is off.
 */
export function readStamps(text: string, lastOf: LastReading, now: number, bareNumbers: boolean): Reading[] {
  const readings: Reading[] = [];
  let rest = text.slice(0, MAX_PREFIX_LENGTH).replace(COMPACT_TIME, '$1-$2-$3 $4:$5:$6');
  for (const clock of CLOCKS) {
    if (!/\d/.test(rest)) break;
    const dated = calendarTime(rest, lastOf(clock), now);
    const counted = countedTime(rest, bareNumbers, readings.length === 0);
    const found = dated && !(counted && counted.to <= dated.from) ? dated : counted;
    if (!found) break;
    readings.push({ clock, ms: found.ms, sinceBoot: found.sinceBoot, resolutionMs: found.resolutionMs });
    rest = rest.slice(found.to).replace(/^[\]:|,;"]+/, '');
  }
  return readings;
}

function calendarTime(prefix: string, last: number | null, now: number): Found | null {
  const clock = TIME_OF_DAY.exec(prefix);
  if (!clock) return null;
  const [, hourText, minute, second, fraction, half, zone] = clock;
  const hour = half ? (Number(hourText) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hourText);
  const on = (year: number, month: number, day: number): number => {
    const parts = [year, month, day, hour, Number(minute), Number(second)] as const;
    return (zone ? Date.UTC(...parts) - zoneMs(zone) : new Date(...parts).getTime()) + fractionMs(fraction);
  };
  const [from, to] = [clock.index, clock.index + clock[0].length];
  const ms = onItsDay(on, prefix.slice(0, from), prefix.slice(to), last, now);
  return { ms, sinceBoot: false, resolutionMs: resolutionOf(fraction), from, to };
}

type OnDay = (year: number, month: number, day: number) => number;

function onItsDay(on: OnDay, before: string, after: string, last: number | null, now: number): number {
  const iso = ISO_DATE.exec(before);
  if (iso) return on(Number(iso[1]), Number(iso[2]) - 1, Number(iso[3]));

  const near = new Date(last ?? now);
  const named = NAMED_DATE.exec(before);
  if (named) {
    const [month, day] = [MONTHS.indexOf(named[1]?.toLowerCase() ?? ''), Number(named[2])];
    const year = named[3] ?? /^\s+(\d{4})\]/.exec(after)?.[1];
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

function countedTime(prefix: string, bareNumbers: boolean, isFirst: boolean): Found | null {
  const match = SECONDS.exec(prefix) ?? (isFirst ? WHOLE_EPOCH.exec(prefix) : null);
  if (!match || !(bareNumbers || match[0].startsWith('['))) return null;
  const fraction = match[2] ?? match[4];
  const ms = Number(match[1] ?? match[3]) * 1000 + fractionMs(fraction);
  // grabserial's brackets go on with the time since the line before, which is no clock.
  const to = match[0].startsWith('[') ? prefix.indexOf(']', match.index) + 1 : 0;
  const place = { from: match.index, to: to || match.index + match[0].length };
  return { ms, sinceBoot: ms < EPOCH_MS, resolutionMs: resolutionOf(fraction), ...place };
}

function resolutionOf(fraction: string | undefined): number {
  return 1000 / 10 ** Math.min(fraction?.length ?? 0, 4);
}

function fractionMs(digits: string | undefined): number {
  return digits ? Number(digits.slice(0, 4).padEnd(4, '0')) / 10 : 0;
}

function zoneMs(zone: string): number {
  const digits = zone.replace(/\D/g, '').padEnd(4, '0');
  return (zone.startsWith('-') ? -60_000 : 60_000) * (Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2)));
}
