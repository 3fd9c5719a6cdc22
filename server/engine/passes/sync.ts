import { FolderRows } from '../database/folder-rows';
import { ItemRows } from '../database/item-rows';
import { NameRows } from '../database/name-rows';
import { PlaylistRows } from '../database/playlist-rows';
import type { StoreDatabase } from '../database/store-database';
import type { Pace } from '../operation/pace';
import type { Reporter } from '../operation/reporter';
import type { Job } from '../protocol';
import type { Reading } from '../volume/protocol';
import type { Volume } from '../volume/volume';

export interface Operation {
  job: Job;
  reporter: Reporter;
  pace: Pace;
  volume: Volume;
}

/** All that the passes of one operation share. */
export interface Sync extends Operation {
  /** When it began, and so the `last_sync` of each row that it writes. */
  time: number;
  database: StoreDatabase;
  folders: FolderRows;
  files: ItemRows;
  playlists: ItemRows;
  entries: PlaylistRows;
  names: NameRows;
  /** Ids that were reported as skipped or unreadable. Their rows stay, and later passes leave them alone. */
  spared: Record<'folders' | ItemRows['table'], Set<number>>;
  /** By fid: what the files pass read in its search for a playable file, kept so that no file is read twice. */
  readings: Map<number, Reading>;
}

export function createSync(operation: Operation, database: StoreDatabase, time: number): Sync {
  const { sql } = database;
  const { fallbackEncoding } = operation.job.settings;
  return {
    ...operation,
    time,
    database,
    folders: new FolderRows(sql, fallbackEncoding, time),
    files: new ItemRows(sql, 'files', fallbackEncoding, time),
    playlists: new ItemRows(sql, 'playlists', fallbackEncoding, time),
    entries: new PlaylistRows(sql, time),
    names: new NameRows(sql),
    spared: { folders: new Set(), files: new Set(), playlists: new Set() },
    readings: new Map(),
  };
}
