import type { ExplanationsResponse } from '@/lib/api/library';
import { queryPage, whereClause, type PageRequest, type PagedQuery } from '../sqlite/paged-query';
import type { Statements } from '../sqlite/statements';
import { explain } from './explain';
import { TAGGED_FILES, search, searchFiles } from './search';

const MAX_MATCHES = 1000;
const PASSED_OVER_SHOWN = 5;

type Match = Pick<ExplanationsResponse['matches'][number], 'path' | 'title' | 'artist'>;

const LEFT_OUT = 'SELECT path, NULL AS title, NULL AS artist FROM left_out';
const PLAYLISTS = `SELECT basepath || filename AS path, NULL AS title, NULL AS artist
  FROM playlists CROSS JOIN folders USING (folderid)`;
const FILES = `SELECT basepath || filename AS path, coalesce(audio.title, video.title) AS title,
  (SELECT artist FROM artists WHERE artist_id = audio.artist_id) AS artist FROM ${TAGGED_FILES}`;

/** The paths that have each word of `q`, with the fate of each. Those that a user would miss come first. */
export function explainMatches(
  sql: Statements,
  { q, offset, limit }: { q: string } & PageRequest,
): ExplanationsResponse {
  const inFiles = searchFiles(sql, q);
  const sources: [select: string, terms: PagedQuery['where']][] = [
    [LEFT_OUT, [['kind != ?', 'junk'], ...search('match_key', q)]],
    // The first part lets SQLite use the index of unread files.
    [FILES, [['(accurate = 0 OR stale) AND accurate = ?', 0], ...inFiles]],
    [FILES, [['accurate = ?', 1], ...inFiles]],
    [PLAYLISTS, search('folders.match_key || playlists.match_key', q)],
    [LEFT_OUT, [['kind = ?', 'junk'], ...search('match_key', q)]],
  ];
  // A file that a limit leaves out may have a row from before.
  const matches = new Map<string, Match>();
  for (const [select, terms] of sources) {
    const { where, values } = whereClause(terms);
    for (const match of sql.iterate<Match>(`${select} ${where}`, ...values)) {
      if (matches.size > MAX_MATCHES) break;
      matches.set(match.path, match);
    }
  }
  const listed = [...matches.values()].slice(0, MAX_MATCHES);
  const passedOver = queryPage<{ path: string }>(
    sql,
    { select: 'path', from: 'left_out', where: [["substr(path, -1) = '/' AND kind != ?", 'junk']], orderBy: 'rowid' },
    { offset: 0, limit: PASSED_OVER_SHOWN },
  );
  return {
    matches: listed.slice(offset, offset + limit).map((match) => ({ ...match, ...explain(sql, match.path) })),
    hasMore: matches.size > MAX_MATCHES,
    passedOver: { total: passedOver.total, folders: passedOver.rows.map(({ path }) => explain(sql, path)) },
    total: listed.length,
    offset,
    limit,
  };
}
