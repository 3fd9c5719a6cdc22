// What passes between a volume process and its parent, as one line of JSON each.
import type { Readable } from 'node:stream';
import type { Faults } from '@/lib/events/types';
import type { ItemKind, Settings } from '../../settings/settings';
import type { Damaged, MediaMetadata } from '../media/types';
import type { ParsedPlaylist } from '../playlists/types';
import type { FileStat } from './file-system';
import type { Listing } from './listing';
import type { Root } from './presence';
import type { RawName, RawPath } from './raw-names';

/** Replies have a descriptor of their own, so that nothing that a reader prints can pass for one. */
export const REPLY_FD = 3;

export interface Mount {
  mountpath: string;
  settings: Settings;
  faults: Faults;
  /** Null until the `root` task has found it. The medium is held to it from then on. */
  root: Root | null;
}

export interface FileToRead {
  path: RawPath;
  kind: ItemKind;
}

export type Task =
  | { task: 'root' }
  /** Only asks whether the medium answers: for the root, and for the start of this file, past the system's cache. */
  | { task: 'check'; witness: RawPath | null }
  /**
   * One reply for each folder, parents first; the next to list is last in `stack`. With `previews`, the walk looks for
   * the first playable file: a huge folder gets a preview, and the child rests at what may hold one (see `walkOn`).
   */
  | { task: 'walk'; stack: RawPath[]; recursive: boolean; only: RawName | null; previews?: boolean }
  /** One reply for each file. */
  | { task: 'read'; files: FileToRead[] }
  | { task: 'stat'; paths: RawPath[] };

export type ToChild =
  | Task
  /** Comes before tasks, and again after a `drop`. */
  | { task: 'mount'; mount: Mount }
  /** Gives up all tasks, between two calls on the medium. */
  | { task: 'drop' }
  /** One of `QUESTIONS`. Any number may be open at once. */
  | { task: 'ask'; key: string; question: string; args: unknown[] };

/** The medium failed, not the file's content, so another sync may succeed. */
export interface Unreadable {
  kind: 'unreadable' | 'missing';
  reason: string;
}

export type Reading = MediaMetadata | ParsedPlaylist | Damaged | Unreadable;

export interface Replies {
  root: Root;
  checked: null;
  listing: Listing;
  reading: Reading;
  stats: (FileStat | null)[];
}

/** With how long it took in all, and how much of that was in calls on the medium. */
export type Reply = {
  [K in keyof Replies]: [kind: K, value: Replies[K], totalUs: number, mediumUs: number];
}[keyof Replies];

export type FromChild =
  | Reply
  /** `working`: a long listing is getting on. */
  | [kind: 'ready' | 'dropped' | 'working']
  | [kind: 'gone', message: string]
  | [kind: 'answer', key: string, value: unknown]
  | [kind: 'refusal', key: string, message: string];

export function onMessages<Message>(stream: Readable, take: (message: Message) => void): void {
  let unfinished = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) take(JSON.parse(line) as Message);
  });
}
