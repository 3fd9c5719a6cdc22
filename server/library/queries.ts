// The SQL behind each list. Rows come in the order of their ids, so paging holds still while a sync adds more.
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
import { FTYPE } from '../engine/database/format';
import { History } from '../journal/history';
import { Refusal } from '../refusal';
import { queryPage, type PagedQuery } from '../sqlite/paged-query';
import type { Statements } from '../sqlite/statements';
import { matchKey } from '../text/match-key';
import type { LibraryAnswer, LibraryQuery } from './types';

const FILE_COLUMNS = `
  fid, folderid, filename, basepath || filename AS path,
  CASE ftype WHEN ${FTYPE.audio} THEN 'audio' WHEN ${FTYPE.video} THEN 'video' ELSE 'photo' END AS kind,
  ftype, accurate, problem, size, date_modified, coalesce(audio.title, video.title) AS title,
  artist, album_artist, album, genre, year, disc, track, coalesce(audio.duration, video.duration) AS duration,
  bitrate, samplerate, coalesce(video.width, photo.width) AS width, coalesce(video.height, photo.height) AS height,
  orientation, date_original`;

const SEARCHED_FILES = `files CROSS JOIN folders USING (folderid)
  LEFT JOIN audio_metadata AS audio USING (fid) LEFT JOIN video_metadata AS video USING (fid)`;
const FILE_TEXT = `folders.match_key || files.match_key || char(10) || coalesce(audio.match_key, video.match_key, '')`;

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
    case 'problems':
      return sql ? new History(sql).problems(query.run, query, query) : { problems: [], ...empty };
    case 'entries':
      if (sql?.count('SELECT count(*) FROM playlists WHERE plid = ?', query.plid)) return entries(sql, query);
      throw new Refusal('not-found', `This store has no playlist ${query.plid}.`);
  }
}

/** Each word must occur somewhere in the text. `instr` knows no wildcards, so % and _ are letters like any other. */
function search(text: string, q = ''): PagedQuery['where'] {
  const words = new Set(matchKey(q).match(/\S+/g));
  return [...words].map((word) => [`instr(${text}, ?)`, word]);
}

function folders(sql: Statements, query: LibraryQuery<'folders'>): FoldersResponse {
  const { rows, ...page } = queryPage<FolderRow>(
    sql,
    {
      select: 'folderid, parentid, foldername, basepath, synced, filecount, foldercount, playlistcount',
      from: 'folders',
      where: [['parentid = ?', query.parentid], ...search('match_key', query.q)],
      orderBy: 'folderid',
    },
    query,
  );
  return { folders: rows, ...page };
}

function files(sql: Statements, query: LibraryQuery<'files'>): FilesResponse {
  const words = search(FILE_TEXT, query.q);
  const { rows, ...page } = queryPage<{ fid: number }>(
    sql,
    {
      select: 'fid',
      from: words.length > 0 ? SEARCHED_FILES : 'files',
      where: [
        ['files.folderid = ?', query.folderid],
        ['files.folderid = ?', query.folder === undefined ? undefined : folderAt(sql, query.folder)],
        ['ftype = ?', query.kind && FTYPE[query.kind]],
        ...words,
      ],
      orderBy: 'fid',
    },
    query,
  );
  // The tags are joined to the page alone, and not to each row that the offset skips.
  const details = `SELECT ${FILE_COLUMNS} FROM ${SEARCHED_FILES} LEFT JOIN photo_metadata AS photo USING (fid)
    LEFT JOIN artists USING (artist_id) LEFT JOIN albums USING (album_id) LEFT JOIN genres USING (genre_id)
    WHERE fid IN (SELECT value FROM json_each(?)) ORDER BY fid`;
  return { files: sql.all<FileRow>(details, JSON.stringify(rows.map(({ fid }) => fid))), ...page };
}

/** The id of the folder at this path, or 0. Of two that differ only in case, the one spelled so is meant. */
function folderAt(sql: Statements, path: string): number {
  const basepath = `/${path}/`.replace(/\/+/g, '/');
  const query = 'SELECT folderid FROM folders WHERE match_key = ? ORDER BY basepath = ? DESC, folderid';
  return sql.count(query, matchKey(basepath), basepath);
}

function playlists(sql: Statements, query: LibraryQuery<'playlists'>): PlaylistsResponse {
  sql.db.function('match_key', { deterministic: true }, (text) => matchKey(String(text)));
  const count = 'SELECT count(*) FROM playlist_entries WHERE plid = playlists.plid';
  const { rows, ...page } = queryPage<PlaylistRow>(
    sql,
    {
      select: `plid, folderid, filename, basepath || filename AS path, name, accurate, problem,
        (${count}) AS entries, (${count} AND +fid = 0) AS unresolved`,
      from: 'playlists CROSS JOIN folders USING (folderid)',
      where: [
        ['folderid = ?', query.folderid],
        ...search('folders.match_key || playlists.match_key || char(10) || match_key(name)', query.q),
      ],
      orderBy: 'plid',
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
