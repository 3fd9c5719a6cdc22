// What a mediastore's database holds, as the API gives it.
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
