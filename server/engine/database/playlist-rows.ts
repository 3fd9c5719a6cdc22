import type { Statements } from '../../sqlite/statements';
import { matchKey } from '../../text/match-key';
import type { FindFiles, PlaylistEntry } from '../playlists/types';

/** What the playlist pass writes. A playlist is not accurate between `begin` and `finish`. */
export class PlaylistRows {
  private allStale = false;

  constructor(
    private readonly sql: Statements,
    private readonly time: number,
  ) {}

  readonly findFiles: FindFiles = (path) => {
    const nameAt = path.lastIndexOf('/') + 1;
    return this.sql.all(
      `SELECT fid, basepath || filename AS path FROM folders CROSS JOIN files USING (folderid)
       WHERE folders.match_key = ? AND files.match_key = ? ORDER BY path`,
      matchKey(path.slice(0, nameAt)),
      matchKey(path.slice(nameAt)),
    );
  };

  /** A file came or went, so any entry may now resolve differently. */
  markStale(): void {
    if (!this.allStale) this.sql.run('UPDATE playlists SET stale = 1 WHERE entrycount > 0');
    this.allStale = true;
  }

  /** The limit has changed at which some were cut. */
  markCutStale(): void {
    this.sql.run('UPDATE playlists SET stale = 1 WHERE entrycount > 0 AND problem IS NOT NULL');
  }

  begin(plid: number, name: string, entryCount: number): void {
    this.allStale = false;
    this.sql.run('DELETE FROM playlist_entries WHERE plid = ?', plid);
    const columns = 'name = ?, entrycount = ?, last_sync = ?, accurate = 0, stale = 0, problem = NULL';
    this.sql.run(`UPDATE playlists SET ${columns} WHERE plid = ?`, name, entryCount, this.time, plid);
  }

  /** Returns the entry's `oid`. */
  addEntry(plid: number, { text, line }: PlaylistEntry, fid: number): number {
    const insert = 'INSERT INTO playlist_entries (plid, fid, unresolved_entry_text, line, entry_text)';
    return this.sql.insert(`${insert} VALUES (?, ?, ?, ?, ?)`, plid, fid, fid === 0 ? text : null, line, text);
  }

  finish(plid: number, problem: string | null): void {
    const update = 'UPDATE playlists SET accurate = ?, problem = ? WHERE plid = ?';
    this.sql.run(update, Number(problem === null), problem, plid);
  }

  /** Whether it has entries, which a damaged playlist does not and one cut at a limit does. */
  hasEntries(plid: number): boolean {
    return this.sql.count('SELECT entrycount FROM playlists WHERE plid = ?', plid) > 0;
  }
}
