import type { DltMessage } from '../dlt/dlt-reader';
import type { MmsyncType } from '../events/catalogue';
import type { EventBody, EventDraft, LogStatus } from '../events/types';
import { plural } from '../format/numbers';
import type { SourceLine } from '../run/order-rules';
import { endEntries, entriesOf, messageEntry, type EntriesState, type Entry } from './entries';
import { folderIdOf, type FolderNames } from './folder-names';
import type { Arrival } from './log-clock';
import { CUT_OFF, endsEvent, findName, parseLine, quote, withoutNoise, type Mention } from './parse-line';
import { RunDrafts, joinUnread, type Unread } from './run-drafts';
import { UnitRuns, type LogOptions, type UnitState } from './unit-runs';

const MAX_UNREADABLE_LINES = 20;
const MAX_UNITS = 64;

export type LogTally = Omit<LogStatus, 'state' | 'message' | 'lines' | 'ignored'> & {
  namingLines: number;
  /** Lines that are not blank. */
  filledLines: number;
};

/** All that a reader knows, as plain data. */
export interface ReaderState {
  units: [name: string, UnitState][];
  entries: EntriesState;
  tally: LogTally;
  /** The line before, if its event was cut off. */
  cutOff: Entry | null;
  /** Lines that were lost and may have been any unit's, for the units that are yet to show. */
  unread: Unread | null;
}

/** Turns the lines or DLT messages of one log into journal events, and reports those that it cannot read. */
export class LogReader {
  folderNames: FolderNames = new Map();
  readonly tally: LogTally;
  private readonly drafts: RunDrafts;
  private readonly units = new Map<string, UnitRuns>();
  private readonly entries: EntriesState;
  private cutOff: Entry | null;
  private unread: Unread | null;

  constructor(
    private readonly options: LogOptions,
    state?: ReaderState,
  ) {
    this.drafts = new RunDrafts(options.store);
    for (const [name, unit] of state?.units ?? []) this.units.set(name, new UnitRuns(name, options, this.drafts, unit));
    this.entries = state?.entries ?? {};
    this.tally = state?.tally ?? { events: 0, unreadable: 0, unreadableLines: [], namingLines: 0, filledLines: 0 };
    this.cutOff = state?.cutOff ?? null;
    this.unread = state?.unread ?? null;
  }

  /** Whether its lines are a text export of DLT. */
  get isDltExport(): boolean {
    return this.entries.ecu !== undefined;
  }

  read(at: SourceLine, arrival: Arrival): void {
    if (!/\S/.test(at.text) || this.readWrapped(at.text, arrival)) return;
    this.tally.filledLines += 1;
    for (const entry of entriesOf(this.entries, { line: at.line, text: withoutNoise(at.text) }))
      this.readEntry(entry, arrival);
  }

  readMessage(message: DltMessage, arrival: Arrival): void {
    const { kind, number: line, ecu, uptimeMs } = message;
    this.tally.filledLines = Math.max(this.tally.filledLines + 1, line);
    if (kind === 'text') return this.readEntry(messageEntry(message, arrival.time), arrival);
    const unit = this.unitNamed(ecu);
    if (kind === 'overflow') {
      this.reportUnreadable({ line, text: '…', unit: ecu }, "the daemon's buffer was full, and it dropped messages");
    } else if (unit && uptimeMs && (message.arrival !== null || arrival.live)) {
      unit.clock.bootedAt = (message.arrival ?? arrival.time) - uptimeMs;
    }
  }

  /** Bytes of a DLT capture that were no whole message, before the message of this number. */
  reportDamage(bytes: number, line: number): void {
    this.tally.skippedBytes = (this.tally.skippedBytes ?? 0) + bytes;
    this.reportUnreadable({ line, text: '…' }, `it is cut or damaged DLT, ${plural(bytes, 'byte')} in all`);
  }

  /** Messages of this ECU may have been missed before this one, for a reason that says nothing of other times. */
  reportGap(ecu: string, line: number, reason: string): void {
    this.units.get(ecu)?.loseWhileOpen({ count: 1, line, reason });
  }

  reportUnreadable(at: Entry, reason: string): void {
    this.count(at, reason);
    this.lose(at, reason);
  }

  /** No more lines will come, so the operations that are still open are incomplete. */
  end(reason: string, arrival: Arrival): void {
    for (const entry of endEntries(this.entries)) this.readEntry(entry, arrival);
    this.giveUpCutOff();
    for (const unit of this.units.values()) unit.end(reason, arrival.time);
  }

  /** The events read since the last call. */
  take(): EventDraft[] {
    return this.drafts.take();
  }

  /** For a file, where nobody waits for the latest event. */
  takeSettled(): EventDraft[] {
    return this.drafts.areSettled ? this.drafts.take() : [];
  }

  status(state: LogStatus['state'], lines: number, message: string | null = null): LogStatus {
    const { namingLines, filledLines, ...counts } = this.tally;
    return { state, message, lines, ignored: Math.max(0, lines - namingLines), ...counts };
  }

  /** Shares its parts with the reader, so serialize it before the next line. */
  state(): ReaderState {
    const { entries, tally, cutOff, unread } = this;
    return { units: Array.from(this.units, ([name, unit]) => [name, unit.state()]), entries, tally, cutOff, unread };
  }

  private readEntry(entry: Entry, arrival: Arrival): void {
    if (entry.fault === undefined && findName(entry.text, 0) < 0) return;
    const unit = this.unitNamed(entry.unit);
    const mentions = unit ? parseLine(entry.text, unit.context) : [];
    const fault = entry.fault ?? (unit ? undefined : `the log has more than ${MAX_UNITS} units`);
    if (mentions.length > 0 || fault) this.tally.namingLines += 1;
    if (unit) for (const mention of mentions) this.readMention(mention, entry, unit, arrival);
    if (fault) this.reportUnreadable({ ...entry, text: quote(entry.text) || '…' }, fault);
  }

  private readMention(mention: Mention, entry: Entry, unit: UnitRuns, arrival: Arrival): void {
    const at = { line: entry.line, text: mention.text };
    this.giveUpCutOff();
    if ('reason' in mention) {
      const { reason } = mention;
      if (reason !== CUT_OFF || entry.readings) return this.reportUnreadable({ ...at, unit: entry.unit }, reason);
      this.cutOff = { ...at, unit: entry.unit };
      return this.count(at, reason);
    }
    this.tally.events += 1;
    const { type, data } = mention.event;
    const path = this.folderNames.get(folderIdOf(mention.event) ?? -1)?.path;
    const detail = { line: at.line, ...mention.event.detail, ...(path !== undefined && { path }) };
    const event = { type, data, detail } as EventBody<MmsyncType>;
    unit.add({ event, at, prefix: mention.prefix, place: this.tally.filledLines }, entry, arrival);
  }

  /** If this line completes the event on the one before, reads the two as one and takes back the report of the first. */
  private readWrapped(text: string, arrival: Arrival): boolean {
    const { cutOff, tally } = this;
    const unit = cutOff && endsEvent(text) ? this.unitNamed(cutOff.unit) : null;
    const [joined] = cutOff && unit ? parseLine(cutOff.text + text, unit.context) : [];
    if (!cutOff || !unit || !joined || 'reason' in joined) {
      this.giveUpCutOff();
      return false;
    }
    this.cutOff = null;
    tally.unreadableLines = tally.unreadableLines.slice(0, --tally.unreadable);
    tally.namingLines += 1;
    this.readMention(joined, cutOff, unit, arrival);
    return true;
  }

  private giveUpCutOff(): void {
    if (this.cutOff) this.lose(this.cutOff, CUT_OFF);
    this.cutOff = null;
  }

  private count({ line, text }: SourceLine, reason: string): void {
    if (++this.tally.unreadable > MAX_UNREADABLE_LINES) return;
    this.tally.unreadableLines = [...this.tally.unreadableLines, { line, text, reason }];
  }

  /** A line whose unit has had no run may have had its unit's name damaged too, so it counts against all. */
  private lose({ line, unit: name }: Entry, reason: string): void {
    const lines = { count: 1, line, reason };
    const own = name === undefined ? undefined : this.units.get(name);
    if (own?.hasRuns) return own.lose(lines);
    for (const unit of this.units.values()) unit.lose(lines);
    this.unread = joinUnread(this.unread, lines);
  }

  private unitNamed(name = ''): UnitRuns | undefined {
    if (!this.units.has(name) && this.units.size < MAX_UNITS) {
      this.units.set(name, new UnitRuns(name, this.options, this.drafts, { unread: this.unread }));
    }
    return this.units.get(name);
  }
}
