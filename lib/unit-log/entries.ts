// Takes what a program logged out of the record that DLT or journalctl put around it.
import type { DltMessage } from '../dlt/dlt-reader';
import { readColumns, readLine, readRow, type Columns, type DltRow } from '../dlt/text-exports';
import type { SourceLine } from '../run/order-rules';
import { findName, withoutNoise } from './parse-line';
import { countedReading, type Reading } from './stamps';

/** A title may stand above an export, so this many lines are looked at to know one. */
const OPENING_LINES = 5;
const MAX_RECORD_LENGTH = 1 << 20;
/** QNX's slog2 adapter on its shipped settings: the time in ns, then sequence, process, buffer, thread and severity. */
const SLOG2_TIME = /^"?(\d{1,20}) (?=\d{1,5} (?!\d+ )\S+ .{0,64}?\d{1,5} \d{1,3} )/;
const BYTES_MESSAGE = /"MESSAGE"\s*:\s*\[/;

/** A line as a program logged it, with what its record says about it. */
export interface Entry extends SourceLine {
  /** The ECU or the host, in a log that may hold several. */
  unit?: string;
  /** The record's clocks, outermost first. A plain line has no record. */
  readings?: Reading[];
  /** The time of arrival, where the record has it as text. */
  arrived?: string;
  boot?: string;
  /** Why it cannot be read, though it may hold an event. */
  fault?: string;
}

/** Plain data, so that a reader can go on after a restart. */
export interface EntriesState {
  columns?: Columns;
  /** The ECU of the latest line that had one, in a text export of DLT. */
  ecu?: string;
  /** The lines so far of a JSON object that is spread over several. */
  record?: SourceLine;
}

/** The entries that this line completes. One that cannot name an event is not taken apart. */
export function entriesOf(state: EntriesState, at: SourceLine): Entry[] {
  const { text } = at;
  const { record } = state;
  if (record) {
    const isLast = /^\s*\},?\s*$/.test(text);
    const goesOn = /^\s+["\d[\]]/.test(text) && record.text.length < MAX_RECORD_LENGTH;
    if (goesOn || isLast) record.text += text;
    if (goesOn) return [];
    return isLast ? endEntries(state) : [...endEntries(state), ...entriesOf(state, at)];
  }
  if (text.trim() !== '{') return [journalEntry(at) ?? exportEntry(state, at)];
  state.record = { ...at };
  return [];
}

export function endEntries(state: EntriesState): Entry[] {
  const { record } = state;
  state.record = undefined;
  return record ? [journalEntry(record) ?? record] : [];
}

/** `now` stands for the arrival of a message that came straight from the daemon. */
export function messageEntry({ number, ecu, arrival, uptimeMs, text, isPartial }: DltMessage, now: number): Entry {
  const uptime = uptimeMs === null ? null : { ms: uptimeMs, resolutionMs: 0.1 };
  const entry = dltEntry(number, { ecu, time: '', uptime, text });
  // Arrival is no finer than the logger's turns, whatever digits it is stored with.
  entry.readings.unshift({ clock: 'arrival', ms: arrival ?? now, sinceBoot: false, resolutionMs: 1 });
  return isPartial ? { ...entry, fault: 'it is in an argument that is damaged, or of a type that is not read' } : entry;
}

function exportEntry(state: EntriesState, at: SourceLine): Entry {
  if (findName(at.text, 0) < 0) {
    state.columns = readColumns(at.text) ?? state.columns;
    if (at.line <= OPENING_LINES) state.ecu ??= state.columns ? '' : readLine(at.text)?.ecu;
    return at;
  }
  const row = state.columns ? readRow(at.text, state.columns) : null;
  const message = row && findName(row.text, 0) >= 0 ? row : (readLine(at.text) ?? (row?.text === '' ? row : null));
  // The later lines of a payload have no header.
  if (!message) return state.ecu === undefined ? at : { ...at, unit: state.ecu };
  state.ecu = message.ecu;
  return dltEntry(at.line, message);
}

function dltEntry(line: number, { ecu, time, uptime, text }: DltRow): Entry & { readings: Reading[] } {
  // An ECU that has no clock sends zero, and DLT Viewer prints that for a message without an uptime.
  const readings: Reading[] = uptime?.ms ? [{ clock: 'uptime', sinceBoot: true, ...uptime }] : [];
  const [slog2 = '', nanoseconds] = SLOG2_TIME.exec(text) ?? [];
  const loggedMs = Number(BigInt(nanoseconds ?? 0) / BigInt(100_000)) / 10;
  if (loggedMs > 0) readings.push(countedReading('logged', loggedMs, 0.1));
  return { line, text: text.slice(slog2.length), unit: ecu, readings, arrived: time };
}

/** A line of `journalctl -o json`, or of its forms that put a mark before each. */
function journalEntry({ line, text }: SourceLine): Entry | null {
  if (!text.includes('"MESSAGE"')) return null;
  const hasBytes = BYTES_MESSAGE.test(text);
  if (!hasBytes && findName(text, 0) < 0) return { line, text: '' };
  let fields: Record<string, unknown>;
  try {
    const members = text.slice(text.indexOf('{'), text.lastIndexOf('}')).trimEnd();
    fields = JSON.parse(`${members.replace(/,$/, '')}}`) as Record<string, unknown>;
  } catch {
    const isJournals = hasBytes || /"_[A-Z_]+"/.test(text);
    return isJournals ? { line, text: '', fault: "it is not one whole entry of journalctl's JSON" } : null;
  }
  if (!('MESSAGE' in fields)) return null;
  const word = (key: string): string | undefined => (typeof fields[key] === 'string' ? fields[key] : undefined);
  const ms = (key: string): number => (/^\d{1,17}$/.test(String(fields[key])) ? Number(fields[key]) / 1000 : NaN);
  const [arrival, monotonic] = [ms('__REALTIME_TIMESTAMP'), ms('__MONOTONIC_TIMESTAMP')];
  // The sender's time is right for a backlog, and the monotonic one when the date is set. This is right for both.
  const logged = ms('_SOURCE_REALTIME_TIMESTAMP') + (monotonic - arrival || 0);
  const readings = Object.entries({ arrival, monotonic, logged })
    .filter(([, time]) => !Number.isNaN(time))
    .map(([clock, time]) => ({ clock, ms: time, sinceBoot: clock === 'monotonic', resolutionMs: 0.1 }));
  return {
    line,
    text: withoutNoise(textOf(fields.MESSAGE)),
    unit: word('_HOSTNAME'),
    boot: word('_BOOT_ID'),
    readings,
  };
}

/** A field that holds a control character is an array of its bytes, and one that was given twice an array of both. */
function textOf(value: unknown, isPart = false): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : '';
  if (value.every((byte) => typeof byte === 'number')) return new TextDecoder().decode(Uint8Array.from(value));
  return isPart ? '' : value.map((part) => textOf(part, true)).join('\n');
}
