// What a mediastore's database holds, as the API gives it.
import type { MediaColumns, MediaKind } from '../media/fields';
import type { Page } from './responses';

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

/** GET /api/stores/:id/folders?parentid=&q=&sort=name */
export interface FoldersResponse extends Page {
  folders: FolderRow[];
}

/** Fields that a kind of file lacks, or that are not read yet, are null. */
export interface FileRow extends MediaColumns {
  fid: number;
  folderid: number;
  filename: string;
  path: string;
  kind: MediaKind;
  ftype: number;
  accurate: number;
  /** Why a damaged file could not be read. */
  problem: string | null;
  size: number;
  date_modified: number;
}

/** GET /api/stores/:id/files?folderid=&folder=&kind=&q=&sort=name, where `folder` is a basepath */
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

/** GET /api/stores/:id/playlists?folderid=&q=&sort=name */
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

/** GET /api/stores/:id/explain?path= : what became of one path, as of the last sync that reached it. */
export interface Explanation {
  /** As the store spells it, if it knows it. A folder's ends with `/`. */
  path: string;
  fate: 'indexed' | 'failed' | 'skipped' | 'pending' | 'absent';
  reason: string;
  /** The folder above it that was passed over. */
  at?: string;
  /** The setting, or the profile's element, that decided. */
  setting?: string;
}

/** GET /api/stores/:id/explain?q= : the paths whose names or tags have these words, the missing ones first. */
export interface ExplanationsResponse extends Page {
  matches: (Explanation & { title: string | null; artist: string | null })[];
  /** The search stopped at its limit, and `total` counts only what it had found by then. */
  hasMore: boolean;
  /** The folders that no sync has looked into, junk aside. A search cannot find what they hold. */
  passedOver: { total: number; folders: Explanation[] };
}
