import type { EventData, JournalEvent, Problem } from '../events/types';
import type { Overview } from '../run/overview';
import type { Run } from '../run/run';

export interface ErrorResponse {
  error: { code: string; message: string };
}

/** Lists take `offset` and `limit`. */
export interface Page {
  total: number;
  offset: number;
  limit: number;
}

/** GET /api/folders?path=: the server's own folders, and the places to start from. */
export interface ServerFoldersResponse extends Page {
  path: string;
  parent: string | null;
  folders: { name: string; path: string; isMount: boolean }[];
  places: { name: string; path: string; kind: 'home' | 'mount' | 'root' }[];
}

export const MAX_PAGE_SIZE = 1000;
export const MAX_EVENTS_PAGE_SIZE = 10_000;
/** Of an imported text log or run, and of a unit's database. A log that is followed or checked may be of any size. */
export const MAX_FILE_BYTES = 512 << 20;
/** Of an imported DLT capture, which is nearly all other programs' messages. */
export const MAX_CAPTURE_BYTES = 64 * 2 ** 30;

/** GET /api/stores */
export interface StoresResponse extends Overview {
  /** Names the journal that `seq` counts in. */
  journal: string;
  /** The server's clock, for a screen whose own is wrong. */
  now: number;
}

/** POST /api/stores/:id/sync and /reset */
export interface OperationAccepted {
  operation_id: number;
}

/** GET /api/operations?store=&verdict=&label=, newest first */
export interface OperationsResponse extends Page {
  operations: Run[];
}

/** A unit's error has its type as `kind`, its folder's name or id as `path`, and perhaps no known pass. */
export interface ListedProblem extends Omit<Problem, 'kind' | 'pass'> {
  kind: string;
  pass: Problem['pass'] | null;
}

/** GET /api/operations/:id/problems?q=&outcome=&pass=&folderid=&kind=&reason= */
export interface ProblemsResponse extends Page {
  problems: ListedProblem[];
}

/** All of a run's problems that have one reason. */
export interface ReasonGroup extends Pick<ListedProblem, 'outcome' | 'kind' | 'reason' | 'setting'> {
  count: number;
}

/** GET /api/operations/:id/problems/groups, with the same filters. Failures first, then the largest. */
export interface ProblemGroupsResponse extends Page {
  groups: ReasonGroup[];
}

export type ChangeKind = EventData<'SYNCSCOPE_CHANGES'>['change'];

/** GET /api/operations/:id/changes?change=&q=. `total` counts the paths that were kept, and `counts` all changes. */
export interface ChangesResponse extends Page {
  changes: { path: string; change: ChangeKind }[];
  counts: Record<ChangeKind, number>;
}

/** GET /api/events and GET /api/operations/:id/events, with `after` and `limit` */
export interface EventsResponse {
  events: JournalEvent[];
  /** The journal's newest event. With `more` false, nothing up to here is left to fetch. */
  seq: number;
  more: boolean;
  /** From /api/events only. The stream is whole after this event; an `after` below it has missed some. */
  floor?: number;
}

/** POST /api/imports?name=&qnx=&label= */
export interface ImportResponse {
  store: string;
  /** The newest run that it added, and how many it added. */
  operation_id: number | null;
  runs: number;
}

/** PUT /api/stores/:id/unit-database?run= */
export interface UnitDatabaseResponse {
  /** How many folders the database names, and how many runs have one of them. */
  folders: number;
  runs: number;
}
