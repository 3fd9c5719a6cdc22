/** Holds a unit's rows against the stick's. */
import { DIFFERENCE_KINDS, type Audit, type Difference } from '@/lib/api/audit';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { matchKey } from '../text/match-key';
import { explainMissing, type Omissions } from './causes';
import { TAG_FIELDS, type Holdings, type Item, type TagField, type Tags } from './holdings';

/** A unit keeps this many characters of a text. */
const UNIT_TEXT_LENGTH = 256;
const DURATION_SLACK_MS = 2000;
const UNREAD = 'The unit has not read it, though it can be read.';

export interface Sides {
  unit: Holdings;
  stick: Holdings;
  /** The stick as it is indexed under a profile. */
  profiled: { holdings: Holdings; omissions: Omissions } | null;
  /** Whether the stick has a file that our engine did not index. Null if that cannot be told. */
  isFile: (path: string) => boolean | null;
}

const itemsOf = ({ files, playlists }: Holdings): Item[] => [...(files ?? []), ...(playlists ?? [])];
const cut = (text: string): string => Array.from(text).slice(0, UNIT_TEXT_LENGTH).join('');

export function compare({ unit, stick, profiled, isFile }: Sides): Audit {
  const indexed = new Set(itemsOf(stick).map(({ path }) => path));
  const underProfile = new Map(profiled ? itemsOf(profiled.holdings).map((item) => [item.path, item]) : []);
  // A profile may list extensions that we do not.
  const onStick = [...itemsOf(stick), ...[...underProfile.values()].filter(({ path }) => !indexed.has(path))];
  const rows = itemsOf(unit);
  const fileOf = pairUp(rows, onStick);
  const held = new Map([...fileOf.values()].map((item) => [item.path, item]));

  const missing = onStick.filter((it) => !held.has(it.path) && (it.isPlaylist ? unit.playlists : unit.files));
  const kept = new Set(underProfile.keys());
  const causes = profiled && explainMissing(profiled.omissions, { missing, held: [...held.values()], kept });
  const differences = missing.map((item): Difference => {
    const damage = item.problem === undefined ? '' : ` Syncscope cannot read it either: ${item.problem}`;
    const reason = `The unit has no row for it${profiled ? ', and nothing in the profile leaves it out' : ''}.${damage}`;
    return { path: item.path, kind: 'missing', reason, ...causes?.get(item) };
  });

  const uncompared = { unreachable: 0, unreadable: 0 };
  const seen = new Set<Item>();
  for (const row of rows) {
    const file = fileOf.get(row);
    const path = file?.path ?? row.path;
    const cutShort = row.isPlaylist && underProfile.has(path) ? profiled?.omissions.causes.get(path) : undefined;
    if (!file) {
      const exists = isFile(path);
      if (exists === false) differences.push({ path, kind: 'stale', reason: 'The stick has no such file.' });
      else if (exists === null) uncompared.unreachable += 1;
      else if (row.accurate !== false) uncompared.unreadable += 1;
    } else if (seen.has(file)) {
      differences.push({ path, kind: 'stale', reason: 'The unit has another row for this file.' });
    } else if (!file.accurate || !indexed.has(path)) {
      if (row.accurate !== false) uncompared.unreadable += 1;
    } else if (row.accurate === false && !cutShort) {
      differences.push({ path, kind: 'unread', reason: UNREAD });
    } else if (row.isPlaylist) {
      const difference = entryDifference(row, file, fileOf, held);
      const isForeseen = cutShort && !entryDifference(row, underProfile.get(path), fileOf, held);
      if (difference) differences.push(isForeseen ? { ...difference, ...cutShort } : difference);
      else if (row.accurate === false) differences.push({ path, kind: 'unread', reason: UNREAD });
    } else {
      differences.push(...tagDifferences(path, row.tags ?? {}, file.tags ?? {}));
    }
    if (file) seen.add(file);
  }

  const rank = ({ kind, setting }: Difference): number =>
    DIFFERENCE_KINDS.indexOf(kind) + (setting === undefined ? 0 : DIFFERENCE_KINDS.length);
  const counts = { missing: 0, stale: 0, unread: 0, tag: 0, playlist: 0 };
  for (const { kind } of differences) counts[kind] += 1;
  const skip = (count: number, why: string): string[] =>
    count === 0 ? [] : [`${plural(count, 'row')} of the unit's could not be compared: ${why}.`];
  return {
    differences: differences.sort((a, b) => rank(a) - rank(b)),
    skipped: [
      ...unit.lacks,
      ...skip(uncompared.unreachable, 'it is not known whether the stick has the file'),
      ...skip(uncompared.unreadable, 'the file is there, but Syncscope does not read it'),
    ],
    profile: profiled?.omissions.profile.name ?? null,
    onStick: onStick.length,
    onUnit: rows.length,
    counts,
    explained: differences.filter(({ setting }) => setting !== undefined).length,
  };
}

/** The stick's item for each row that has one: by its very path, or else by another that a unit may have for it. */
function pairUp(rows: Item[], onStick: Item[]): Map<Item, Item> {
  const byPath = new Map(onStick.map((item) => [item.path, item]));
  const pairs = new Map<Item, Item>();
  for (const row of rows) {
    const item = byPath.get(row.path);
    if (item) pairs.set(row, item);
  }
  if (pairs.size === rows.length) return pairs;

  const paired = new Set(pairs.values());
  const byAlias = new Map<string, Item[]>();
  for (const item of onStick.filter((it) => !paired.has(it))) {
    const path = item.rawPath ?? item.path;
    const slash = path.lastIndexOf('/') + 1;
    const shortened = `${cut(path.slice(0, slash)).replace(/\/?$/, '/')}${path.slice(slash)}`;
    for (const alias of new Set([item.path, path, shortened].map((it) => it.normalize()))) {
      if (!byAlias.get(alias)?.push(item)) byAlias.set(alias, [item]);
    }
  }
  for (const row of rows.filter((it) => !pairs.has(it))) {
    const item = byAlias.get(row.path.normalize())?.find((it) => !paired.has(it));
    if (!item) continue;
    pairs.set(row, item);
    paired.add(item);
  }
  return pairs;
}

function tagDifferences(path: string, unitTags: Tags, stickTags: Tags): Difference[] {
  return TAG_FIELDS.flatMap((field) => {
    const [unit, stick] = [unitTags[field], stickTags[field]];
    if (unit === undefined || stick === undefined || unit === stick || isSameTag(field, unit, stick)) return [];
    const shown = (value: string | number | null): string => {
      if (!value) return 'empty';
      return typeof value === 'string' ? `"${value}"` : field === 'duration' ? formatDuration(value) : String(value);
    };
    const reason = `The ${field} is ${shown(unit)} on the unit, and ${shown(stick)} on the stick.`;
    return [{ path, kind: 'tag', reason, field, unit, stick }];
  });
}

function isSameTag(field: TagField, unit: string | number | null, stick: string | number | null): boolean {
  // A unit leaves a number that it lacks at 0.
  if (field === 'duration') return !unit || !stick || Math.abs(Number(unit) - Number(stick)) <= DURATION_SLACK_MS;
  if (field === 'year' || field === 'track') return !unit;
  // Our database keeps one spelling of an artist, album or genre for all its letter cases.
  const key = (text: string): string => (field === 'title' ? text.normalize() : matchKey(text)).trim();
  const [short, whole] = [String(unit ?? ''), String(stick ?? '')];
  if (key(short) === key(whole)) return true;
  const cuts = [cut(whole), cut(whole.normalize('NFD')), whole.slice(0, UNIT_TEXT_LENGTH).toWellFormed()];
  return cuts.some((text) => key(text) === key(short));
}

/** A unit drops the entries for which it has no file, so those are no difference. */
function entryDifference(
  row: Item,
  playlist: Item | undefined,
  fileOf: Map<Item, Item>,
  held: Map<string, Item>,
): Difference | null {
  if (!row.entries || !playlist?.entries) return null;
  const expected = playlist.entries.flatMap((entry) => (entry && held.has(entry.path) ? [entry.path] : []));
  // An entry that we match to no file may well match a row of the unit's that has none.
  let unresolved = playlist.entries.filter((entry) => entry === null).length;
  const actual = row.entries.flatMap((entry) => {
    const file = entry && fileOf.get(entry);
    return !entry || (!file && unresolved-- > 0) ? [] : [(file ?? entry).path];
  });
  const at = (actual.length > expected.length ? actual : expected).findIndex((_, it) => actual[it] !== expected[it]);
  if (at < 0) return null;
  const isReordered = actual.toSorted().join('\0') === expected.toSorted().join('\0');
  const how = isReordered
    ? 'The unit has its entries in another order'
    : `The unit has ${plural(actual.length, 'entry', 'entries')}, where ${formatCount(expected.length)} of the stick's match a file that it holds`;
  const reason = `${how}. They differ from entry ${formatCount(at + 1)} on.`;
  return { path: playlist.path, kind: 'playlist', reason, unit: actual[at] ?? null, stick: expected[at] ?? null };
}
