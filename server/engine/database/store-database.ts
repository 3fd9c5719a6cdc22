import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Pass } from '@/lib/events/passes';
import { tryLock, type FileLock } from '../../sqlite/file-lock';
import { isCorrupt, openDatabase, setAside, type Sqlite } from '../../sqlite/open';
import { Statements } from '../../sqlite/statements';
import type { Job } from '../protocol';
import { SyncAbort } from '../sync-abort';
import type { Root } from '../volume/presence';
import { STORE_FORMAT } from './format';

/** Another program's write lock is waited for this long; a cancel is not heard meanwhile. */
const BUSY_MS = 200;
const ROWS_A_CLEARING = 2000;
/** What refers to a row comes before it. */
const CLEARED = ['playlist_entries', 'playlists', 'left_out', 'files', 'folders', 'artists', 'albums', 'genres'];

interface ReadSettings {
  fallbackEncoding: string;
  maxPlaylistEntries: number;
  /** What a profile says of playlists, in any form that differs when that does. */
  playlistRules: string | null;
}

/**
 * A mediastore's database, held by one sync. A transaction is always open, so that rows cost no commit each;
 * whoever announces them commits first.
 */
export class StoreDatabase {
  readonly sql: Statements;
  private usedBytes: number;

  static open(path: string, maxMb: number): StoreDatabase {
    mkdirSync(dirname(path), { recursive: true });
    const lock = tryLock(`${path}-lock`);
    if (!lock) throw new SyncAbort({ error: 'MEDIABUSY', cause: 'busy', message: `Another sync is writing ${path}.` });
    const open = (notice: string | null): StoreDatabase =>
      new StoreDatabase(openDatabase(path, STORE_FORMAT, { verify: true, busyMs: BUSY_MS }), lock, maxMb, notice);
    try {
      try {
        return open(null);
      } catch (error) {
        if (!isCorrupt(error)) throw error;
        return open(`The database was corrupt. It was set aside as ${setAside(path)}, and is being rebuilt.`);
      }
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  private constructor(
    private readonly db: Sqlite,
    private readonly lock: FileLock,
    private readonly maxMb: number,
    /** Says that a corrupt database was set aside for this one. */
    readonly notice: string | null,
  ) {
    this.sql = new Statements(db);
    try {
      this.sql.run('BEGIN IMMEDIATE');
      this.usedBytes = this.measure();
    } catch (error) {
      db.close();
      throw error;
    }
  }

  /** Throws rather than let the database grow past its limit. */
  commit(): void {
    const used = this.measure();
    if (used > this.usedBytes && used > this.maxMb * 2 ** 20) {
      const message = `The database would grow past ${this.maxMb} MB (limits.maxDatabaseMb).`;
      throw new SyncAbort({ error: 'DB_LIMIT', cause: 'database-limit', message });
    }
    this.sql.run('COMMIT');
    this.usedBytes = used;
    this.sql.run('BEGIN IMMEDIATE');
  }

  /** What is not committed is dropped. */
  close(corrupt: boolean): void {
    this.db.close();
    if (corrupt) setAside(this.db.name);
    this.lock.release();
  }

  hasRows(): boolean {
    const query =
      'SELECT 1 FROM files UNION ALL SELECT 1 FROM playlists UNION ALL SELECT 1 FROM folders WHERE parentid';
    return this.sql.value(`${query} LIMIT 1`) !== undefined;
  }

  /** The volume that the rows came from. */
  volume(): { uuid: string | null; device: number | null; rootId: string | null } {
    const query = 'SELECT uuid, device, root_id AS rootId FROM mediastore_metadata';
    return this.sql.get(query) ?? { uuid: null, device: null, rootId: null };
  }

  beginSync({ name, mountpath }: Job['store'], { uuid, device, id }: Root, passes: readonly Pass[]): void {
    const update = 'UPDATE mediastore_metadata SET name = ?, mountpath = ?, uuid = ?, device = ?, root_id = ?';
    this.sql.run(update, name, mountpath, uuid, device, id);
    for (const pass of passes) this.reopenPasses(pass);
  }

  /** Stores the settings that decide what reading a file gives, and returns those that the rows were read with. */
  swapReadSettings(settings: ReadSettings): Partial<ReadSettings> {
    const before = this.sql.get<ReadSettings>(
      `SELECT fallback_encoding AS fallbackEncoding, max_playlist_entries AS maxPlaylistEntries,
         playlist_rules AS playlistRules FROM mediastore_metadata`,
    );
    const update = 'UPDATE mediastore_metadata SET fallback_encoding = ?, max_playlist_entries = ?, playlist_rules = ?';
    this.sql.run(update, settings.fallbackEncoding, settings.maxPlaylistEntries, settings.playlistRules);
    return before ?? {};
  }

  /** A pass has ended. `done` has its bit, unless it has work left elsewhere in the store. */
  endPass(done: Pass | 0, time: number): void {
    this.sql.run('UPDATE mediastore_metadata SET syncflags = syncflags | ?, last_sync = ?', done, time);
  }

  /** These passes have work to do again. */
  reopenPasses(passes: number): void {
    this.sql.run('UPDATE mediastore_metadata SET syncflags = syncflags & ~?', passes);
  }

  /** A shift of the volume's clock that has been recognised, and that some rows may not have taken yet. */
  timeShift(): number | null {
    return this.sql.value<number | null>('SELECT time_shift FROM mediastore_metadata') ?? null;
  }

  setTimeShift(shiftMs: number | null): void {
    this.sql.run('UPDATE mediastore_metadata SET time_shift = ?', shiftMs);
  }

  /**
   * Deletes all rows, some at each step. After any step the next sync can take up what is left. The id counters stay,
   * so a fid from before a reset never names another file.
   */
  *clear(): Generator<void> {
    const { sql } = this;
    sql.run('UPDATE mediastore_metadata SET syncflags = 0, time_shift = NULL, untidy = 1');
    sql.run('UPDATE folders SET synced = 0');
    sql.run('UPDATE playlists SET stale = 1');
    sql.run('DROP INDEX IF EXISTS files_by_name');
    for (const table of CLEARED) {
      const isNames = CLEARED.indexOf(table) > CLEARED.indexOf('folders');
      const last = `SELECT rowid FROM ${table} WHERE rowid > ${Number(isNames)} ORDER BY rowid DESC LIMIT ?`;
      while (sql.run(`DELETE FROM ${table} WHERE rowid IN (${last})`, ROWS_A_CLEARING).changes === ROWS_A_CLEARING)
        yield;
    }
  }

  /** For lists sorted by name. Built in one go it costs a fraction of what it would row by row, in a first sync. */
  indexNames(): void {
    this.sql.run('CREATE INDEX IF NOT EXISTS files_by_name ON files (sort_key, ftype)');
  }

  isOverLimit(): boolean {
    return this.usedBytes > this.maxMb * 2 ** 20;
  }

  private measure(): number {
    const pragma = (name: string): number => this.sql.count(`PRAGMA ${name}`);
    return (pragma('page_count') - pragma('freelist_count')) * pragma('page_size');
  }
}
