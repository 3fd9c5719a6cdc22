export interface PlaylistEntry {
  /** As the playlist has it, trimmed, with XML entities decoded. */
  text: string;
  /** Counted from 1. */
  line: number;
  /** It starts with `#`, and is an entry only if such a file exists. */
  mayBeComment?: true;
}

/** Entries that a limit or a profile leaves out, or that a cut-off file has lost. */
export interface Omission {
  /** A sentence that names the cause. */
  reason: string;
  /** Absent unless a setting decided. */
  setting?: string;
}

export interface ParsedPlaylist {
  kind: 'playlist';
  /** The title that the playlist gives itself. */
  name: string | null;
  entries: PlaylistEntry[];
  /** Set when entries may be missing: a sentence that names the limit, or says that the file is cut off. */
  cut: string | null;
  /** That limit, if it is a setting. */
  cutBy?: string;
}

export interface ReadPlaylistOptions {
  /** Lower case, without the dot. */
  extension: string;
  fallbackEncoding: string;
  maxEntries: number;
}

/** The indexed files whose path from the store's root (`/Music/a.mp3`) has the same `matchKey` as this one. */
export type FindFiles = (path: string) => readonly { fid: number; path: string }[];

export interface StoreIndex {
  files: FindFiles;
  /** The path of each folder, with a `/` at both ends. */
  folders(): readonly string[];
}
