import { now } from '../../clock';
import { FolderRows } from '../database/folder-rows';
import { ItemRows } from '../database/item-rows';
import { PlaylistRows } from '../database/playlist-rows';
import type { StoreDatabase } from '../database/store-database';
import type { Job } from '../protocol';
import type { Volume } from '../volume/volume';
import type { Pace } from './pace';
import type { Reporter } from './reporter';

export interface Harness {
  job: Job;
  reporter: Reporter;
  pace: Pace;
  lanes: { main: Volume; aside: Volume['aside'] };
  volume: Volume;
}

/** All that the passes of one operation share. */
export interface Sync extends Harness {
  /** When it began, and so the `last_sync` of each row that it writes. */
  time: number;
  database: StoreDatabase;
  folders: FolderRows;
  files: ItemRows;
  playlists: ItemRows;
  entries: PlaylistRows;
  /** Ids that were reported as skipped or unreadable. Their rows stay, and later passes leave them alone. */
  spared: Record<'folders' | ItemRows['table'], Set<number>>;
}

export function createSync(harness: Harness, database: StoreDatabase): Sync {
  const { sql } = database;
  const { fallbackEncoding } = harness.job.settings;
  const time = Math.round(now());
  harness.reporter.updates.timestamp = time;
  return {
    ...harness,
    time,
    database,
    folders: new FolderRows(sql, fallbackEncoding, time),
    files: new ItemRows(sql, 'files', fallbackEncoding, time),
    playlists: new ItemRows(sql, 'playlists', fallbackEncoding, time),
    entries: new PlaylistRows(sql, time),
    spared: { folders: new Set(), files: new Set(), playlists: new Set() },
  };
}
