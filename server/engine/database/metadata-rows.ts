import { MEDIA_KINDS, fieldsOf, type MediaKind, type Metadata, type NamedField } from '@/lib/media/fields';
import type { SqlValue, Statements } from '../../sqlite/statements';
import { isDiscFolder, ownerOf } from './albums';
import type { Folder } from './folder-rows';
import { FTYPE } from './format';
import { searchKey } from './keys';
import type { NameRows } from './name-rows';

/** What reading one file gave. A file that is cut off or protected has both a problem and tags. */
export interface FileResult {
  fid: number;
  kind: MediaKind;
  found: Metadata | undefined;
  problem: string | null;
}

interface Table {
  fields: (Omit<NamedField, 'key'> & { key: string })[];
  insert: string;
}

function tableOf(kind: MediaKind): Table {
  const fields = fieldsOf(kind);
  const columns = ['fid', ...fields.map(({ column, isName }) => (isName ? `${column}_id` : column))];
  if (fields.some(({ isSearched }) => isSearched)) columns.push('match_key');
  return {
    fields,
    insert: `INSERT INTO ${kind}_metadata (${columns.join()}) VALUES (${columns.map(() => '?').join()})`,
  };
}

const TABLES = { audio: tableOf('audio'), video: tableOf('video'), photo: tableOf('photo') };
const MARK_READ = `UPDATE files SET ftype = column2, problem = column3, accurate = column3 IS NULL, last_sync = column4,
  stale = 0, read_error = NULL FROM (VALUES (?, ?, ?, ?)) WHERE fid = column1`;

/** What the metadata pass writes. */
export class MetadataRows {
  private last = { folderId: 0, albumId: 0 };
  private readonly lastKeys = new Map<string, { text: string; key: string }>();

  constructor(
    private readonly sql: Statements,
    private readonly names: NameRows,
    private readonly time: number,
  ) {}

  /** `mayHaveOld`: these files, or others of the folder, may have been read before, perhaps as another kind. */
  store(folder: Folder, results: readonly FileResult[], mayHaveOld: boolean): void {
    const { sql } = this;
    if (mayHaveOld || isDiscFolder(folder.path)) this.names.touch(folder.id);
    const rows: Record<MediaKind, SqlValue[][]> = { audio: [], video: [], photo: [] };
    for (const kind of mayHaveOld ? MEDIA_KINDS : []) {
      sql.runRows(
        `DELETE FROM ${kind}_metadata WHERE fid IN (VALUES (?))`,
        results.map(({ fid }) => [fid]),
      );
    }
    for (const { fid, found } of results) if (found) rows[found.kind].push(this.rowOf(fid, found, folder));
    for (const kind of MEDIA_KINDS) sql.runRows(TABLES[kind].insert, rows[kind]);
    sql.runRows(
      MARK_READ,
      results.map(({ fid, kind, problem }) => [fid, FTYPE[kind], problem, this.time]),
    );
  }

  private rowOf(fid: number, found: Metadata, folder: Folder): SqlValue[] {
    const values: Record<string, string | number | null | undefined> = found;
    const row: SqlValue[] = [fid];
    let searched: string | null = null;
    for (const { key, column, isName, isSearched } of TABLES[found.kind].fields) {
      const value = values[key] ?? null;
      if (isSearched) searched = `${searched ?? ''}${this.keyOf(key, String(value ?? ''))}\n`;
      if (key === 'album' && found.kind === 'audio') row.push(this.albumId(fid, found, folder));
      else row.push(isName ? this.names.idFor(fid, column, value === null ? null : String(value)) : value);
    }
    if (searched !== null) row.push(searched);
    return row;
  }

  /** A track's tags are mostly those of the one before. */
  private keyOf(field: string, text: string): string {
    let last = this.lastKeys.get(field);
    if (last?.text !== text) this.lastKeys.set(field, (last = { text, key: searchKey(text) }));
    return last.key;
  }

  /** Most folders hold one album of one owner, and need no regrouping. */
  private albumId(fid: number, found: Metadata<'audio'>, { id: folderId, path }: Folder): number {
    const albumId = this.names.idFor(fid, 'album', found.album, found.album === null ? '' : ownerOf(found, path));
    if (folderId === this.last.folderId && albumId !== this.last.albumId) this.names.touch(folderId);
    this.last = { folderId, albumId };
    return albumId;
  }
}
