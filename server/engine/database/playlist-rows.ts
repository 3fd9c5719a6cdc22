import type { Problem } from '@/lib/events/types';
import type { Statements } from '../../sqlite/statements';
import { matchKey } from '../../text/match-key';
import type { FindFiles } from '../playlists/types';
import { searchKey } from './keys';

interface Entry {
  text: string;
  line: number;
  /** 0 if it matches no file. */
  fid: number;
}

/** What the playlist pass writes. A playlist is not accurate between `begin` and `finish`. */
export class PlaylistRows {
  private allStale = false;

  constructor(
    private readonly sql: Statements,
    private readonly time: number,
  ) {}

  readonly findFiles: FindFiles = (path) => {
    const nameAt = path.lastIndexOf('/') + 1;
    const alike = this.sql.all<{ fid: number; path: string }>(
      `SELECT fid, basepath || filename AS path FROM folders CROSS JOIN files USING (folderid)
       WHERE folders.match_key = ? AND files.match_key = ?`,
      searchKey(path.slice(0, nameAt)),
      searchKey(path.slice(nameAt)),
    );
    // The stored keys ignore accents, and an entry does not.
    return alike
      .filter((file) => file.path === path || matchKey(file.path) === matchKey(path))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  };

  /** A file came or went, or the rules changed, so any playlist that could be read may now resolve differently. */
  markStale(): void {
    if (!this.allStale) this.sql.run('UPDATE playlists SET stale = 1 WHERE problem IS NULL OR setting IS NOT NULL');
    this.allStale = true;
  }

  begin(plid: number, name: string, entryCount: number): void {
    this.allStale = false;
    this.sql.run('DELETE FROM playlist_entries WHERE plid = ?', plid);
    const columns =
      'name = ?, entrycount = ?, last_sync = ?, accurate = 0, stale = 0, problem = NULL, read_error = NULL';
    this.sql.run(`UPDATE playlists SET ${columns} WHERE plid = ?`, name, entryCount, this.time, plid);
  }

  /** Returns the `oid` of the last. */
  addEntries(plid: number, entries: readonly Entry[]): number {
    this.sql.runRows(
      'INSERT INTO playlist_entries (plid, fid, unresolved_entry_text, line, entry_text) VALUES (?, ?, ?, ?, ?)',
      entries.map(({ fid, line, text }) => [plid, fid, fid === 0 ? text : null, line, text]),
    );
    return this.sql.count('SELECT last_insert_rowid()');
  }

  finish(plid: number, problem: Pick<Problem, 'kind' | 'reason' | 'setting'> | null): void {
    const setting = problem?.kind === 'limit' ? (problem.setting ?? '') : null;
    const update = 'UPDATE playlists SET accurate = ?, problem = ?, setting = ? WHERE plid = ?';
    this.sql.run(update, Number(problem === null), problem?.reason ?? null, setting, plid);
  }

  /** The setting that left some of it out; empty for a limit that has none, and null if none did. */
  settingOf(plid: number): string | null {
    return this.sql.value<string | null>('SELECT setting FROM playlists WHERE plid = ?', plid) ?? null;
  }

  /** The playlists that are up to date and have lines which match no file. */
  withUnresolved(): { plid: number; folderid: number; filename: string; rawname: Buffer | null; lines: number }[] {
    return this.sql.all(
      `SELECT plid, folderid, filename, rawname, count(*) AS lines FROM playlist_entries CROSS JOIN playlists USING (plid)
       WHERE fid = 0 AND NOT stale AND (accurate OR problem IS NOT NULL) GROUP BY plid`,
    );
  }
}
