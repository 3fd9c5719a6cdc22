// Finding rows by what a person typed.
import { searchKey } from '../engine/database/keys';
import type { PagedQuery } from '../sqlite/paged-query';
import { matchKey } from '../text/match-key';

export const SEARCHED_FILES = `files CROSS JOIN folders USING (folderid)
  LEFT JOIN audio_metadata AS audio USING (fid) LEFT JOIN video_metadata AS video USING (fid)`;
export const FILE_TEXT = `folders.match_key || files.match_key || char(10) || coalesce(audio.match_key, video.match_key, '')`;

/** Each word must occur somewhere in the text. `instr` knows no wildcards, so % and _ are letters like any other. */
export function search(text: string, q = ''): PagedQuery['where'] {
  const words = new Set(searchKey(q).match(/\S+/g));
  return [...words].map((word) => [`instr(${text}, ?)`, word]);
}

/** Of rows with a path's search key, the one spelled so, or else one that differs in letter case or Unicode form alone. */
export function closest<Row extends { path: string }>(alike: Row[], ...paths: string[]): Row | undefined {
  const keys = paths.map(matchKey);
  return alike.find(({ path }) => paths.includes(path)) ?? alike.find(({ path }) => keys.includes(matchKey(path)));
}
