// What passes between a sync's thread and the thread that touches the medium for it.
import type { MessagePort } from 'node:worker_threads';
import type { Faults } from '@/lib/events/types';
import type { ItemKind, Settings } from '../../settings/settings';
import type { Damaged, MediaMetadata } from '../media/types';
import type { ParsedPlaylist } from '../playlists/types';
import type { FileStat } from './file-system';
import type { Listing } from './listing';
import type { Root } from './presence';
import type { RawName, RawPath } from './raw-names';

/** The slots of the memory that both threads share. */
export const SLOT = {
  /** Rises after each message on the `conditions` port. */
  conditions: 0,
  /** Rises as a file is begun and as it is finished, so it is odd while one is being read. */
  beat: 1,
  /** How many entries of the listings sent so far have not been taken yet. */
  backlog: 2,
} as const;

export interface VolumeLink {
  shared: Int32Array;
  /** Tasks in, replies out. */
  tasks: MessagePort;
  /** Read in the middle of a task. */
  conditions: MessagePort;
}

export interface Conditions {
  paused: boolean;
  faults: Faults;
}

export interface FileToRead {
  path: RawPath;
  kind: ItemKind;
}

export type Task =
  | { task: 'mount'; mountpath: string; settings: Settings; root: Root | null }
  | { task: 'root' }
  /** One reply for each folder, parents first. */
  | { task: 'walk'; path: RawPath; recursive: boolean; only: RawName | null }
  /** One reply for each file. */
  | { task: 'read'; files: FileToRead[] }
  | { task: 'stat'; paths: RawPath[] };

/** The medium failed, not the file's content, so another sync may succeed. */
export interface Unreadable {
  kind: 'unreadable' | 'missing';
  reason: string;
}

export type Reading = MediaMetadata | ParsedPlaylist | Damaged | Unreadable;

export interface Replies {
  root: Root;
  listing: Listing;
  reading: Reading;
  stats: (FileStat | null)[];
  gone: string;
}

export type Reply = { [K in keyof Replies]: [K, Replies[K]] }[keyof Replies];

export function listingWeight({ folders, items, leftOut }: Listing): number {
  return 8 + folders.length + items.length + leftOut.length;
}
