// Why a song is missing, or is not: the fate of a path, from a store's database alone.
import { posix } from 'node:path';
import type { Explanation } from '@/lib/api/library';
import { PASS } from '@/lib/events/passes';
import type { Problem } from '@/lib/events/types';
import { searchKey } from '../engine/database/keys';
import { Refusal } from '../refusal';
import type { Statements } from '../sqlite/statements';
import { closest } from './search';

const MAX_DEPTH = 256;

interface Item {
  path: string;
  accurate: number;
  problem: string | null;
  readError: string | null;
  setting: string | null;
  /** Null for a media file. */
  unresolved: number | null;
}

type LeftOut = Pick<Problem, 'path' | 'kind' | 'reason'> & { setting: string | null };

const IN_FOLDER = 'WHERE folders.match_key = ? AND item.match_key = ?';
const ITEM_COLUMNS = 'basepath || filename AS path, accurate, problem, read_error AS readError';
const ITEMS = `
  SELECT ${ITEM_COLUMNS}, NULL AS setting, NULL AS unresolved
  FROM folders CROSS JOIN files AS item USING (folderid) ${IN_FOLDER} UNION ALL
  SELECT ${ITEM_COLUMNS}, setting, (SELECT count(*) FROM playlist_entries WHERE plid = item.plid AND +fid = 0)
  FROM folders CROSS JOIN playlists AS item USING (folderid) ${IN_FOLDER}`;
const FOLDERS = `SELECT basepath AS path, listed AND synced & ${PASS.files} AS isListed FROM folders WHERE match_key = ?`;
/** A folder may have a row in its parent's listing, and an older one of its own. */
const LEFT_OUT = 'SELECT path, kind, reason, setting FROM left_out WHERE match_key IN (?, ?) ORDER BY folderid';

/** The path is from the store's root, in any letter case or Unicode form. Without `sql`, there is no database yet. */
export function explain(sql: Statements | null, given: string): Explanation {
  if (/^\.\.(\/|$)/.test(posix.normalize(given.replace(/^\/+/, '')))) {
    throw new Refusal('bad-path', `${given} leaves the mediastore.`);
  }
  const names = posix.normalize(`/${given}`).split('/').filter(Boolean);
  if (names.length > MAX_DEPTH) throw new Refusal('bad-path', `The path is deeper than ${MAX_DEPTH} folders.`);
  if (!sql) return { path: `/${names.join('/')}`, fate: 'pending', reason: 'This mediastore has not been synced yet.' };

  // From the root down, because what befell a folder decides for all below it.
  let path = '';
  let item: Item | undefined;
  let leftOut: LeftOut | undefined;
  let nearest = { path: '/', isListed: 0 };
  for (const [depth, name] of ['', ...names].entries()) {
    const parent = searchKey(path);
    const key = searchKey(name);
    const mayBeFile = depth === names.length && depth > 0;
    const items = mayBeFile ? sql.all<Item>(ITEMS, parent, key, parent, key) : [];
    const folders = sql.all<typeof nearest>(FOLDERS, `${parent}${key}/`);
    const omitted = sql.all<LeftOut>(LEFT_OUT, `${parent}${key}/`, parent + key);
    const spellings = mayBeFile ? [path + name, `${path}${name}/`] : [`${path}${name}/`];
    // A link that leads to a folder is left out as a file, and so is all that lies behind it.
    const link = omitted.find((row) => row.kind === 'special' && row.path === path + name);
    path = closest([...items, ...folders, ...omitted], ...spellings)?.path ?? spellings[0] ?? path;
    item = items.find((row) => row.path === path);
    leftOut ??= omitted.find((row) => row.path === path) ?? link;
    nearest = folders.find((row) => row.path === path) ?? nearest;
  }
  if (leftOut) return { path, ...fateOfLeftOut(leftOut, path, item) };
  if (item) return { path, ...fateOfItem(item) };
  if (!nearest.isListed) return { path, fate: 'pending', reason: `No sync has finished listing ${nearest.path} yet.` };
  if (nearest.path === path) return { path, fate: 'indexed', reason: 'It is a folder, and it has been listed.' };
  const missing = path.slice(nearest.path.length).split('/')[0];
  return { path, fate: 'absent', reason: `There was no "${missing}" in ${nearest.path} when it was last listed.` };
}

type Fate = Omit<Explanation, 'path'>;

function fateOfLeftOut({ path: at, kind, reason, setting }: LeftOut, path: string, item: Item | undefined): Fate {
  const fate = kind === 'unreadable' ? 'failed' : 'skipped';
  const cause = at === path ? reason : `${at} was passed over. ${reason}`;
  const place = { ...(at !== path && { at }), ...(setting !== null && { setting }) };
  if (!item?.accurate) return { fate, reason: cause, ...place };
  // Neither a limit nor a failed listing deletes a row.
  if (fate === 'failed')
    return { fate: 'indexed', reason: `An earlier sync indexed it. In the last one: ${cause}`, ...place };
  return { fate, reason: `${cause} Its row from an earlier sync is kept.`, ...place };
}

function fateOfItem({ accurate, problem, readError, setting, unresolved }: Item): Fate {
  if (readError !== null) return { fate: 'failed', reason: `${readError} The next sync tries again.` };
  if (problem !== null) return { fate: 'failed', reason: problem, ...(setting && { setting }) };
  if (!accurate) return { fate: 'pending', reason: 'It has been found, and has not been read yet.' };
  if (!unresolved) return { fate: 'indexed', reason: 'It is in the library.' };
  return { fate: 'indexed', reason: `It is in the library, and ${unresolved} of its lines matched no file.` };
}
