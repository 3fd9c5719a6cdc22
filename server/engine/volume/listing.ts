import type { SyncError } from '@/lib/events/sync-errors';
import { DEFAULT_SETTINGS, type ItemKind, type Limits, type Settings } from '../../settings/settings';
import { describeError } from '../../system-error';
import type { Entry, FileStat, FileSystem } from './file-system';
import { inNaturalOrder } from './natural-order';
import { nameText, type RawName, type RawPath } from './raw-names';
import { isNomediaMarker, type Omission, type SkipRules } from './skip-rules';

/** A folder with this many entries gets a preview. */
const HUGE = 2000;
const PREVIEW_ITEMS = 8;

/** A media file or a playlist. */
export interface Item extends FileStat {
  raw: RawName;
  kind: ItemKind;
}

export interface LeftOut extends Omission {
  raw: RawName;
  isFolder: boolean;
}

/** One folder's entries, sorted into what is indexed and what is not, each list in natural order. */
export interface Listing {
  path: RawPath;
  /** Set when the folder as a whole is left out, and the lists are empty. */
  barred: { kind: 'unreadable' | 'nomedia'; reason: string } | null;
  folders: RawName[];
  items: Item[];
  leftOut: LeftOut[];
  /** The limits that this folder met. */
  limits: LimitError[];
  /** It holds only a few playable files from among a huge folder's first names. The whole listing follows. */
  isPreview?: true;
}

const LIMIT_ERRORS = {
  FOLDER_DEPTH_LIMIT: ['maxDepth', 'It lies deeper than # folders'],
  FOLDER_LIMIT: ['maxFolderItems', 'The folder holds more than # entries'],
  FOLDER_MEDIA_LIMIT: ['maxFolderMediaItems', 'The folder holds more than # media files'],
  FOLDER_NONMEDIA_LIMIT: ['maxFolderNonMediaItems', 'The folder holds more than # files that are not media'],
  LIB_LIMIT: ['maxFiles', 'The library is full at # files'],
  MS_FOLDER_LIMIT: ['maxFolders', 'The library is full at # folders'],
} as const satisfies Partial<Record<SyncError, [keyof Limits, string]>>;
const FOLDER_LIMITS = ['maxFolderItems', 'maxFolderMediaItems', 'maxFolderNonMediaItems'] as const;

export type LimitError = keyof typeof LIMIT_ERRORS;

/** Names the profile's element, if that is what set the limit. */
export function limitMet(error: LimitError, { limits, profile }: Settings): Required<Omission> {
  const [key, sentence] = LIMIT_ERRORS[error];
  const element = profile?.elements[key];
  const setting = element ?? `limits.${key}`;
  const isByOrder = element && error !== 'FOLDER_DEPTH_LIMIT' && error !== 'FOLDER_NONMEDIA_LIMIT';
  const caveat = isByOrder ? ' A unit meets entries in the order of the disk, so which ones it loses may differ.' : '';
  return { kind: 'limit', reason: `${sentence.replace('#', String(limits[key]))} (${setting}).${caveat}`, setting };
}

export function isPlayable({ kind }: { kind?: ItemKind }): boolean {
  return kind === 'audio' || kind === 'video';
}

export function emptyListing(path: RawPath, barred: Listing['barred'] = null): Listing {
  return { path, barred, folders: [], items: [], leftOut: [], limits: [] };
}

export function unreadableReason(error: unknown): string {
  return `It could not be read: ${describeError(error)}.`;
}

export class Lister {
  /** A lowered limit may bar any file of a huge folder, which only all its names can tell. */
  private readonly canPreview: boolean;
  private readonly limitsMet: Partial<Record<LimitError, Omission>> = {};

  constructor(
    private readonly fs: FileSystem,
    private readonly rules: SkipRules,
    private readonly settings: Settings,
  ) {
    this.canPreview = FOLDER_LIMITS.every((key) => settings.limits[key] >= DEFAULT_SETTINGS.limits[key]);
  }

  /** With `only`, every other entry is ignored. */
  list(path: RawPath, only: RawName | null, mayPreview: boolean): Listing {
    const most = mayPreview && this.canPreview && only === null ? HUGE : Infinity;
    let all: Entry[];
    try {
      all = this.fs.list(path, most);
    } catch (error) {
      return emptyListing(path, { kind: 'unreadable', reason: unreadableReason(error) });
    }
    if (all.some(({ raw }) => isNomediaMarker(raw))) {
      return emptyListing(path, { kind: 'nomedia', reason: 'A .nomedia file marks it as not to be indexed.' });
    }
    if (all.length === most) return this.preview(path, all);
    const wanted = only === null ? all : all.filter(({ raw }) => raw === only);
    return this.sortOut(path, this.inOrder(wanted));
  }

  private inOrder<T extends { raw: RawName }>(entries: T[]): T[] {
    return inNaturalOrder(entries, ({ raw }) => nameText(raw, this.settings.fallbackEncoding));
  }

  private preview(path: RawPath, entries: Entry[]): Listing {
    const listing = emptyListing(path);
    for (const entry of this.fs.find(`${path}.nomedia`) ? [] : entries) {
      const kind = entry.type === 'file' ? this.rules.kindOf(entry.raw) : undefined;
      if (kind && isPlayable({ kind }) && !this.rules.omissionOf(entry, kind)) this.addItem(listing, entry, kind);
      if (listing.items.length === PREVIEW_ITEMS) break;
    }
    return { ...listing, items: this.inOrder(listing.items), leftOut: [], isPreview: true };
  }

  private sortOut(path: RawPath, entries: Entry[]): Listing {
    const { limits } = this.settings;
    const listing = emptyListing(path);
    const isCluttered = entries.length > limits.maxFolderNonMediaItems && this.isCluttered(entries);
    if (isCluttered) listing.limits.push('FOLDER_NONMEDIA_LIMIT');
    const isDeepest = path.split('/').length - 2 >= limits.maxDepth;

    // Every entry counts towards `maxFolderItems`, skipped or not.
    entries.forEach((entry, index) => {
      const kind = this.rules.kindOf(entry.raw);
      const omission = this.rules.omissionOf(entry, kind);
      if (index === limits.maxFolderItems) listing.limits.push('FOLDER_LIMIT');
      if (omission) leaveOut(listing, entry, omission);
      else if (index >= limits.maxFolderItems) this.limit(listing, entry, 'FOLDER_LIMIT');
      else if (entry.type === 'folder' && isDeepest) this.limit(listing, entry, 'FOLDER_DEPTH_LIMIT');
      else if (entry.type === 'folder') listing.folders.push(entry.raw);
      else if (isCluttered) this.limit(listing, entry, 'FOLDER_NONMEDIA_LIMIT');
      else if (listing.items.length >= limits.maxFolderMediaItems) this.limit(listing, entry, 'FOLDER_MEDIA_LIMIT');
      else if (kind) this.addItem(listing, entry, kind);
    });
    return listing;
  }

  private isCluttered(entries: Entry[]): boolean {
    const { rules, settings } = this;
    const others = entries.filter((entry) => {
      const kind = rules.kindOf(entry.raw);
      return entry.type !== 'folder' && (!kind || (rules.omissionOf(entry, kind)?.kind ?? 'limit') !== 'limit');
    });
    return others.length > settings.limits.maxFolderNonMediaItems;
  }

  private limit(listing: Listing, entry: Entry, error: LimitError): void {
    if (!listing.limits.includes(error)) listing.limits.push(error);
    leaveOut(listing, entry, (this.limitsMet[error] ??= limitMet(error, this.settings)));
  }

  private addItem(listing: Listing, entry: Entry, kind: ItemKind): void {
    const least = this.settings.profile?.minFileSize ?? 0;
    try {
      const { size, modified } = this.fs.stat(listing.path + entry.raw);
      if (size >= least) return void listing.items.push({ raw: entry.raw, kind, size, modified });
      const reason = `It is smaller than ${least} bytes (MinFileSize).`;
      leaveOut(listing, entry, { kind: 'limit', reason, setting: 'MinFileSize' });
    } catch (error) {
      leaveOut(listing, entry, { kind: 'unreadable', reason: unreadableReason(error) });
    }
  }
}

function leaveOut({ leftOut }: Listing, { raw, type }: Entry, omission: Omission): void {
  leftOut.push({ raw, isFolder: type === 'folder', ...omission });
}
