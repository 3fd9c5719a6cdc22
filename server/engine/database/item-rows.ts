import type { SqlValue, Statements } from '../../sqlite/statements';
import type { FileStat } from '../volume/file-system';
import type { Item } from '../volume/listing';
import { escapedBytes, nameText, storedName, type RawName } from '../volume/raw-names';
import { WITH_REGION, type Region } from './folder-rows';
import { FTYPE } from './format';
import { searchKey, sortKey } from './keys';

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

const ID = { files: 'fid', playlists: 'plid' } as const;
const UNREAD = '(accurate = 0 OR stale)';
const PROBLEM = 'iif(stale, NULL, problem)';

const COLUMNS = 'folderid, filename, rawname, match_key, size, date_modified, last_sync';
const ADD = {
  files: `INSERT INTO files (${COLUMNS}, date_added, ftype, sort_key) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  playlists: `INSERT INTO playlists (${COLUMNS}, name) VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
};
const MARK_UNREAD = 'accurate = 0, problem = NULL, read_error = NULL';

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
  private readonly queries: Record<'known' | 'unread' | 'state' | 'delete', string>;

  constructor(
    private readonly sql: Statements,
    readonly table: keyof typeof ID,
    private readonly fallbackEncoding: string,
    private readonly time: number,
  ) {
    const id = (this.id = ID[table]);
    this.count = sql.count(`SELECT count(*) FROM ${table}`);
    this.lastOldId = this.lastId();
    this.busyFolders = `SELECT folderid FROM ${table} WHERE ${UNREAD} AND ${PROBLEM} IS NULL`;
    this.queries = {
      known: `SELECT ${id}, filename, rawname, size, date_modified FROM ${table} WHERE folderid = ?`,
      unread: `SELECT ${id}, filename, rawname, ${PROBLEM} FROM ${table} WHERE folderid = ? AND ${UNREAD} ORDER BY 1`,
      state: `SELECT CASE WHEN NOT ${UNREAD} THEN 'accurate' WHEN ${PROBLEM} IS NULL THEN 'unread' ELSE 'damaged' END
        FROM ${table} WHERE ${id} = ?`,
      delete: `DELETE FROM ${table} WHERE ${id} = ?`,
    };
  }

  /** All of a folder's rows, or at least those of these names. */
  known(folderId: number, only?: readonly RawName[]): Map<RawName, KnownItem> {
    const known = new Map<RawName, KnownItem>();
    if (this.count === 0) return known;
    type Row = [number, string, Buffer | null, number, number];
    const keyOf = (raw: RawName): string => searchKey(nameText(raw, this.fallbackEncoding));
    const rows =
      only?.flatMap((raw) => this.sql.tuples<Row>(`${this.queries.known} AND match_key = ?`, folderId, keyOf(raw))) ??
      this.sql.tuples<Row>(this.queries.known, folderId);
    for (const [id, filename, bytes, size, modified] of rows) {
      const raw = storedName(filename, bytes);
      known.set(raw, { id, raw, filename, size, modified });
    }
    return known;
  }

  /** The items get the ids that follow the last one ever used, in their order. */
  add(folderId: number, items: readonly Item[]): void {
    const { time } = this;
    const rows = items.map(({ raw, kind, size, modified }): SqlValue[] => {
      const name = nameText(raw, this.fallbackEncoding);
      const bytes = escapedBytes(raw);
      const key = searchKey(name);
      return kind === 'playlist'
        ? [folderId, name, bytes, key, size, modified, time, withoutExtension(name)]
        : [folderId, name, bytes, key, size, modified, time, time, FTYPE[kind], sortKey(key)];
    });
    this.sql.runRows(ADD[this.table], rows);
    this.count += items.length;
  }

  /** The id of the row that was added last. */
  lastId(): number {
    return this.sql.count(`SELECT max(${this.id}) FROM ${this.table}`);
  }

  /** The row keeps its id, and its old tags until they are read again. */
  markChanged(id: number, { raw, kind, size, modified }: Item): void {
    const name = nameText(raw, this.fallbackEncoding);
    const key = searchKey(name);
    const columns = `${MARK_UNREAD}, filename = ?, match_key = ?, size = ?, date_modified = ?, last_sync = ?`;
    const values = [name, key, size, modified, this.time];
    if (kind === 'playlist') return void this.sql.run(`UPDATE playlists SET ${columns} WHERE plid = ?`, ...values, id);
    const update = `UPDATE files SET ${columns}, ftype = ?, sort_key = ? WHERE fid = ?`;
    this.sql.run(update, ...values, FTYPE[kind], sortKey(key), id);
  }

  /** The same content, with another time. */
  retime(id: number, modified: number): void {
    const update = `UPDATE ${this.table} SET date_modified = ?, last_sync = ? WHERE ${this.id} = ?`;
    this.sql.run(update, modified, this.time, id);
  }

  /** The medium failed. That is no `problem` of the file's, and the next sync tries again. */
  noteReadError(id: number, reason: string): void {
    this.sql.run(`UPDATE ${this.table} SET read_error = ? WHERE ${this.id} = ?`, reason, id);
  }

  delete(id: number): void {
    this.count -= this.sql.run(this.queries.delete, id).changes;
  }

  /** Undefined if its row is gone. */
  state(id: number): 'accurate' | 'damaged' | 'unread' | undefined {
    return this.sql.value(this.queries.state, id);
  }

  /** Returns how many rows it marked. */
  markUnread({ folder, recursive, file }: Region): number {
    const update = `UPDATE ${this.table} SET ${MARK_UNREAD}, last_sync = ?`;
    if (file !== null) {
      const id = this.known(folder.id).get(file)?.id ?? 0;
      return this.sql.run(`${update} WHERE ${this.id} = ?`, this.time, id).changes;
    }
    return this.sql.run(`${WITH_REGION} ${update} WHERE folderid IN region`, folder.id, Number(recursive), this.time)
      .changes;
  }

  /** For each folder that holds rows which are not accurate: its id, and how many of them are worth reading. */
  unreadByFolder(): Map<number, number> {
    const query = `SELECT folderid, sum(${PROBLEM} IS NULL) FROM ${this.table} WHERE ${UNREAD} GROUP BY folderid`;
    return new Map(this.sql.tuples<[number, number]>(query));
  }

  unread(folderId: number): UnreadItem[] {
    return this.sql
      .tuples<[number, string, Buffer | null, string | null]>(this.queries.unread, folderId)
      .map(([id, filename, bytes, problem]) => ({ id, filename, raw: storedName(filename, bytes), problem }));
  }

  /** In this folder, or without one in any. */
  hasWork(folderId?: number): boolean {
    if (folderId === undefined) return this.sql.value(this.busyFolders) !== undefined;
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
