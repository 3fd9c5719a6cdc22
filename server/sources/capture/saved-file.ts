import type { Labels } from '@/lib/events/labels';
import type { Budgets, EventDraft, LogStatus } from '@/lib/events/types';
import { BadRunFile, looksLikeRunFile } from '@/lib/export/run-file';
import { plural } from '@/lib/format/numbers';
import type { Arrival } from '@/lib/unit-log/log-clock';
import { LogReader } from '@/lib/unit-log/log-reader';
import type { LogOptions, RunTerms } from '@/lib/unit-log/unit-runs';
import { now } from '../../clock';
import { Refusal, type RefusalCode } from '../../refusal';
import { CaptureReader } from './capture-reader';
import { ExportedRun } from './exported-run';
import { countControlBytes, isFramed, looksBinary } from './file-kinds';
import { MAX_RUN_LINE_BYTES, formatSize } from './limits';

/** A capture may begin with this much garbage, from a port at the wrong speed. */
const GARBAGE_BYTES = 512 << 10;
/** This many events show whether they stand in lines, or in the records of a binary format. */
const TELLING_EVENTS = 50;
const EXPECTED =
  'Expected what "mmsyncclient -e" prints, such as MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 1), or a run exported by Syncscope.';

export interface SavedFileOptions extends Omit<LogOptions, 'imported'> {
  /** In place of `terms`, for an exported run. */
  runTerms?: RunTerms;
  /** Only finds out whether the file would be refused, which for a log is much quicker. */
  verifyOnly?: boolean;
}

/** Leaves out what is empty, so that it replaces nothing. */
export function termsOf(labels: Labels = {}, budgets: Budgets = {}): RunTerms {
  return { ...(Object.keys(labels).length > 0 && { labels }), ...(Object.keys(budgets).length > 0 && { budgets }) };
}

/** Reads a whole log, DLT capture or exported run, chunk by chunk, into events. Throws a Refusal that names the file. */
export class SavedFile {
  private readonly capture: CaptureReader;
  private readonly log: LogReader;
  private readonly arrival: Arrival = { time: now(), live: false };
  /** Null for a log, and undefined until a line that is not blank has told. */
  private run: ExportedRun | null | undefined;
  private controlBytes = 0;
  private framedEvents = 0;

  constructor(private readonly options: SavedFileOptions) {
    const log = (this.log = new LogReader({ ...options, imported: true }));
    this.capture = new CaptureReader({
      line: (text, line) => this.read(text, line),
      tooLong: (line) => this.refuseLongLine(line),
      message: (message) => log.readMessage(message, this.arrival),
      damage: (bytes, number) => log.reportDamage(bytes, number),
      hasEvents: () => this.hasEvents,
    });
  }

  get isLog(): boolean {
    return !this.run;
  }

  /** Whether it is DLT, as it was saved or as text. */
  get isDlt(): boolean {
    return this.capture.state.dlt !== undefined || this.log.isDltExport;
  }

  push(chunk: Buffer): EventDraft[] {
    const { capture } = this;
    if (this.isVerified && capture.state.dlt) return [];
    if (!this.hasEvents && capture.state.bytes < GARBAGE_BYTES) this.controlBytes += countControlBytes(chunk);
    capture.push(chunk);
    if (capture.refusal !== undefined) this.refuse(capture.refusal);
    if (capture.state.bytes >= GARBAGE_BYTES) this.refuseBinary();
    return this.run?.take() ?? this.log.takeSettled();
  }

  end(): EventDraft[] {
    this.capture.endMessages();
    this.capture.splitter.end();
    const { run } = this;
    if (run) this.guard(() => run.end());
    else this.log.end('The log ends before the operation does.', this.arrival);
    if (!this.hasEvents) this.refuseEventless();
    this.refuseFramed();
    return (run ?? this.log).take();
  }

  status(state: LogStatus['state']): LogStatus {
    const status = this.log.status(state, this.capture.count);
    if (this.run) return { ...status, events: this.run.events, ignored: 0 };
    return this.capture.state.dlt ? { skippedBytes: 0, ...status } : status;
  }

  private get hasEvents(): boolean {
    return !this.isLog || this.log.tally.events > 0;
  }

  private get isVerified(): boolean {
    return this.options.verifyOnly === true && this.log.tally.events >= TELLING_EVENTS;
  }

  private read(text: string, line: number): void {
    if (text.trim() === '') return;
    const { options, log } = this;
    if (this.run === undefined) {
      this.run = looksLikeRunFile(text) ? new ExportedRun(options, options.runTerms ?? options.terms ?? {}) : null;
      if (this.run) this.capture.splitter.maxLineBytes = MAX_RUN_LINE_BYTES;
    }
    const { run } = this;
    if (run) return this.guard(() => run.read(text, line));
    if (this.isVerified) return;
    const before = log.tally.events;
    log.read({ line, text }, this.arrival);
    if (before >= TELLING_EVENTS) return;
    if (log.tally.events > before && isFramed(text)) this.framedEvents += log.tally.events - before;
    if (log.tally.events >= TELLING_EVENTS) this.refuseFramed();
  }

  private guard(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (error instanceof BadRunFile) this.refuse(error.message);
      throw error;
    }
  }

  /** Noise on a serial line hits an event now and then, and not most of them. */
  private refuseFramed(): void {
    if (this.framedEvents <= Math.max(2, Math.min(this.log.tally.events, TELLING_EVENTS) / 2)) return;
    this.refuse('holds events, but in a binary format that is not known. Save the log as plain text or as DLT.');
  }

  private refuseBinary(): void {
    const { bytes, dlt, splitter } = this.capture.state;
    if (this.hasEvents || dlt || !looksBinary(this.controlBytes, Math.min(bytes, GARBAGE_BYTES))) return;
    // Text that is not Latin has such bytes in UTF-16.
    if (!splitter?.encoding?.startsWith('utf-')) this.refuse(`is a binary file, not a log. ${EXPECTED}`);
  }

  private refuseLongLine(line: number): never {
    this.refuseBinary();
    const limit = formatSize(this.capture.splitter.maxLineBytes);
    this.refuse(`cannot be read: line ${line} is longer than the limit of ${limit}. ${EXPECTED}`, 'too-large');
  }

  private refuseEventless(): never {
    const { bytes, dlt } = this.capture.state;
    if (bytes === 0) this.refuse(`is empty. ${EXPECTED}`);
    this.refuseBinary();
    const { lines, unreadableLines, skippedBytes } = this.status('failed');
    if (dlt) {
      const skipped = skippedBytes ? `, and ${plural(skippedBytes, 'byte')} of it could not be read` : '';
      const messages = `has no mm-sync event in its ${plural(lines, 'DLT message')}${skipped}`;
      this.refuse(`${messages}. Only verbose messages are read. ${EXPECTED}`);
    }
    if (lines === 0) this.refuse(`is a binary file, not a log. ${EXPECTED}`);
    const [first] = unreadableLines;
    const near = first ? ` Line ${first.line} names one, but ${first.reason}.` : '';
    this.refuse(`has no mm-sync event in its ${plural(lines, 'line')}.${near} ${EXPECTED}`);
  }

  private refuse(message: string, code: RefusalCode = 'bad-file'): never {
    throw new Refusal(code, `"${this.options.storeName}" ${message}`);
  }
}
