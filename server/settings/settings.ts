import type { Budgets } from '@/lib/events/types';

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

/** What a unit's `mm-sync.conf` asks for beyond our own limits and extensions, which it overrides. */
export interface Profile {
  name: string;
  /** SyncFileMask, as a pattern for re2js. */
  mask: string | null;
  minFileSize: number;
  /** PLSS/MaxLines. Null for no limit. */
  playlistLines: number | null;
  /** PLSS/Matching: whether a playlist's entry may differ from its file in letter case. */
  ignoreCase: boolean;
  /** What the extension `*` makes of all that are not listed. */
  otherExtensions: ItemKind | null;
  /** The element that set each of these limits. */
  elements: Partial<Record<keyof Limits, string>>;
  /** Elements that the engine does not act on. */
  notApplied: string[];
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
  budgets: Budgets;
  profile: Profile | null;
}

export const DEFAULT_SETTINGS: Settings = {
  maxThreads: 2,
  autoSync: true,
  playlistEntriesPerEvent: 100,
  fallbackEncoding: 'windows-1252',
  fileTimeoutMs: 10_000,
  keepRuns: 200,
  extensions: {
    audio: [
      'mp3',
      'm4a',
      'm4b',
      'aac',
      'flac',
      'ogg',
      'oga',
      'opus',
      'wma',
      'wav',
      'aif',
      'aiff',
      'aifc',
      'mp2',
      'mka',
      'dsf',
      'wv',
      'ape',
    ],
    video: ['mp4', 'm4v', 'mov', 'mkv', 'webm', 'avi', 'wmv', '3gp', '3g2', 'mpg', 'mpeg', 'mts', 'm2ts'],
    photo: ['jpg', 'jpeg', 'png', 'gif', 'bmp', 'webp', 'heic', 'heif', 'avif', 'tif', 'tiff'],
    playlist: ['m3u', 'm3u8', 'pls', 'wpl', 'asx', 'xspf', 'zpl', 'wax', 'wvx', 'rmp', 'b4s'],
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
  budgets: {},
  profile: null,
};
