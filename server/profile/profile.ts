/** Turns a unit's mm-sync.conf into settings, under which the engine leaves out what that unit would. */
import { QNX_DEFAULT, type ProfileSource } from '@/lib/api/audit';
import { Refusal } from '../refusal';
import type { ItemKind, Limits, Profile, Settings } from '../settings/settings';
import { ConfError, parseConf, type ConfElement } from './conf-file';
import { maskPattern, wildcardFits } from './patterns';

const SYNCHRONIZATION = 'Database/Synchronization';
const STORE_ITEMS = 'MaxMediaStoreItemsConfiguration/MaxMediaStoreItems';
/** Where a unit mounts its first stick. */
const MOUNT_PATH = '/fs/usb0';
const MAX_TEXT_LENGTH = 1 << 20;
const MAX_NOT_APPLIED = 200;
/** The most that the engine's own settings accept. */
const CEILINGS = { maxDepth: 2000, maxThreads: 64 };

/** In each of these, 0 means no limit, and is the default. */
const FOLDER_LIMITS = [
  ['maxFolderItems', 'MaxFolderItems'],
  ['maxFolderMediaItems', 'MaxFolderMediaItems'],
  ['maxFolderNonMediaItems', 'NonMediaItems/MaxItems'],
] as const;

const DEFAULT_EXTENSIONS: Settings['extensions'] = {
  audio: ['3g2', '3gp', 'aac', 'm4a', 'm4b', 'mp3', 'wav', 'wma', 'ogg'],
  video: ['m4v', 'mp4', 'mpeg4', 'mov'],
  photo: [],
  playlist: ['m3u', 'm3u8', 'pls', 'wpl', 'asx', 'rmp', 'wax', 'wvx', 'xspf', 'b4s'],
};
/** The mask is the one element whose value, as QNX ships it, is not its default. */
const QNX_DEFAULT_CONF = String.raw`<Configuration><Database><Synchronization>
  <SyncFileMask>^\.</SyncFileMask>
</Synchronization></Database></Configuration>`;

/** `base`, overlaid with a profile. A profile that cannot be used is a Refusal that names the line. */
export function withProfile(base: Settings, source: ProfileSource): Settings {
  const { name, text } = source === QNX_DEFAULT ? { name: source, text: QNX_DEFAULT_CONF } : source;
  const refuse = (cause: string): Refusal => new Refusal('bad-file', `Cannot use the profile ${name}: ${cause}.`);
  if (text.length > MAX_TEXT_LENGTH) throw refuse('it is larger than 1 MB');
  if (text.trim() === '') throw refuse('the file is empty');
  try {
    return apply(base, name, parseConf(text));
  } catch (error) {
    throw error instanceof ConfError ? refuse(error.message) : error;
  }
}

function apply(base: Settings, name: string, root: ConfElement): Settings {
  if (root.name !== 'Configuration') throw root.error('is the root, where an mm-sync.conf has <Configuration>');
  const all = (path: string): ConfElement[] => root.all(`${SYNCHRONIZATION}/${path}`);
  const number = (path: string): number | undefined => agreed(all(path), wholeNumber);

  const limits = { ...base.limits };
  const elements: Profile['elements'] = {};
  const limit = (key: keyof Limits, element: string, value: number): void => {
    limits[key] = value;
    elements[key] = element;
  };
  limit('maxDepth', 'MaxRecursionDepth', Math.min(number('MaxRecursionDepth') ?? 8, CEILINGS.maxDepth));
  for (const [key, element] of FOLDER_LIMITS) {
    const value = number(element);
    if (value) limit(key, element, value);
  }
  const storeItems = storeCap(all(STORE_ITEMS));
  if (storeItems) limit('maxFiles', STORE_ITEMS, storeItems);

  const maxThreads = Math.min(number('MaxThreads') || 8, CEILINGS.maxThreads);
  const { extensions, otherExtensions } = extensionsOf(all('extensions/library'), all('extensions/playlists'));
  const rules = {
    mask: agreed(all('SyncFileMask'), maskOf) ?? null,
    minFileSize: number('MinFileSize') ?? 0,
    playlistLines: (number('PLSS/MaxLines') ?? 5000) || null,
    ignoreCase: agreed(all('PLSS/Matching'), ignoresCase) ?? false,
  };
  const unused = new Set(root.unused().map((path) => path.replace(`${SYNCHRONIZATION}/`, '')));
  if (unused.size > MAX_NOT_APPLIED) throw root.error(`has more than ${MAX_NOT_APPLIED} kinds of unknown element`);
  const profile = { name, ...rules, otherExtensions, elements, notApplied: [...unused] };
  return { ...base, maxThreads, limits, extensions, profile };
}

/** An element's value. Which of two that differ a unit would take is not known, so that is refused. */
function agreed<Value>(elements: ConfElement[], read: (element: ConfElement) => Value): Value | undefined {
  const [first, ...others] = elements;
  if (!first) return undefined;
  const value = read(first);
  const other = others.find((element) => read(element) !== value);
  if (other) throw other.error(`differs from the one in line ${first.line}. Keep one`);
  return value;
}

const quoted = (text: string): string => JSON.stringify(text.slice(0, 60));

function wholeNumber(element: ConfElement): number {
  const text = element.text.trim();
  if (!/^\+?\d+$/.test(text)) throw element.error(`must hold a whole number, from 0 up, and holds ${quoted(text)}`);
  return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
}

function ignoresCase(element: ConfElement): boolean {
  const text = element.attributes.ignore_case?.trim() ?? 'false';
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw element.error(`must have an ignore_case of true or false, and has ${quoted(text)}`);
}

function withPattern<Value>(element: ConfElement, use: () => Value): Value {
  try {
    return use();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw element.error(`has a pattern that cannot be used: ${error.message.replace('error parsing regexp: ', '')}`);
  }
}

function maskOf(element: ConfElement): string | null {
  const text = element.text.trim();
  return text === '' ? null : withPattern(element, () => maskPattern(text));
}

/** Of the rules that fit the mount path, that which spells out most of it; of equals, the first. */
function storeCap(rules: ConfElement[]): number | undefined {
  const fitting = rules.flatMap((rule) => {
    const cap = wholeNumber(rule);
    const wildcard = (rule.attributes.mediastore ?? '*').trim().replace(/(?<=.)\/$/, '');
    const fits = withPattern(rule, () => wildcardFits(wildcard, MOUNT_PATH));
    return fits ? [{ cap, spelled: wildcard.replace(/\[[^\]]*\]|[*?]/g, '').length }] : [];
  });
  return fitting.sort((a, b) => b.spelled - a.spelled)[0]?.cap;
}

/** A list that the conf leaves out is the default one. An extension that is listed twice keeps its first kind. */
function extensionsOf(
  library: ConfElement[],
  playlists: ConfElement[],
): Pick<Settings, 'extensions'> & Pick<Profile, 'otherExtensions'> {
  const kinds = new Map<string, ItemKind>();
  const add = (value: string, kind: ItemKind): unknown => kinds.has(value) || kinds.set(value, kind);
  for (const element of library.flatMap((list) => list.all('extension'))) add(extensionOf(element), kindOf(element));
  for (const element of playlists.flatMap((list) => list.all('extension'))) add(extensionOf(element), 'playlist');
  const defaulted: ItemKind[] = [
    ...(library.length === 0 ? (['audio', 'video', 'photo'] as const) : []),
    ...(playlists.length === 0 ? (['playlist'] as const) : []),
  ];
  for (const kind of defaulted) for (const value of DEFAULT_EXTENSIONS[kind]) add(value, kind);

  const extensions: Settings['extensions'] = { audio: [], video: [], photo: [], playlist: [] };
  for (const [value, kind] of kinds) if (value !== '*') extensions[kind].push(value);
  return { extensions, otherExtensions: kinds.get('*') ?? null };
}

function extensionOf(element: ConfElement): string {
  const value = element.attributes.value
    ?.trim()
    .replace(/^\*?\./, '')
    .toLowerCase();
  if (!value) throw element.error('needs a value, such as value="mp3"');
  return value;
}

function kindOf(element: ConfElement): ItemKind {
  const ftype = element.attributes.ftype?.trim().toLowerCase() ?? '';
  if (ftype === 'audio' || ftype === 'video' || ftype === 'photo') return ftype;
  throw element.error(`must have an ftype of audio, video or photo, and has ${ftype ? quoted(ftype) : 'none'}`);
}
