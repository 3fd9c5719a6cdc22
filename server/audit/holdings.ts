/** Reads what a mediastore's database holds, be it ours or a unit's, which may lack any table or column. */
import { storedColumns } from '../sources/unit-folders/unit-database';
import type { Sqlite } from '../sqlite/open';

const MAX_TEXT_LENGTH = 4096;
const TEXT_COLUMNS = ['basepath', 'filename', 'foldername', 'problem', 'title', 'artist', 'album', 'genre'];
const NAME_TAGS = ['artist', 'album', 'genre'] as const;
const VIDEO = 2;

export const TAG_FIELDS = ['title', ...NAME_TAGS, 'year', 'track', 'duration'] as const;
export type TagField = (typeof TAG_FIELDS)[number];
type Value = string | number | null;

/** A field that the database has no column for is left out. */
export type Tags = Partial<Record<TagField, Value>>;

/** A file's or a playlist's row. */
export interface Item {
  path: string;
  isPlaylist: boolean;
  /** Null if the database does not say. */
  accurate: boolean | null;
  tags?: Tags;
  /** Null stands for an entry that matches no file. Left out if the database does not say. */
  entries?: (Item | null)[];
  /** Only in ours: why it could not be read. */
  problem?: string;
  /** Only in ours: a path that is not UTF-8, as it reads in a database that holds the very bytes. */
  rawPath?: string;
}

export interface Holdings {
  /** Null if they cannot be listed. */
  files: Item[] | null;
  playlists: Item[] | null;
  /** A sentence for each table or column that is absent, with what it costs. */
  lacks: string[];
}

/** A column that the table lacks is undefined. */
type Row = Partial<Record<string, Value | Buffer>>;

class Tables {
  readonly lacks: string[] = [];

  constructor(private readonly db: Sqlite) {}

  has(table: string, column: string): boolean {
    return storedColumns(this.db, table)?.includes(column) ?? false;
  }

  /**
   * A table's rows, or null if it lacks one of the `needed` columns. `wanted` names those that it can do without.
   * Each comes with what its absence means, or with null if that is not worth saying.
   */
  rows(table: string, needed: string[], loss: string, wanted: Record<string, string | null> = {}): Row[] | null {
    const columns = storedColumns(this.db, table);
    const absent = needed.find((column) => !columns?.includes(column));
    if (!columns || absent !== undefined) {
      this.lacks.push(
        `The unit's database has no ${columns ? `${table}.${absent} column` : `${table} table`}, so ${loss}.`,
      );
      return null;
    }
    for (const [column, lost] of Object.entries(wanted)) {
      if (lost && !columns.includes(column))
        this.lacks.push(`The unit's database has no ${table}.${column} column, so ${lost}.`);
    }
    const present = [...needed, ...Object.keys(wanted)].filter((column) => columns.includes(column));
    return this.db.prepare<[], Row>(`SELECT ${present.map(selected).join()} FROM ${table}`).all();
  }
}

/** SQLite lets any column hold any type. */
function selected(column: string): string {
  if (column === 'rawname') return column;
  const isText = TEXT_COLUMNS.includes(column);
  return `${isText ? `substr(CAST(${column} AS TEXT), 1, ${MAX_TEXT_LENGTH})` : `CAST(${column} AS INTEGER)`} AS ${column}`;
}

const valueOf = (cell: Row[string]): Value => (typeof cell === 'string' || typeof cell === 'number' ? cell : null);
const textOf = (cell: Row[string]): string => String(valueOf(cell) ?? '');
const notCompared = (what: string): string => `${what} were not compared`;

export function readHoldings(db: Sqlite): Holdings {
  const tables = new Tables(db);
  const folders = readFolders(tables);
  if (!folders) return { files: null, playlists: null, lacks: tables.lacks };

  const read = (table: 'files' | 'playlists', id: string): Map<Row[string], Item & { ftype: Value }> | null => {
    const wanted = { accurate: `unread ${table} were not looked for`, ftype: null, problem: null, rawname: null };
    const rows = tables.rows(table, [id, 'folderid', 'filename'], notCompared(table), wanted);
    const itemOf = ({ folderid, filename, accurate, ftype, problem, rawname }: Row): Item & { ftype: Value } => {
      const folder = folders.get(folderid) ?? { path: `(no folder ${textOf(folderid)})/` };
      const isRaw = Buffer.isBuffer(rawname) || folder.rawPath !== undefined;
      return {
        path: folder.path + textOf(filename),
        isPlaylist: table === 'playlists',
        accurate: accurate === undefined ? null : Boolean(accurate),
        ftype: valueOf(ftype),
        problem: textOf(problem) || undefined,
        rawPath: isRaw ? (folder.rawPath ?? folder.path) + String(rawname ?? filename) : undefined,
      };
    };
    return rows && new Map(rows.map((row) => [row[id], itemOf(row)]));
  };
  const files = read('files', 'fid');
  const playlists = read('playlists', 'plid');

  if (files) {
    const audio = readTags(tables, 'audio_metadata', "songs'", TAG_FIELDS);
    const video = readTags(tables, 'video_metadata', "videos'", ['title', 'duration']);
    for (const [fid, file] of files) {
      // A row that says it is read, and has no metadata, has no tags.
      file.tags = audio?.rows.get(fid) ?? video?.rows.get(fid) ?? (file.ftype === VIDEO ? video : audio)?.none;
    }
  }
  if (files && playlists) {
    const rows = tables.rows('playlist_entries', ['oid', 'plid', 'fid'], notCompared("playlists' entries"));
    if (rows) for (const playlist of playlists.values()) playlist.entries = [];
    for (const { plid, fid } of rows?.sort((a, b) => Number(a.oid) - Number(b.oid)) ?? []) {
      playlists.get(plid)?.entries?.push(files.get(fid) ?? null);
    }
  }
  return { files: files && [...files.values()], playlists: playlists && [...playlists.values()], lacks: tables.lacks };
}

function readFolders(tables: Tables): Map<Row[string], Pick<Item, 'path' | 'rawPath'>> | null {
  const wanted = { parentid: null, foldername: null, rawname: null };
  const rows = tables.rows('folders', ['folderid', 'basepath'], 'no row has a path', wanted);
  if (!rows) return null;
  const folders = new Map<Row[string], Pick<Item, 'path' | 'rawPath'>>();
  // Only ours has raw names, and in ours a parent is older than its children.
  for (const row of rows.sort((a, b) => Number(a.folderid) - Number(b.folderid))) {
    const parent = folders.get(row.parentid);
    const isRaw = parent && (Buffer.isBuffer(row.rawname) || parent.rawPath !== undefined);
    folders.set(row.folderid, {
      path: `/${textOf(row.basepath)}/`.replace(/\/+/g, '/'),
      rawPath: isRaw ? `${parent.rawPath ?? parent.path}${String(row.rawname ?? row.foldername)}/` : undefined,
    });
  }
  return folders;
}

/** The tags of each fid, and those of a file that has no row. */
interface TagTable {
  rows: Map<Row[string], Tags>;
  none: Tags;
}

type TagReader = readonly [TagField, (row: Row) => Value];

function readTags(tables: Tables, table: string, whose: string, fields: readonly TagField[]): TagTable | null {
  const columnOf = (field: TagField): string => (NAME_TAGS.some((name) => name === field) ? `${field}_id` : field);
  const lost = (what: string): string => notCompared(`${whose} ${what}s`);
  const wanted = Object.fromEntries(fields.map((field) => [columnOf(field), lost(field)]));
  const rows = tables.rows(table, ['fid'], lost('tag'), wanted);
  if (!rows) return null;
  const readers = fields.flatMap((field): TagReader[] => {
    const column = columnOf(field);
    if (!tables.has(table, column)) return [];
    if (column === field) return [[field, (row) => valueOf(row[field])]];
    const named = tables.rows(`${field}s`, [column, field], lost(field));
    const names = new Map(named?.map((row) => [row[column], valueOf(row[field])]));
    return named ? [[field, (row) => names.get(row[column]) ?? null]] : [];
  });
  const tagsOf = (row: Row): Tags => {
    const tags: Tags = {};
    for (const [field, read] of readers) tags[field] = read(row);
    return tags;
  };
  return { rows: new Map(rows.map((row) => [row.fid, tagsOf(row)])), none: tagsOf({}) };
}
