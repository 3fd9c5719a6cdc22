// Finding rows by what a person typed.
import { searchKey } from '../engine/database/keys';
import type { PagedQuery } from '../sqlite/paged-query';
import type { Statements } from '../sqlite/statements';
import { matchKey } from '../text/match-key';

export const TAGGED_FILES = `files CROSS JOIN folders USING (folderid)
  LEFT JOIN audio_metadata AS audio USING (fid) LEFT JOIN video_metadata AS video USING (fid)`;

const FILE_TEXT = `folders.match_key || files.match_key || char(10) || coalesce(audio.match_key, video.match_key, '')`;
const COMMON_HITS = 5000;
const MAX_PIECES_TRIED = 4;
const WITH_PIECE = `
  SELECT fid FROM folders CROSS JOIN files USING (folderid) WHERE instr(folders.match_key, ?)
  UNION ALL SELECT fid FROM files WHERE instr(match_key, ?)
  UNION ALL SELECT fid FROM audio_metadata WHERE instr(match_key, ?)
  UNION ALL SELECT fid FROM video_metadata WHERE instr(match_key, ?) LIMIT ${COMMON_HITS}`;

function wordsOf(q = ''): string[] {
  return [...new Set(searchKey(q).match(/\S+/g))];
}

/** Each word must occur somewhere in the text. `instr` knows no wildcards, so % and _ are letters like any other. */
export function search(text: string, q?: string): PagedQuery['where'] {
  return wordsOf(q).map((word) => [`instr(${text}, ?)`, word]);
}

/**
 * `search` for the paths and tags of TAGGED_FILES. A rare word narrows it first: reading the tables one by one for that
 * takes half as long as reading them joined.
 */
export function searchFiles(sql: Statements, q?: string): PagedQuery['where'] {
  const pieces = wordsOf(q)
    .flatMap((word) => word.split('/'))
    .sort((a, b) => b.length - a.length);
  for (const piece of pieces.slice(0, MAX_PIECES_TRIED)) {
    const fids = sql.column<number>(WITH_PIECE, piece, piece, piece, piece);
    if (fids.length === COMMON_HITS) continue;
    return [['fid IN (SELECT value FROM json_each(?))', JSON.stringify(fids)], ...search(FILE_TEXT, q)];
  }
  return search(FILE_TEXT, q);
}

/** Of rows with a path's search key, the one spelled so, or else one that differs in letter case or Unicode form alone. */
export function closest<Row extends { path: string }>(alike: Row[], ...paths: string[]): Row | undefined {
  const keys = paths.map(matchKey);
  return alike.find(({ path }) => paths.includes(path)) ?? alike.find(({ path }) => keys.includes(matchKey(path)));
}
