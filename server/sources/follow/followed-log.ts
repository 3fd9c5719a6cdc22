import { setTimeout as sleep } from 'node:timers/promises';
import type { EventDraft, LogStatus } from '@/lib/events/types';
import type { QnxVersion } from '@/lib/unit-log/error-names';
import { LogReader, type Arrival, type ReaderState } from '@/lib/unit-log/log-reader';
import { namesEvent } from '@/lib/unit-log/parse-line';
import { now } from '../../clock';
import type { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import { MAX_LOG_LINE_BYTES, megabytes } from '../capture/limits';
import { LineSplitter, type SplitterState } from '../capture/line-splitter';
import type { UnitFolders } from '../unit-folders/unit-folders';
import type { FilePlace } from './file-place';

/** Raise it when a release cannot go on from an earlier one's state. `place` has to stay readable. */
const BOOKMARK_VERSION = 1;
const RETRY_MS = 1000;
/** Counts alone are told no more often than this: after an event, and after other programs' lines. */
const STATUS_EVERY_MS = { events: 500, lines: 5000 };

interface Bookmark {
  version: number;
  place: FilePlace | null;
  reader: ReaderState;
  splitter: SplitterState;
  earlierLines: number;
  cutLine: CutLine | null;
}

/** Half a line at the end of a file that was cut or rotated. Its rest may begin the next file. */
interface CutLine {
  line: number;
  text: string;
}

/** The journal's side of a followed log. Events are stored with the place after them, so none is lost or repeated. */
export class FollowedLog {
  /** How far the file has been read. Null for a pipe. */
  place: FilePlace | null;
  private readonly reader: LogReader;
  private splitter: LineSplitter;
  /** Lines in the files before this one. */
  private earlierLines: number;
  private cutLine: CutLine | null;
  private arrival: Arrival = { time: now(), live: false };
  private state: Pick<LogStatus, 'state' | 'message'> = { state: 'following', message: null };
  private toldAt = -Infinity;
  private changed = false;

  constructor(
    private readonly journal: Journal,
    readonly store: { id: string; name: string },
    qnx: QnxVersion,
    readonly stopping: AbortSignal,
    private readonly folders: UnitFolders,
  ) {
    const stored = JSON.parse(journal.history.bookmark(store.id) ?? 'null') as Bookmark | null;
    const saved = stored?.version === BOOKMARK_VERSION ? stored : null;
    const options = { store: store.id, storeName: store.name, imported: false, qnx };
    this.reader = new LogReader({ ...options, nextRunId: () => journal.nextRunId() }, saved?.reader);
    this.place = stored?.place ?? null;
    this.splitter = this.newSplitter(saved?.splitter);
    this.earlierLines = saved?.earlierLines ?? 0;
    this.cutLine = saved?.cutLine ?? null;
  }

  push(chunk: Buffer, live: boolean): void {
    // Lines that waited in a file are no newer than its last change, however long we were down.
    this.arrival = { time: live ? now() : Math.min(now(), this.place?.modifiedMs ?? Infinity), live };
    this.changed = true;
    this.reader.folderNames = this.folders.of(this.store.id);
    this.splitter.push(chunk);
  }

  /** Some loggers end a line only when the next begins. A whole event need not wait for that. */
  takeWholeEvent(): void {
    const text = this.splitter.unfinished.trimEnd();
    if (!/(\)|SHUTDOWN_COMPLETED)$/.test(text) || !namesEvent(text)) return;
    this.changed = true;
    this.read(this.splitter.takeUnfinished(), this.splitter.state.lines + 1);
  }

  /** The next bytes are the start of another file. Operations go on, since the unit knows nothing of this. */
  nextFile(place: FilePlace | null): void {
    this.place = place;
    this.takeWholeEvent();
    const text = this.splitter.takeUnfinished();
    const { lines } = this.splitter.state;
    if (text !== '') this.cutLine = { line: lines + 1, text: (this.cutLine?.text ?? '') + text };
    this.earlierLines += lines;
    this.splitter = this.newSplitter();
    this.changed = true;
  }

  setLeft(left: boolean): void {
    if (!this.place || this.place.left === left) return;
    this.place = { ...this.place, left };
    this.changed = true;
  }

  /** No more is known of the operations that are open. */
  endOperations(reason: string): void {
    this.reader.end(reason);
    this.changed = true;
  }

  /** The source has closed, so its last line is as whole as it will be. */
  endInput(reason: string): void {
    this.splitter.end();
    this.nextFile(null);
    this.endOperations(reason);
  }

  setState(state: LogStatus['state'], message: string | null = null): void {
    this.state = { state, message };
  }

  /** Stores what has been read. While the disk is full it waits, and the log with it. */
  async commit(): Promise<void> {
    const drafts = [...this.reader.take(), ...this.statusDrafts()];
    if (!this.changed && drafts.length === 0) return;
    this.changed = false;
    const { place, earlierLines, cutLine } = this;
    const states = { reader: this.reader.state(), splitter: this.splitter.state };
    const value = JSON.stringify({
      version: BOOKMARK_VERSION,
      place,
      earlierLines,
      cutLine,
      ...states,
    } satisfies Bookmark);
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
    const data = this.reader.status(
      this.state.state,
      this.earlierLines + this.splitter.state.lines,
      this.state.message,
    );
    if (told?.state === data.state && told.message === data.message) {
      const sawEvents = told.events !== data.events || told.unreadable !== data.unreadable;
      if (!sawEvents && told.lines === data.lines) return [];
      if (performance.now() - this.toldAt < STATUS_EVERY_MS[sawEvents ? 'events' : 'lines']) return [];
    }
    this.toldAt = performance.now();
    return [{ time: now(), store: this.store.id, type: 'SYNCSCOPE_LOG_STATUS', data }];
  }

  private newSplitter(state?: SplitterState): LineSplitter {
    const reason = `it is longer than the limit of ${megabytes(MAX_LOG_LINE_BYTES)}`;
    const sink = {
      line: (text: string, line: number) => this.read(text, line),
      tooLong: (line: number) => this.reader.reportUnreadable({ line, text: '…' }, reason),
    };
    return new LineSplitter(sink, MAX_LOG_LINE_BYTES, state);
  }

  private read(text: string, line: number): void {
    const { cutLine } = this;
    this.cutLine = null;
    const isRest = cutLine !== null && !namesEvent(text);
    if (cutLine && !isRest) this.reader.read(cutLine, this.arrival);
    this.reader.read({ line, text: isRest ? cutLine.text + text : text }, this.arrival);
  }
}
