import type { JournalEvent, Problem } from '../events/types';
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

export const MAX_PAGE_SIZE = 1000;
export const MAX_EVENTS_PAGE_SIZE = 10_000;
/** Of a log, an exported run or a unit's database. A followed log may be of any size. */
export const MAX_FILE_BYTES = 512 << 20;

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

/** GET /api/operations?store=, newest first */
export interface OperationsResponse extends Page {
  operations: Run[];
}

/** GET /api/operations/:id/problems?q=&outcome=&pass=&folderid= */
export interface ProblemsResponse extends Page {
  problems: Problem[];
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

/** POST /api/imports?name=&qnx= */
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
