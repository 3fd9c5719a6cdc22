import type { Pass } from '../events/passes';
import type { AbortCause, SyncError } from '../events/sync-errors';
import type { Counts, EventData, Faults, SyncScope } from '../events/types';

/** `incomplete`: a log that ends, or a unit that restarts, in mid-operation. */
export type RunState = 'pending' | 'running' | 'suspended' | 'complete' | 'aborted' | 'incomplete';

/**
 * A stretch of the timeline. `from`, `to`, `at` and `position` are all positions on it: milliseconds since the run
 * opened or, when the run is not `timed`, the number of mm-sync events before that point.
 */
export interface Span {
  from: number;
  /** Null while it lasts. */
  to: number | null;
}

export interface PassSpan extends Span {
  pass: Pass;
  complete: boolean;
}

export interface Mark {
  kind: 'priority' | 'error' | 'reset' | 'fault';
  at: number;
  error?: SyncError;
  pass?: Pass;
  folderid?: number;
  path?: string;
}

/** All of a run's errors of one type, described by the first. */
export interface ErrorGroup {
  type: SyncError;
  count: number;
  param: number;
  pass: Pass | null;
  path: string | null;
  message: string | null;
}

export interface Abort {
  error: SyncError;
  cause: AbortCause | null;
  message: string | null;
  pass: Pass | null;
}

/** One operation, folded from its events. Its size is bounded, whatever the mediastore's. */
export interface Run {
  /** The key in URLs and in each event's `run`. */
  id: number;
  operation_id: number;
  store: string;
  storeName: string;
  source: 'engine' | 'unit';
  imported: boolean;
  timed: boolean;
  scope: SyncScope | null;
  /** Every fault that was in force at some point; null for a clean run. */
  faults: Faults | null;
  state: RunState;
  /** Milliseconds since the epoch. */
  openedAt: number;
  /** Where the latest event lies; the end, once the run is over. */
  position: number;
  /** Where the run last moved forward, for stall detection. */
  movedAt: number;
  waiting: Span | null;
  /** Null until MS_SYNC_STARTED, which a log may lack. */
  startedAt: number | null;
  /** From start to end. Null unless both were seen, with their times. */
  durationMs: number | null;
  passes: PassSpan[];
  suspensions: Span[];
  firstPlayable: { at: number; fid: number; existing: boolean; path: string | null } | null;
  marks: Mark[];
  progress: { pass: Pass; done: number; total: number | null; path: string | null } | null;
  counts: Counts;
  errors: ErrorGroup[];
  abort: Abort | null;
  /** Why the database was emptied, if it was. */
  reset: { message: string | null } | null;
  /** Why an incomplete run has no end. */
  closedReason: string | null;
  /** The first few, and how many there are. */
  brokenRules: EventData<'SYNCSCOPE_RULE_BROKEN'>[];
  brokenRuleCount: number;
  notes: (EventData<'SYNCSCOPE_NOTE'> & { time: number })[];
  /** Journal entries in all, and mm-sync's among them. */
  eventCount: number;
  mmsyncEventCount: number;
  firstSeq: number;
  /** The event at `position`. Notes and names come later, and move only `lastSeq`. */
  positionSeq: number;
  /** The event that this summary reflects. */
  lastSeq: number;
}

export function isOpen(run: Run): boolean {
  return run.state === 'pending' || run.state === 'running' || run.state === 'suspended';
}

/** Items that failed or, since a unit lists none, its errors. */
export function failureCount(run: Run): number {
  return run.source === 'engine' ? run.counts.failed : run.errors.reduce((sum, group) => sum + group.count, 0);
}

export function activePass(run: Run): Pass | null {
  return run.passes.find((span) => span.to === null)?.pass ?? null;
}

/** Where on the run's timeline an event falls, given the run as it was before that event. */
export function positionOf(run: Run, time: number): number {
  if (!isOpen(run)) return run.position;
  return run.timed ? Math.max(run.position, Math.round((time - run.openedAt) * 10) / 10) : run.mmsyncEventCount;
}
