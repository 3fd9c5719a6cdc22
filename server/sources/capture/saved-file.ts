import type { EventDraft, LogStatus } from '@/lib/events/types';
import { BadRunFile, RunFileReader, looksLikeRunFile } from '@/lib/export/run-file';
import { plural } from '@/lib/format/numbers';
import { LogReader, type Arrival, type LogOptions } from '@/lib/unit-log/log-reader';
import { now } from '../../clock';
import { Refusal, type RefusalCode } from '../../refusal';
import { MAX_LOG_LINE_BYTES, MAX_RUN_LINE_BYTES, checkFileSize, megabytes } from './limits';
import { LineSplitter } from './line-splitter';
import { countControlBytes, describeSignature, looksBinary } from './file-kinds';

/** A capture may begin with this much garbage, from a port at the wrong speed. */
const GARBAGE_BYTES = 512 << 10;
const EXPECTED =
  'Expected what "mmsyncclient -e" prints, such as MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 1), or a run exported by Syncscope.';

export interface SavedFileOptions extends Omit<LogOptions, 'imported'> {
  /** Only finds out whether the file would be refused, which for a log is much quicker. */
  verifyOnly?: boolean;
}

/** Reads a whole head-unit log or exported run, chunk by chunk, into events. Throws a Refusal that names the file. */
export class SavedFile {
  /** Null until a line that is not blank has told. */
  kind: 'log' | 'run' | null = null;
  private readonly splitter: LineSplitter;
  private readonly log: LogReader;
  private readonly runFile = new RunFileReader();
  private readonly arrival: Arrival = { time: now(), live: false };
  private runDrafts: EventDraft[] = [];
  private run: { id: number; time: number; ended: boolean } | null = null;
  private bytes = 0;
  private controlBytes = 0;

  constructor(private readonly options: SavedFileOptions) {
    this.log = new LogReader({ ...options, imported: true });
    this.splitter = new LineSplitter(
      { line: (text, line) => this.read(text, line), tooLong: (line) => this.refuseLongLine(line) },
      MAX_LOG_LINE_BYTES,
    );
  }

  push(chunk: Buffer): EventDraft[] {
    const signature = this.bytes === 0 ? describeSignature(chunk) : undefined;
    if (signature) this.refuse(signature);
    checkFileSize(`"${this.options.storeName}"`, (this.bytes += chunk.length));
    if (!this.hasEvents && this.bytes - chunk.length < GARBAGE_BYTES) this.controlBytes += countControlBytes(chunk);
    this.splitter.push(chunk);
    if (this.bytes >= GARBAGE_BYTES) this.refuseBinary();
    return this.take();
  }

  end(): EventDraft[] {
    this.splitter.end();
    if (this.kind === 'run') this.endRun();
    else if (this.hasEvents) this.log.end('The log ends before the operation does.');
    else this.refuseEventless();
    return this.take();
  }

  /** A run has no lines of a unit's to count. */
  status(state: LogStatus['state']): LogStatus {
    return this.log.status(state, this.kind === 'run' ? 0 : this.splitter.state.lines);
  }

  private get hasEvents(): boolean {
    return this.kind === 'run' || this.log.tally.events > 0;
  }

  private take(): EventDraft[] {
    return this.kind === 'run' ? this.runDrafts.splice(0) : this.log.take();
  }

  private read(text: string, line: number): void {
    if (text.trim() === '') return;
    this.kind ??= looksLikeRunFile(text) ? 'run' : 'log';
    if (this.kind === 'run') this.readRun(text, line);
    else if (!(this.options.verifyOnly && this.hasEvents)) this.log.read({ line, text }, this.arrival);
  }

  private readRun(text: string, line: number): void {
    this.splitter.maxLineBytes = MAX_RUN_LINE_BYTES;
    const event = this.guard(() => this.runFile.read(text, line));
    if (!event) return;
    const run = (this.run ??= { id: this.options.nextRunId(), time: event.time, ended: false });
    if (event.type === 'SYNCSCOPE_RUN_OPENED') event.data.imported = true;
    run.time = event.time;
    run.ended ||= /^(MMSYNC_EVENT_(MS_SYNCCOMPLETE|SYNCABORTED)|SYNCSCOPE_RUN_CLOSED)$/.test(event.type);
    this.runDrafts.push({ ...event, store: this.options.store, run: run.id });
  }

  private endRun(): void {
    this.guard(() => this.runFile.end());
    if (!this.run || this.run.ended) return;
    const { id: run, time } = this.run;
    const data = { reason: 'The run was exported before it ended.' };
    this.runDrafts.push({ time, store: this.options.store, run, type: 'SYNCSCOPE_RUN_CLOSED', data });
  }

  private guard<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (error instanceof BadRunFile) this.refuse(error.message);
      throw error;
    }
  }

  private refuseBinary(): void {
    if (this.hasEvents || !looksBinary(this.controlBytes, Math.min(this.bytes, GARBAGE_BYTES))) return;
    // Text that is not Latin has such bytes in UTF-16.
    if (!this.splitter.state.encoding?.startsWith('utf-')) this.refuse(`is a binary file, not a log. ${EXPECTED}`);
  }

  private refuseLongLine(line: number): never {
    this.refuseBinary();
    const limit = megabytes(this.splitter.maxLineBytes);
    this.refuse(`cannot be read: line ${line} is longer than the limit of ${limit}. ${EXPECTED}`, 'too-large');
  }

  private refuseEventless(): never {
    if (this.bytes === 0) this.refuse(`is empty. ${EXPECTED}`);
    this.refuseBinary();
    const { lines, unreadableLines } = this.status('failed');
    const [first] = unreadableLines;
    if (lines === 0) this.refuse(`is a binary file, not a log. ${EXPECTED}`);
    const near = first ? ` Line ${first.line} names one, but ${first.reason}.` : '';
    this.refuse(`has no mm-sync event in its ${plural(lines, 'line')}.${near} ${EXPECTED}`);
  }

  private refuse(message: string, code: RefusalCode = 'bad-file'): never {
    throw new Refusal(code, `"${this.options.storeName}" ${message}`);
  }
}
