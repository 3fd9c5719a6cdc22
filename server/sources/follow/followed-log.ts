import { setTimeout as sleep } from 'node:timers/promises';
import type { DltMessage } from '@/lib/dlt/dlt-reader';
import type { EventDraft, LogStatus } from '@/lib/events/types';
import type { Arrival } from '@/lib/unit-log/log-clock';
import { LogReader } from '@/lib/unit-log/log-reader';
import { namesEvent } from '@/lib/unit-log/parse-line';
import { now } from '../../clock';
import type { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import { CaptureReader, type CaptureState } from '../capture/capture-reader';
import { MAX_LOG_LINE_BYTES, formatSize } from '../capture/limits';
import type { UnitFolders } from '../unit-folders/unit-folders';
import { readBookmark, writeBookmark, type Bookmark } from './bookmark';
import { Continuity } from './continuity';
import type { FilePlace } from './file-place';
import type { LogPlan } from './plan';

const RETRY_MS = 1000;
/** Counts alone are told no more often than this: after an event, and after other programs' lines. */
const STATUS_EVERY_MS = { events: 500, lines: 5000 };
const GAP = 'the connection to the daemon was down before it, and messages may have been lost';

/** The journal's side of a followed log. Events are stored with the place after them, so none is lost or repeated. */
export class FollowedLog {
  /** How far the file has been read. Null for a pipe or a daemon. */
  place: FilePlace | null;
  private readonly reader: LogReader;
  private capture: CaptureReader;
  /** Only a daemon has this, since it alone has no place to go on from. */
  private readonly continuity: Continuity | null;
  private earlierLines: number;
  private cutLine: Bookmark['cutLine'];
  private eventsBefore: number;
  private arrival: Arrival = { time: now(), live: false };
  private state: Pick<LogStatus, 'state' | 'message'> = { state: 'following', message: null };
  private toldAt = -Infinity;
  private changed = false;

  constructor(
    private readonly journal: Journal,
    readonly store: { id: string; name: string; isDaemon?: boolean },
    { qnx, terms }: LogPlan,
    readonly stopping: AbortSignal,
    private readonly folders: UnitFolders,
  ) {
    const saved = readBookmark(journal.history.bookmark(store.id));
    const options = { store: store.id, storeName: store.name, imported: false, qnx, terms };
    this.reader = new LogReader({ ...options, nextRunId: () => journal.nextRunId() }, saved.reader);
    this.place = saved.place ?? null;
    this.capture = this.newCapture(saved.capture);
    this.earlierLines = saved.earlierLines ?? 0;
    this.cutLine = saved.cutLine ?? null;
    this.eventsBefore = this.capture.count === 0 ? this.reader.tally.events : 0;
    this.continuity = store.isDaemon || saved.continuity ? new Continuity(saved.continuity) : null;
    if (this.continuity) this.capture.expect('wire');
  }

  /** Lines or messages so far. */
  get count(): number {
    return this.earlierLines + this.capture.count;
  }

  /** Of the current file. */
  get bytesRead(): number {
    return this.capture.state.bytes;
  }

  /** Whether the latest bytes were no DLT message. */
  get isSkipping(): boolean {
    return (this.capture.state.dlt?.skipping ?? 0) > 0;
  }

  push(chunk: Buffer, live: boolean): void {
    // Lines that waited in a file are no newer than its last change, however long we were down.
    this.arrival = { time: live ? now() : Math.min(now(), this.place?.modifiedMs ?? Infinity), live };
    // A busy daemon sends many times a second, and there is nothing to store until it sends an event.
    this.changed ||= !this.continuity;
    this.reader.folderNames = this.folders.of(this.store.id);
    this.capture.push(chunk);
  }

  /** Some loggers end a line only when the next begins. A whole event need not wait for that. */
  takeWholeEvent(): void {
    const { capture } = this;
    const { count, splitter } = capture;
    capture.pause();
    this.changed ||= capture.count > count;
    const text = splitter.unfinished.trimEnd();
    if (!/(\)|SHUTDOWN_COMPLETED)$/.test(text) || text.includes('{') || !namesEvent(text)) return;
    this.changed = true;
    this.read(splitter.takeUnfinished(), count + 1);
  }

  /** The next bytes are the start of another file. Operations go on, since the unit knows nothing of this. */
  nextFile(place: FilePlace | null): void {
    this.place = place;
    this.takeWholeEvent();
    this.capture.endMessages();
    const text = this.capture.splitter.takeUnfinished();
    if (text !== '') this.cutLine = { line: this.capture.count + 1, text: (this.cutLine?.text ?? '') + text };
    this.earlierLines = this.count;
    this.eventsBefore = this.reader.tally.events;
    this.capture = this.newCapture();
    this.changed = true;
  }

  /** The connection to a daemon has ended. Its operations stay open, since the unit may be at work on them. */
  disconnect(): void {
    this.capture.endMessages();
    this.continuity?.interrupt();
  }

  setLeft(left: boolean): void {
    if (!this.place || this.place.left === left) return;
    this.place = { ...this.place, left };
    this.changed = true;
  }

  /** No more is known of the operations that are open. */
  endOperations(reason: string): void {
    this.reader.end(reason, this.arrival);
    this.changed = true;
  }

  /** The file will not grow. Its place is kept. */
  endFile(reason: string): void {
    this.capture.endMessages();
    this.capture.splitter.end();
    this.endOperations(reason);
  }

  /** The source has closed, so its last line is as whole as it will be. */
  endInput(reason: string): void {
    this.capture.splitter.end();
    this.nextFile(null);
    this.endOperations(reason);
  }

  setState(state: LogStatus['state'], message: string | null = null): void {
    this.state = { state, message };
  }

  /** A store that has runs shows the latest, so only a failure tells there that the daemon is not being heard. */
  setUnreached(message: string): void {
    this.setState(this.reader.tally.events > 0 ? 'failed' : 'waiting', message);
  }

  /** Stores what has been read. While the disk is full it waits, and the log with it. */
  async commit(): Promise<void> {
    const drafts = [...this.reader.take(), ...this.statusDrafts()];
    if (!this.changed && drafts.length === 0) return;
    this.changed = false;
    const { place, earlierLines, cutLine } = this;
    const states = { reader: this.reader.state(), capture: this.capture.state, continuity: this.continuity?.state() };
    const value = writeBookmark({ place, earlierLines, cutLine, ...states });
    for (;;) {
      try {
        return this.journal.append(drafts, { store: this.store.id, value });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        await sleep(RETRY_MS, undefined, { signal: this.stopping });
      }
    }
  }

  private statusDrafts(): EventDraft[] {
    const told = this.journal.store(this.store.id)?.log;
    const { refusal } = this.capture;
    const { state, message } = refusal
      ? ({ state: 'failed', message: `"${this.store.name}" ${refusal}` } as const)
      : this.state;
    const data = {
      ...(this.capture.state.dlt && { skippedBytes: 0 }),
      ...this.reader.status(state, this.count, message),
    };
    if (told?.state === data.state && told.message === data.message) {
      const sawEvents = told.events !== data.events || told.unreadable !== data.unreadable;
      if (!sawEvents && told.lines === data.lines) return [];
      if (performance.now() - this.toldAt < STATUS_EVERY_MS[sawEvents ? 'events' : 'lines']) return [];
    }
    this.toldAt = performance.now();
    return [{ time: now(), store: this.store.id, type: 'SYNCSCOPE_LOG_STATUS', data }];
  }

  private newCapture(state?: CaptureState): CaptureReader {
    const reason = `it is longer than the limit of ${formatSize(MAX_LOG_LINE_BYTES)}`;
    const { reader } = this;
    return new CaptureReader(
      {
        line: (text, line) => this.read(text, line),
        tooLong: (line) => reader.reportUnreadable({ line, text: '…' }, reason),
        message: (message) => this.readMessage(message),
        damage: (bytes, number) => reader.reportDamage(bytes, number),
        hasEvents: () => reader.tally.events > this.eventsBefore,
      },
      state,
    );
  }

  private readMessage(message: DltMessage): void {
    const place = this.continuity?.place(message);
    if (place === 'after-gap') this.reader.reportGap(message.ecu, message.number, GAP);
    if (place !== 'repeat') this.reader.readMessage(message, this.arrival);
  }

  private read(text: string, line: number): void {
    const { cutLine } = this;
    this.cutLine = null;
    const isRest = cutLine !== null && !namesEvent(text);
    if (cutLine && !isRest) this.reader.read(cutLine, this.arrival);
    this.reader.read({ line, text: isRest ? cutLine.text + text : text }, this.arrival);
  }
}
