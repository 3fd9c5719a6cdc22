import type { Labels } from '../events/labels';
import type { Pass } from '../events/passes';
import type { AbortCause, SyncError } from '../events/sync-errors';
import type { Budgets, Counts, EventData, Faults, Problem, Spent, SyncScope } from '../events/types';

/** This long without progress is a stall. */
export const STALL_MS = 5000;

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

interface PassSpan extends Span {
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

export type Verdict = 'clean' | 'warnings' | 'failed' | 'unknown';

export type FindingKind =
  | 'aborted'
  | 'medium-not-answering'
  | 'rule-broken'
  | 'budget-missed'
  | 'files-failed'
  | 'folder-unreadable'
  | 'limit-reached'
  | 'playlist-unresolved'
  | 'stalled'
  | 'unit-error'
  | 'incomplete';

/** One cause behind a verdict. */
export interface Finding {
  kind: FindingKind;
  /** What happened, where, and what to try. The fields below hold its parts, for a screen to lay out. */
  message: string;
  title: string;
  /** The source's own account, of the first if there are several. */
  detail?: string;
  advice: string;
  count?: number;
  path?: string;
  folderid?: number;
  setting?: string;
  /** mm-sync's name for it. */
  code?: string;
}

/** All of a run's problems that have one cause and cost it media, described by the first. */
export interface ProblemGroup extends Pick<Problem, 'path' | 'folderid' | 'reason'> {
  kind: Extract<FindingKind, 'files-failed' | 'folder-unreadable' | 'limit-reached'>;
  setting: string | null;
  count: number;
}

export interface TimeSpent extends Spent {
  waitingMs: number;
}

/** One operation, folded from its events. Its size is bounded, whatever the mediastore's. */
export interface Run {
  /** The key in URLs and in each event's `run`. */
  id: number;
  operation_id: number;
  store: string;
  storeName: string;
  source: 'engine' | 'unit';
  /** The unit's id in DLT. */
  ecu?: string;
  imported: boolean;
  timed: boolean;
  scope: SyncScope | null;
  /** Every fault that was in force at some point; null if none was. */
  faults: Faults | null;
  labels: Labels;
  /** Those that it is judged by. */
  budgets: Budgets;
  /** The name of the unit's profile that the engine applied. */
  profile: string | null;
  /** The step of its log's time stamps; 0 where they are as fine as we show. */
  resolutionMs: number;
  state: RunState;
  /** Null while it is open. */
  verdict: Verdict | null;
  /** Worst first. */
  findings: Finding[];
  /** Milliseconds since the epoch: the request, and position 0 of the timeline. */
  requestedAt: number;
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
  /** How many problems its events have listed. */
  listed: Record<Problem['outcome'], number>;
  problemGroups: ProblemGroup[];
  errors: ErrorGroup[];
  /** An error that came with the end of a pass, or with MS_SYNCCOMPLETE. */
  passError: SyncError | null;
  /** The first playlist with a line that matched no file. */
  unresolvedIn: string | null;
  /** The first hundred stretches of STALL_MS or more without progress: our engine's stalls, or a unit's gaps. */
  silences: (Span & { path: string | null })[];
  silenceCount: number;
  /** However short. */
  longestSilence: { ms: number; path: string | null } | null;
  /** Null for a unit's log, which does not tell, and for a run from before the engine measured it. */
  timeSpent: TimeSpent | null;
  timeSpentSummary: string | null;
  slowest: { path: string; ms: number }[];
  /** The same for two runs that met the same files. */
  fileSet: string | null;
  /** Files whose tags it read, which tells a resync that had work to do from one that had none. */
  tagsRead: number;
  unreadLines: EventData<'SYNCSCOPE_LINES_UNREAD'> | null;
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

/** A log that begins after the operation did. One that was queued, or never took a step, may end without a start. */
export function lacksStart({ startedAt, state, source, waiting, passes }: Run): boolean {
  const endedUnstarted = state !== 'complete' && passes.length === 0 && (source === 'engine' || waiting !== null);
  return startedAt === null && state !== 'pending' && !endedUnstarted;
}

export function activePass(run: Run): Pass | null {
  return run.passes.find((span) => span.to === null)?.pass ?? null;
}

/** Where on the run's timeline an event falls, given the run as it was before that event. */
export function positionOf(run: Run, time: number): number {
  if (!isOpen(run)) return run.position;
  return run.timed ? Math.max(run.position, Math.round((time - run.openedAt) * 10) / 10) : run.mmsyncEventCount;
}
