// The SQL behind each list. Unless sorted by name, rows come in the order of their ids, so paging holds still while a sync adds more.
import type {
  FileRow,
  FilesResponse,
  FolderRow,
  FoldersResponse,
  PlaylistEntriesResponse,
  PlaylistEntryRow,
  PlaylistRow,
  PlaylistsResponse,
} from '@/lib/api/library';
import { MEDIA_KINDS, fieldsOf } from '@/lib/media/fields';
import { FTYPE } from '../engine/database/format';
import { searchKey, sortKey } from '../engine/database/keys';
import { History } from '../journal/history';
import { Refusal } from '../refusal';
import { queryPage } from '../sqlite/paged-query';
import type { Statements } from '../sqlite/statements';
import { explain } from './explain';
import { explainMatches } from './explain-matches';
import { TAGGED_FILES, closest, search, searchFiles } from './search';
import type { LibraryAnswer, LibraryQuery } from './types';

/** A column that several kinds of file have comes from whichever table has a row. */
function mediaColumns(): string {
  const sources = new Map<string, string[]>();
  for (const kind of MEDIA_KINDS) {
    for (const { column, isName } of fieldsOf(kind)) {
      sources.set(column, [...(sources.get(column) ?? []), isName ? column : `${kind}.${column}`]);
    }
  }
  return Array.from(sources, ([column, from]) => `coalesce(${from.join()}, NULL) AS ${column}`).join();
}

const NAME_JOINS = fieldsOf('audio').map(({ column, isName }) =>
  isName ? `LEFT JOIN ${column}s USING (${column}_id)` : '',
);
const FILE_DETAILS = `
  SELECT fid, folderid, filename, basepath || filename AS path,
    CASE ftype WHEN ${FTYPE.audio} THEN 'audio' WHEN ${FTYPE.video} THEN 'video' ELSE 'photo' END AS kind,
    ftype, accurate, problem, size, date_modified, ${mediaColumns()}
  FROM ${TAGGED_FILES} LEFT JOIN photo_metadata AS photo USING (fid) ${NAME_JOINS.join(' ')} WHERE fid = ?`;

/** Without `sql`, the store has no database yet, and so holds nothing. */
export function runQuery(sql: Statements | null, query: LibraryQuery): LibraryAnswer {
  const empty = { total: 0, offset: query.offset, limit: query.limit };
  switch (query.list) {
    case 'folders':
      return sql ? folders(sql, query) : { folders: [], ...empty };
    case 'files':
      return sql ? files(sql, query) : { files: [], ...empty };
    case 'playlists':
      return sql ? playlists(sql, query) : { playlists: [], ...empty };
    case 'explanation':
      return explain(sql, query.path);
    case 'explanations':
      return sql
        ? explainMatches(sql, query)
        : { matches: [], hasMore: false, passedOver: { total: 0, folders: [] }, ...empty };
    case 'problems':
      return sql ? new History(sql).problems(query.run, query, query) : { problems: [], ...empty };
    case 'problemGroups':
      return sql ? new History(sql).problemGroups(query.run, query, query) : { groups: [], ...empty };
    case 'entries':
      if (sql?.count('SELECT count(*) FROM playlists WHERE plid = ?', query.plid)) return entries(sql, query);
      throw new Refusal('not-found', `This store has no playlist ${query.plid}.`);
  }
}

function folders(sql: Statements, query: LibraryQuery<'folders'>): FoldersResponse {
  const { rows, ...page } = queryPage<FolderRow>(
    sql,
    {
      select: 'folderid, parentid, foldername, basepath, synced, filecount, foldercount, playlistcount',
      from: 'folders',
      where: [['parentid = ?', query.parentid], ...search('match_key', query.q)],
      orderBy: query.sort ? 'sort_key, folderid' : 'folderid',
    },
    query,
  );
  return { folders: rows, ...page };
}

function files(sql: Statements, query: LibraryQuery<'files'>): FilesResponse {
  const words = searchFiles(sql, query.q);
  const { rows, ...page } = queryPage<{ fid: number }>(
    sql,
    {
      select: 'fid',
      from: words.length > 0 ? TAGGED_FILES : 'files',
      where: [
        ['files.folderid = ?', query.folderid],
        ['files.folderid = ?', query.folder === undefined ? undefined : folderAt(sql, query.folder)],
        ['ftype = ?', query.kind && FTYPE[query.kind]],
        ...words,
      ],
      // With +, a search reads the table in its own order and not in that of the index of names.
      orderBy: query.sort ? `${words.length > 0 ? '+' : ''}files.sort_key, ftype, fid` : 'fid',
    },
    query,
  );
  // The tags are joined to the page alone, and not to each row that the offset skips.
  return { files: rows.flatMap(({ fid }) => sql.all<FileRow>(FILE_DETAILS, fid)), ...page };
}

/** The id of the folder at this path, or 0. Of two that differ only in case, the one spelled so is meant. */
function folderAt(sql: Statements, path: string): number {
  const basepath = `/${path}/`.replace(/\/+/g, '/');
  const alike = sql.all<{ id: number; path: string }>(
    'SELECT folderid AS id, basepath AS path FROM folders WHERE match_key = ? ORDER BY folderid',
    searchKey(basepath),
  );
  return closest(alike, basepath)?.id ?? 0;
}

function playlists(sql: Statements, query: LibraryQuery<'playlists'>): PlaylistsResponse {
  sql.db.function('search_key', (text) => searchKey(String(text)));
  sql.db.function('sort_key', (text) => sortKey(searchKey(String(text))));
  const count = 'SELECT count(*) FROM playlist_entries WHERE plid = playlists.plid';
  const { rows, ...page } = queryPage<PlaylistRow>(
    sql,
    {
      select: `plid, folderid, filename, basepath || filename AS path, name, accurate, problem,
        (${count}) AS entries, (${count} AND +fid = 0) AS unresolved`,
      from: 'playlists CROSS JOIN folders USING (folderid)',
      where: [
        ['folderid = ?', query.folderid],
        ...search('folders.match_key || playlists.match_key || char(10) || search_key(name)', query.q),
      ],
      orderBy: query.sort ? 'sort_key(name), plid' : 'plid',
    },
    query,
  );
  return { playlists: rows, ...page };
}

function entries(sql: Statements, query: LibraryQuery<'entries'>): PlaylistEntriesResponse {
  const { rows, ...page } = queryPage<PlaylistEntryRow>(
    sql,
    {
      select: `oid, line, entry_text AS text, fid, basepath || filename AS path,
        coalesce(audio.title, video.title) AS title, artist`,
      from: 'playlist_entries',
      joins: `LEFT JOIN files USING (fid) LEFT JOIN folders USING (folderid)
        LEFT JOIN audio_metadata AS audio USING (fid) LEFT JOIN video_metadata AS video USING (fid)
        LEFT JOIN artists USING (artist_id)`,
      where: [
        ['plid = ?', query.plid],
        ['(fid = 0) = ?', query.unresolved === undefined ? undefined : Number(query.unresolved)],
      ],
      orderBy: 'oid',
    },
    query,
  );
  return { entries: rows, ...page };
}
