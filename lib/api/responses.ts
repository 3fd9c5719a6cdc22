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

export interface FolderRow {
  folderid: number;
  parentid: number;
  foldername: string;
  basepath: string;
  synced: number;
  filecount: number;
  foldercount: number;
  playlistcount: number;
}

/** GET /api/stores/:id/folders?parentid=&q= */
export interface FoldersResponse extends Page {
  folders: FolderRow[];
}

/** Fields that a kind of file lacks, or that are not read yet, are null. */
export interface FileRow {
  fid: number;
  folderid: number;
  filename: string;
  path: string;
  kind: 'audio' | 'video' | 'photo';
  ftype: number;
  accurate: number;
  /** Why a damaged file could not be read. */
  problem: string | null;
  size: number;
  date_modified: number;
  title: string | null;
  artist: string | null;
  album_artist: string | null;
  album: string | null;
  genre: string | null;
  year: number | null;
  disc: number | null;
  track: number | null;
  duration: number | null;
  bitrate: number | null;
  samplerate: number | null;
  width: number | null;
  height: number | null;
  orientation: number | null;
  date_original: string | null;
}

/** GET /api/stores/:id/files?folderid=&folder=&kind=&q=, where `folder` is a basepath */
export interface FilesResponse extends Page {
  files: FileRow[];
}

export interface PlaylistRow {
  plid: number;
  folderid: number;
  filename: string;
  path: string;
  name: string;
  accurate: number;
  problem: string | null;
  entries: number;
  unresolved: number;
}

/** GET /api/stores/:id/playlists?folderid=&q= */
export interface PlaylistsResponse extends Page {
  playlists: PlaylistRow[];
}

export interface PlaylistEntryRow {
  oid: number;
  line: number;
  /** The line as the playlist has it. */
  text: string;
  /** 0, with a null path, when the line matched no file. */
  fid: number;
  path: string | null;
  title: string | null;
  artist: string | null;
}

/** GET /api/stores/:id/playlists/:plid/entries?unresolved=true */
export interface PlaylistEntriesResponse extends Page {
  entries: PlaylistEntryRow[];
}
