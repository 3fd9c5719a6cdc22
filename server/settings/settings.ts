export const ITEM_KINDS = ['audio', 'video', 'photo', 'playlist'] as const;

export type ItemKind = (typeof ITEM_KINDS)[number];

export interface Limits {
  maxDepth: number;
  maxFiles: number;
  maxFolders: number;
  maxFolderItems: number;
  maxFolderMediaItems: number;
  maxFolderNonMediaItems: number;
  maxDatabaseMb: number;
  maxPlaylistEntries: number;
}

/** docs/settings.md says what each one does. */
export interface Settings {
  maxThreads: number;
  autoSync: boolean;
  playlistEntriesPerEvent: number;
  fallbackEncoding: string;
  fileTimeoutMs: number;
  keepRuns: number;
  /** Lower case, without the dot. */
  extensions: Record<ItemKind, string[]>;
  limits: Limits;
}

export const DEFAULT_SETTINGS: Settings = {
  maxThreads: 2,
  autoSync: true,
  playlistEntriesPerEvent: 100,
  fallbackEncoding: 'windows-1252',
  fileTimeoutMs: 10_000,
  keepRuns: 200,
  extensions: {
    audio: ['mp3', 'm4a', 'm4b', 'aac', 'flac', 'ogg', 'oga', 'opus', 'wma', 'wav', 'aif', 'aiff'],
    video: ['mp4', 'm4v', 'mov', 'mkv', 'webm', 'avi', 'wmv', '3gp'],
    photo: ['jpg', 'jpeg', 'png', 'gif', 'bmp', 'webp', 'heic', 'tif', 'tiff'],
    playlist: ['m3u', 'm3u8', 'pls', 'wpl', 'asx', 'xspf'],
  },
  limits: {
    maxDepth: 64,
    maxFiles: 2_000_000,
    maxFolders: 500_000,
    maxFolderItems: 200_000,
    maxFolderMediaItems: 200_000,
    maxFolderNonMediaItems: 200_000,
    maxDatabaseMb: 4096,
    maxPlaylistEntries: 200_000,
  },
};
