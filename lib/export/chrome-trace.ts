// A run's timeline in the Trace Event format, which Perfetto and chrome://tracing open.
import { passName } from '../events/passes';
import type { JournalEvent } from '../events/types';
import { PASS_LABEL, runName } from '../run/words';
import { formatCount } from '../format/numbers';
import { FolderTree, type FolderSpan } from '../run/folder-tree';
import type { Run, Span } from '../run/run';
import { summaryOf } from './run-file';

const TRACKS = {
  Operation: 1,
  Passes: 2,
  Folders: 3,
  'Priority folders': 4,
  Suspended: 5,
  Marks: 6,
  Silences: 7,
} as const;
type Track = keyof typeof TRACKS;

/** About 8 MB, which a browser's tab opens with ease. */
const MOST_SLICES = 50_000;

export interface TraceEvent {
  name: string;
  /** Metadata, a slice, or an instant. */
  ph: 'M' | 'X' | 'i';
  pid: number;
  tid: number;
  /** Microseconds. */
  ts: number;
  dur?: number;
  cat?: string;
  s?: 't';
  args: object;
}

type FolderSlice = Omit<FolderSpan, 'folder' | 'awayMs'> & { id: number | null; name: string };

/** Gathers the longest of a run's folder spans, in bounded memory however many it has. */
export class FolderSlices {
  count = 0;
  private kept: FolderSlice[] = [];
  private tree = new FolderTree();

  /** `at` is the event's position on the run's timeline. */
  apply(event: JournalEvent, at: number): void {
    this.tree.apply(event, at);
    if (this.tree.spans.length >= MOST_SLICES && !this.tree.active) this.longest();
  }

  longest(): FolderSlice[] {
    const slices = this.tree.spans.map(({ folder: { id, path, name }, pass, from, to, priority }) => {
      return { id, name: path ?? name, pass, from, to, priority };
    });
    this.count += slices.length;
    this.tree = new FolderTree();
    const length = ({ from, to }: FolderSlice): number => (to ?? Number.MAX_VALUE) - from;
    this.kept = this.kept
      .concat(slices)
      .sort((a, b) => length(b) - length(a))
      .slice(0, MOST_SLICES);
    return this.kept.sort((a, b) => a.from - b.from);
  }
}

/** A run without times is drawn with one microsecond for each event, and its title says so. */
export function* traceEvents(run: Run, folders: FolderSlices): Generator<TraceEvent> {
  const micros = (position: number): number => Math.round(run.timed ? position * 1000 : position);
  const on = (track: Track, name: string, at: number, args: object): Omit<TraceEvent, 'ph'> => {
    return { name, cat: track, pid: 1, tid: TRACKS[track], ts: micros(at), args };
  };
  const slice = (track: Track, name: string, { from, to }: Span, args = {}): TraceEvent => {
    return { ...on(track, name, from, args), ph: 'X', dur: micros(to ?? run.position) - micros(from) };
  };
  const instant = (name: string, at: number, args = {}): TraceEvent => {
    return { ...on('Marks', name, at, args), ph: 'i', s: 't' };
  };

  const spans = folders.longest();
  const title = [
    `${run.storeName}: ${runName(run)}`,
    run.timed ? '' : ' (no timing: events in order)',
    spans.length < folders.count
      ? ` (the ${formatCount(spans.length)} longest of ${formatCount(folders.count)} folder slices)`
      : '',
  ].join('');
  yield { name: 'process_name', ph: 'M', pid: 1, tid: 0, ts: 0, args: { name: title } };
  for (const [name, tid] of Object.entries(TRACKS)) {
    yield { name: 'thread_name', ph: 'M', pid: 1, tid, ts: 0, args: { name } };
  }

  if (run.waiting) yield slice('Operation', 'Waiting', run.waiting);
  const working = { from: run.startedAt ?? run.waiting?.to ?? 0, to: run.position };
  if (run.state !== 'pending')
    yield slice('Operation', 'Sync', working, { state: run.state, ...summaryOf(run), ...run.counts });
  for (const span of run.passes) {
    yield slice('Passes', `${PASS_LABEL[span.pass]} pass`, span, { complete: span.complete });
  }
  for (const span of run.suspensions) yield slice('Suspended', 'Suspended', span);
  for (const span of run.silences) {
    yield slice('Silences', run.source === 'engine' ? 'Stalled' : 'No event', span, { path: span.path });
  }
  for (const span of spans) {
    const track = span.priority ? 'Priority folders' : 'Folders';
    yield slice(track, span.name, span, { folderid: span.id, pass: passName(span.pass) });
  }

  if (run.firstPlayable) yield instant('First playable', run.firstPlayable.at, run.firstPlayable);
  for (const { kind, at, ...args } of run.marks) yield instant(args.error ? `${kind} ${args.error}` : kind, at, args);
  for (const { text, at } of run.notes) yield instant('Note', at, { text });
  if (run.abort) yield instant(`Aborted ${run.abort.error}`, run.position, run.abort);
}
