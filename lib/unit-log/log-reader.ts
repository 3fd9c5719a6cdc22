import type { MmsyncType } from '../events/catalogue';
import { PASS, passCompletedBy } from '../events/passes';
import type { EventBody, EventDraft, LogStatus } from '../events/types';
import { OrderChecker, type OrderState, type SourceLine } from '../run/order-rules';
import type { QnxVersion } from './error-names';
import { folderIdOf, type FolderNames } from './folder-names';
import { JITTER_MS, readStamp, type ClockState } from './log-clock';
import { CUT_OFF, endsEvent, parseLine, type Mention } from './parse-line';
import type { LineContext } from './read-payload';
import { UnitOperations, type OperationsState, type UnitOperation } from './unit-operations';

const MAX_UNREADABLE_LINES = 20;
/** A unit boots in 1970 and learns the date later. A longer step within one operation is taken for that. */
const LONGEST_SILENCE_MS = 24 * 3_600_000;
const RESTARTED = 'The unit restarted before the operation ended.';

export interface LogOptions {
  store: string;
  storeName: string;
  imported: boolean;
  qnx: QnxVersion;
  nextRunId: () => number;
}

/** When lines reached us. Only for `live` ones does that say when they happened. */
export interface Arrival {
  time: number;
  live: boolean;
}

export type LogTally = Omit<LogStatus, 'state' | 'message' | 'lines' | 'ignored'> & {
  namingLines: number;
  /** Lines that are not blank. */
  filledLines: number;
};

/** All that a reader knows, as plain data. */
export interface ReaderState {
  operations: OperationsState;
  order: OrderState;
  clock: ClockState;
  tally: LogTally;
  lastRun: number | null;
  cutOff: SourceLine | null;
}

/** Turns the lines of one unit's log into journal events: a run for each operation, with the order rules it breaks. */
export class LogReader {
  folderNames: FolderNames = new Map();
  readonly tally: LogTally;
  private readonly operations: UnitOperations;
  private readonly checker: OrderChecker;
  private readonly clock: ClockState;
  private readonly context: LineContext;
  private lastRun: number | null;
  /** The line before, if its event was cut off. */
  private cutOff: SourceLine | null;
  private drafts: EventDraft[] = [];
  /** The openings of runs timed by arrival, until they are taken. */
  private readonly openings = new Map<number, EventDraft<'SYNCSCOPE_RUN_OPENED'>>();

  constructor(
    private readonly options: LogOptions,
    state?: ReaderState,
  ) {
    this.operations = new UnitOperations(state?.operations);
    this.checker = new OrderChecker(state?.order);
    this.clock = state?.clock ?? { last: null, uptime: null };
    this.tally = state?.tally ?? { events: 0, unreadable: 0, unreadableLines: [], namingLines: 0, filledLines: 0 };
    this.lastRun = state?.lastRun ?? null;
    this.cutOff = state?.cutOff ?? null;
    this.context = { qnx: options.qnx, passOf: (id) => this.operations.passOf(id) };
  }

  read({ line, text }: SourceLine, arrival: Arrival): void {
    if (!/\S/.test(text) || this.readWrapped(text, arrival)) return;
    this.tally.filledLines += 1;
    const mentions = parseLine(text, this.context);
    if (mentions.length > 0) this.tally.namingLines += 1;
    for (const mention of mentions) this.readMention(mention, line, arrival);
  }

  reportUnreadable(at: SourceLine, reason: string): void {
    if (++this.tally.unreadable > MAX_UNREADABLE_LINES) return;
    this.tally.unreadableLines = [...this.tally.unreadableLines, { ...at, reason }];
  }

  /** No more lines will come, so the operations that are still open are incomplete. */
  end(reason: string): void {
    this.restart(this.operations.all(), reason);
  }

  /** The events read since the last call. */
  take(): EventDraft[] {
    const { drafts } = this;
    this.drafts = [];
    this.openings.clear();
    return drafts;
  }

  status(state: LogStatus['state'], lines: number, message: string | null = null): LogStatus {
    const { namingLines, filledLines, ...counts } = this.tally;
    return { state, message, lines, ignored: Math.max(0, lines - namingLines), ...counts };
  }

  /** Shares its parts with the reader, so serialize it before the next line. */
  state(): ReaderState {
    const { clock, tally, lastRun, cutOff } = this;
    return { operations: this.operations.state(), order: this.checker.state(), clock, tally, lastRun, cutOff };
  }

  private readMention(mention: Mention, line: number, arrival: Arrival): void {
    const at = { line, text: mention.text };
    this.cutOff = 'reason' in mention && mention.reason === CUT_OFF ? at : null;
    if ('reason' in mention) return this.reportUnreadable(at, mention.reason);
    const stamp = readStamp(this.clock, mention.prefix, arrival.time);
    if (stamp?.rebooted) this.restart(this.operations.all());
    this.tally.events += 1;
    this.add(mention.event, at, stamp?.time, arrival);
  }

  /** If this line completes the event on the one before, reads the two as one and takes back the report of the first. */
  private readWrapped(text: string, arrival: Arrival): boolean {
    const { cutOff, tally } = this;
    this.cutOff = null;
    const [joined] = cutOff && endsEvent(text) ? parseLine(cutOff.text + text, this.context) : [];
    if (!cutOff || !joined || 'reason' in joined) return false;
    tally.unreadableLines = tally.unreadableLines.slice(0, --tally.unreadable);
    tally.namingLines += 1;
    this.readMention(joined, cutOff.line, arrival);
    return true;
  }

  private add(event: EventBody<MmsyncType>, at: SourceLine, stamp: number | undefined, arrival: Arrival): void {
    const operation = this.operationOf(event, stamp, arrival);
    const time = operation ? this.timeIn(operation, at, stamp, arrival) : (stamp ?? arrival.time);
    const path = this.folderNames.get(folderIdOf(event) ?? -1)?.path;
    const detail = path === undefined ? { line: at.line, ...event.detail } : { line: at.line, ...event.detail, path };
    const draft = this.emit({ type: event.type, data: event.data, detail } as EventBody, time, operation?.run);

    // An event outside any operation is judged too, and its fault is shown on the latest run.
    const fault = operation || !('operation_id' in event.data) ? this.checker.check(draft, at) : null;
    if (fault) this.emit({ type: 'SYNCSCOPE_RULE_BROKEN', data: fault }, time, operation?.run ?? this.lastRun);

    if (operation) this.advance(operation, event.type);
    else if (event.type === 'MMSYNC_EVENT_SHUTDOWN') this.operations.service = 'stopping';
    else if (event.type === 'MMSYNC_EVENT_SHUTDOWN_COMPLETED') {
      this.operations.service = 'stopped';
      const open = this.operations.all().filter(({ phase }) => phase !== 'ended');
      for (const one of open) this.drop(one, "The unit's mm-sync shut down before the operation ended.");
    }
  }

  private operationOf(
    { type, data }: EventBody<MmsyncType>,
    stamp: number | undefined,
    arrival: Arrival,
  ): UnitOperation | undefined {
    if (!('operation_id' in data)) return undefined;
    const id = data.operation_id;
    const outlived = this.operations.outlivedBy(type, id, this.tally.filledLines);
    if (outlived) this.restart(outlived);
    const known = this.operations.get(id);
    // Id 0 stands for no operation when an update or an error comes outside a sync.
    if (known || (id === 0 && (type === 'MMSYNC_EVENT_MS_UPDATE' || type === 'MMSYNC_EVENT_SYNC_ERROR'))) return known;

    const { storeName, imported, nextRunId } = this.options;
    const run = (this.lastRun = nextRunId());
    const clock = stamp !== undefined ? 'prefix' : arrival.live ? 'arrival' : 'none';
    const time = stamp ?? arrival.time;
    const progress = { phase: 'pending', lastType: null, lastLine: 0, pass: PASS.files } as const;
    const operation: UnitOperation = { id, run, ...progress, clock, openedAt: time, time, shiftMs: 0, gapNoted: false };
    this.drop(this.operations.add(operation), 'Too many later operations began without this one ending.');

    const origin = { operationId: id, storeName, source: 'unit', imported } as const;
    const about = { ...origin, timed: clock !== 'none', scope: null, faults: null };
    const opening = this.emit({ type: 'SYNCSCOPE_RUN_OPENED', data: about }, time, run);
    if (clock === 'arrival') this.openings.set(run, opening as EventDraft<'SYNCSCOPE_RUN_OPENED'>);
    return operation;
  }

  /** An operation keeps to the clock that it began with, and never runs backwards. */
  private timeIn(operation: UnitOperation, at: SourceLine, stamp: number | undefined, arrival: Arrival): number {
    if (operation.clock === 'none') return operation.time;
    const byPrefix = operation.clock === 'prefix';
    // The time of lines that were not live may be from a file server's clock, which says nothing of ours.
    const reading = byPrefix ? stamp : Math.max(arrival.time, arrival.live ? 0 : operation.time - operation.shiftMs);
    if (reading !== undefined) {
      const time = reading + operation.shiftMs;
      if (time < operation.time - JITTER_MS || time > operation.time + LONGEST_SILENCE_MS) {
        operation.shiftMs = operation.time - reading;
        this.noteGap(operation, `The clock was set at line ${at.line}, so the time since the line before is unknown.`);
      } else operation.time = Math.max(operation.time, time);
    }
    if (byPrefix && stamp === undefined) {
      this.noteGap(operation, `Line ${at.line} has no time. It is drawn at the time of the event before it.`);
    } else if (!byPrefix && !arrival.live) {
      this.noteGap(operation, `Lines from ${at.line} were not read as they came, so their times are estimates.`);
    }
    return operation.time;
  }

  private noteGap(operation: UnitOperation, text: string): void {
    if (operation.gapNoted || operation.phase === 'ended') return;
    operation.gapNoted = true;
    const at = Math.round((operation.time - operation.openedAt) * 10) / 10;
    this.emit({ type: 'SYNCSCOPE_NOTE', data: { text, at } }, operation.time, operation.run);
  }

  private advance(operation: UnitOperation, type: MmsyncType): void {
    operation.lastType = type;
    operation.lastLine = this.tally.filledLines;
    if (operation.phase === 'ended') return;
    if (type === 'MMSYNC_EVENT_MS_SYNCCOMPLETE' || type === 'MMSYNC_EVENT_SYNCABORTED') {
      // An operation that arrived in one piece was pasted or held in a buffer, and did not take 0 ms.
      const opening = this.openings.get(operation.run);
      if (opening?.time === operation.time) opening.data.timed = false;
      return this.drop(this.operations.end(operation), '');
    }
    if (type !== 'MMSYNC_EVENT_MS_SYNC_PENDING' && type !== 'MMSYNC_EVENT_SYNC_ERROR') operation.phase = 'started';
    const done = passCompletedBy(type);
    if (done) operation.pass = done === PASS.files ? PASS.metadata : PASS.playlists;
  }

  private restart(outlived: readonly UnitOperation[], reason = RESTARTED): void {
    for (const operation of outlived) this.drop(operation, reason);
    this.operations.restart();
    this.checker.restart();
  }

  private drop(operation: UnitOperation | undefined, reason: string): void {
    if (!operation) return;
    this.operations.remove(operation);
    this.checker.forget(operation.run);
    if (operation.phase === 'ended') return;
    this.emit({ type: 'SYNCSCOPE_RUN_CLOSED', data: { reason } }, operation.time, operation.run);
  }

  private emit(body: EventBody, time: number, run: number | null | undefined): EventDraft {
    const { type, data, detail } = body;
    const draft = { time, store: this.options.store, run: run ?? undefined, type, data, detail } as EventDraft;
    this.drafts.push(draft);
    return draft;
  }
}
