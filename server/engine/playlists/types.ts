export interface PlaylistEntry {
  /** As the playlist has it, trimmed, with XML entities decoded. */
  text: string;
  /** Counted from 1. */
  line: number;
}

export interface ParsedPlaylist {
  kind: 'playlist';
  /** The title that the playlist gives itself. */
  name: string | null;
  entries: PlaylistEntry[];
  /** Set when a limit ended the reading early: a sentence that names the limit. */
  cut: string | null;
}

export interface ReadPlaylistOptions {
  /** Lower case, without the dot. */
  extension: string;
  fallbackEncoding: string;
  maxEntries: number;
}

/** The indexed files whose path from the store's root (`/Music/a.mp3`) has the same `matchKey` as this one. */
export type FindFiles = (path: string) => readonly { fid: number; path: string }[];
