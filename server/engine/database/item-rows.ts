import type { Statements } from '../../sqlite/statements';
import { matchKey } from '../../text/match-key';
import type { FileStat } from '../volume/file-system';
import type { Item } from '../volume/listing';
import { escapedBytes, nameText, storedName, type RawName } from '../volume/raw-names';
import { WITH_REGION, type Region } from './folder-rows';
import { FTYPE } from './format';

/** A media file's or a playlist's row, as far as the files pass cares. */
export interface KnownItem extends FileStat {
  id: number;
  raw: RawName;
  filename: string;
}

/** A row that a later pass has to read, or to report as damaged. */
export interface UnreadItem {
  id: number;
  raw: RawName;
  filename: string;
  /** Set if it was read before, in vain, and has not changed since. */
  problem: string | null;
}

const TABLES = {
  files: { id: 'fid', unread: 'accurate = 0', problem: 'problem' },
  playlists: { id: 'plid', unread: '(accurate = 0 OR stale)', problem: 'iif(stale, NULL, problem)' },
} as const;

const COLUMNS = 'folderid, filename, rawname, match_key, size, date_modified, last_sync';
const ADD_FILE = `INSERT INTO files (${COLUMNS}, date_added, ftype) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`;
const ADD_PLAYLIST = `INSERT INTO playlists (${COLUMNS}, name) VALUES (?, ?, ?, ?, ?, ?, ?, ?)`;

export function withoutExtension(filename: string): string {
  return filename.replace(/(?<=.)\.[^.]*$/, '');
}

/** The `files` table or the `playlists` table, which a sync treats alike. */
export class ItemRows {
  count: number;
  /** Rows up to this id were there before this sync. */
  readonly lastOldId: number;
  /** Selects the ids of the folders that hold something to read. */
  readonly busyFolders: string;
  private readonly id: string;
  private readonly queries: Record<'known' | 'unread' | 'isUnread' | 'delete', string>;

  constructor(
    private readonly sql: Statements,
    readonly table: keyof typeof TABLES,
    private readonly fallbackEncoding: string,
    private readonly time: number,
  ) {
    const { id, unread, problem } = TABLES[table];
    this.id = id;
    this.count = sql.count(`SELECT count(*) FROM ${table}`);
    this.lastOldId = this.lastId();
    this.busyFolders = `SELECT folderid FROM ${table} WHERE ${unread} AND ${problem} IS NULL`;
    this.queries = {
      known: `SELECT ${id}, filename, rawname, size, date_modified FROM ${table} WHERE folderid = ?`,
      unread: `SELECT ${id}, filename, rawname, ${problem} FROM ${table} WHERE folderid = ? AND ${unread} ORDER BY 1`,
      isUnread: `SELECT 1 FROM ${table} WHERE ${id} = ? AND ${unread} AND ${problem} IS NULL`,
      delete: `DELETE FROM ${table} WHERE ${id} = ?`,
    };
  }

  known(folderId: number): Map<RawName, KnownItem> {
    const known = new Map<RawName, KnownItem>();
    if (this.count === 0) return known;
    const rows = this.sql.tuples<[number, string, Buffer | null, number, number]>(this.queries.known, folderId);
    for (const [id, filename, bytes, size, modified] of rows) {
      const raw = storedName(filename, bytes);
      known.set(raw, { id, raw, filename, size, modified });
    }
    return known;
  }

  add(folderId: number, { raw, kind, size, modified }: Item): void {
    const { sql, time } = this;
    const name = nameText(raw, this.fallbackEncoding);
    const bytes = escapedBytes(raw);
    const key = matchKey(name);
    this.count += 1;
    if (kind !== 'playlist') sql.gather(ADD_FILE, folderId, name, bytes, key, size, modified, time, time, FTYPE[kind]);
    else sql.gather(ADD_PLAYLIST, folderId, name, bytes, key, size, modified, time, withoutExtension(name));
  }

  /** The id of the row that was added last. */
  lastId(): number {
    return this.sql.count(`SELECT max(${this.id}) FROM ${this.table}`);
  }

  /** The row keeps its id, and its old tags until they are read again. */
  markChanged(id: number, { raw, kind, size, modified }: Item): void {
    const name = nameText(raw, this.fallbackEncoding);
    const ftype = kind === 'playlist' ? '' : `, ftype = ${FTYPE[kind]}`;
    const columns = `filename = ?, match_key = ?, size = ?, date_modified = ?, last_sync = ?${ftype}`;
    const update = `UPDATE ${this.table} SET accurate = 0, problem = NULL, ${columns} WHERE ${this.id} = ?`;
    this.sql.run(update, name, matchKey(name), size, modified, this.time, id);
  }

  /** The same content, with another time. */
  retime(id: number, modified: number): void {
    this.sql.run(`UPDATE ${this.table} SET date_modified = ? WHERE ${this.id} = ?`, modified, id);
  }

  delete(id: number): void {
    this.count -= this.sql.run(this.queries.delete, id).changes;
  }

  exists(id: number): boolean {
    return this.sql.value(`SELECT 1 FROM ${this.table} WHERE ${this.id} = ?`, id) !== undefined;
  }

  /** Returns how many rows it marked. */
  markUnread({ folder, recursive, file }: Region): number {
    const update = `UPDATE ${this.table} SET accurate = 0, problem = NULL, last_sync = ?`;
    if (file !== null) {
      const id = this.known(folder.id).get(file)?.id ?? 0;
      return this.sql.run(`${update} WHERE ${this.id} = ?`, this.time, id).changes;
    }
    return this.sql.run(`${WITH_REGION} ${update} WHERE folderid IN region`, folder.id, Number(recursive), this.time)
      .changes;
  }

  /** For each folder that holds rows which are not accurate: its id, and how many of them are worth reading. */
  unreadByFolder(): Map<number, number> {
    const { unread, problem } = TABLES[this.table];
    const query = `SELECT folderid, sum(${problem} IS NULL) FROM ${this.table} WHERE ${unread} GROUP BY folderid`;
    return new Map(this.sql.tuples<[number, number]>(query));
  }

  unread(folderId: number): UnreadItem[] {
    return this.sql
      .tuples<[number, string, Buffer | null, string | null]>(this.queries.unread, folderId)
      .map(([id, filename, bytes, problem]) => ({ id, filename, raw: storedName(filename, bytes), problem }));
  }

  isUnread(id: number): boolean {
    return this.sql.value(this.queries.isUnread, id) !== undefined;
  }

  hasWork(folderId: number): boolean {
    return this.sql.value(`${this.busyFolders} AND folderid = ?`, folderId) !== undefined;
  }

  /** Up to `most` rows, spread evenly over the table. */
  sample(most: number): (KnownItem & { folderId: number })[] {
    const numbered = `SELECT ${this.id} AS id, folderid, filename, rawname, size, date_modified,
      row_number() OVER () AS place FROM ${this.table}`;
    const query = `SELECT id, folderid, filename, rawname, size, date_modified FROM (${numbered}) WHERE place % ? = 0`;
    return this.sql
      .tuples<[number, number, string, Buffer | null, number, number]>(query, Math.ceil(this.count / most) || 1)
      .map(([id, folderId, filename, bytes, size, modified]) => {
        return { id, folderId, filename, raw: storedName(filename, bytes), size, modified };
      });
  }
}
