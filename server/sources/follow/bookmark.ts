// What is stored with a followed log's events, so that the next start goes on exactly where this one stopped.
import type { ReaderState } from '@/lib/unit-log/log-reader';
import type { UnitState } from '@/lib/unit-log/unit-runs';
import type { CaptureState } from '../capture/capture-reader';
import type { SplitterState } from '../capture/line-splitter';
import type { ContinuityState } from './continuity';
import type { FilePlace } from './file-place';

/** Raise it, and upgrade the last, when the shape changes. `place` has to stay readable by earlier releases. */
const VERSION = 2;

export interface Bookmark {
  place: FilePlace | null;
  reader: ReaderState;
  capture: CaptureState;
  /** Lines in the files before this one. */
  earlierLines: number;
  /** Half a line at the end of a file that was cut or rotated. Its rest may begin the next file. */
  cutLine: { line: number; text: string } | null;
  continuity?: ContinuityState;
}

/** Version 1 knew one unit, one clock and text alone. */
interface Version1 extends Omit<Bookmark, 'reader' | 'capture'> {
  splitter: SplitterState;
  reader: Pick<ReaderState, 'tally' | 'cutOff'> &
    Pick<UnitState, 'operations' | 'order'> & {
      clock: { last: number | null; uptime: { ms: number; bootedAt: number } | null };
      lastRun: number | null;
    };
}

export function writeBookmark(bookmark: Bookmark): string {
  return JSON.stringify({ version: VERSION, ...bookmark });
}

export function readBookmark(text: string | undefined | null): Partial<Bookmark> {
  const stored = JSON.parse(text ?? '{}') as { version?: number; place?: FilePlace | null };
  if (stored.version === VERSION) return stored;
  return stored.version === 1 ? upgrade(stored as Version1) : { place: stored.place };
}

function upgrade({ splitter, reader, ...rest }: Version1): Bookmark {
  const { operations, order, clock, lastRun, tally, cutOff } = reader;
  const track = { last: clock.uptime?.ms ?? clock.last ?? 0, offset: clock.uptime?.bootedAt ?? 0, resolutionMs: 1000 };
  const unit: UnitState = {
    operations,
    order,
    clock: { last: clock.last, tracks: clock.last === null ? {} : { stamp0: track } },
    last: lastRun === null ? null : { run: lastRun, time: clock.last ?? 0 },
    unread: null,
    faults: [],
  };
  return {
    ...rest,
    reader: { units: [['', unit]], entries: {}, tally, cutOff, unread: null },
    capture: { bytes: rest.place?.offset ?? 0, head: '', recent: '', splitter },
  };
}
