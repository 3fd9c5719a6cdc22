import type { SyncError } from '@/lib/events/sync-errors';
import type { Problem } from '@/lib/events/types';
import type { ItemKind, Limits, Settings } from '../../settings/settings';
import { describeError } from '../../system-error';
import type { Entry, FileStat, FileSystem } from './file-system';
import { inNaturalOrder } from './natural-order';
import { nameText, type RawName, type RawPath } from './raw-names';
import { extensionOf, isNomediaMarker, junkReason, kindsByExtension } from './skip-rules';

/** A media file or a playlist. */
export interface Item extends FileStat {
  raw: RawName;
  kind: ItemKind;
}

export interface LeftOut extends Pick<Problem, 'kind' | 'reason'> {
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
}

export const LIMIT_ERRORS = {
  FOLDER_DEPTH_LIMIT: ['maxDepth', 'It lies deeper than # folders'],
  FOLDER_LIMIT: ['maxFolderItems', 'The folder holds more than # entries'],
  FOLDER_MEDIA_LIMIT: ['maxFolderMediaItems', 'The folder holds more than # media files'],
  FOLDER_NONMEDIA_LIMIT: ['maxFolderNonMediaItems', 'The folder holds more than # files that are not media'],
  LIB_LIMIT: ['maxFiles', 'The library is full at # files'],
  MS_FOLDER_LIMIT: ['maxFolders', 'The library is full at # folders'],
} as const satisfies Partial<Record<SyncError, [keyof Limits, string]>>;

export type LimitError = keyof typeof LIMIT_ERRORS;

export function limitReason(error: LimitError, limits: Limits): string {
  const [key, sentence] = LIMIT_ERRORS[error];
  return `${sentence.replace('#', String(limits[key]))} (limits.${key}).`;
}

export function depthOf(folder: RawPath): number {
  return folder.split('/').length - 2;
}

export function barredListing(path: RawPath, barred: Listing['barred']): Listing {
  return { path, barred, folders: [], items: [], leftOut: [], limits: [] };
}

export class Lister {
  private readonly kinds: ReadonlyMap<string, ItemKind>;

  constructor(
    private readonly fs: FileSystem,
    private readonly settings: Settings,
  ) {
    this.kinds = kindsByExtension(settings);
  }

  /** With `only`, every other entry is ignored. Throws if the folder cannot be read. */
  list(path: RawPath, only: RawName | null): Listing {
    const all = this.fs.list(path);
    if (all.some(({ raw }) => isNomediaMarker(raw))) {
      return barredListing(path, { kind: 'nomedia', reason: 'A .nomedia file marks it as not to be indexed.' });
    }
    const { limits, fallbackEncoding } = this.settings;
    const wanted = only === null ? all : all.filter(({ raw }) => raw === only);
    const entries = inNaturalOrder(wanted, ({ raw }) => nameText(raw, fallbackEncoding));
    const listing = barredListing(path, null);
    const isCluttered = entries.length > limits.maxFolderNonMediaItems && this.isCluttered(entries);
    if (isCluttered) listing.limits.push('FOLDER_NONMEDIA_LIMIT');
    const isDeepest = depthOf(path) >= limits.maxDepth;

    entries.forEach((entry, index) => {
      const kind = this.kinds.get(extensionOf(entry.raw));
      const skip = skipReason(entry, kind);
      if (index === limits.maxFolderItems) listing.limits.push('FOLDER_LIMIT');
      if (skip) listing.leftOut.push({ raw: entry.raw, isFolder: entry.type === 'folder', ...skip });
      else if (index >= limits.maxFolderItems) this.limit(listing, entry, 'FOLDER_LIMIT');
      else if (entry.type === 'folder' && isDeepest) this.limit(listing, entry, 'FOLDER_DEPTH_LIMIT');
      else if (entry.type === 'folder') listing.folders.push(entry.raw);
      else if (isCluttered) this.limit(listing, entry, 'FOLDER_NONMEDIA_LIMIT');
      else if (listing.items.length >= limits.maxFolderMediaItems) this.limit(listing, entry, 'FOLDER_MEDIA_LIMIT');
      else if (kind) this.addItem(listing, entry.raw, kind);
    });
    return listing;
  }

  private isCluttered(entries: Entry[]): boolean {
    const others = entries.filter((it) => it.type !== 'folder' && skipReason(it, this.kinds.get(extensionOf(it.raw))));
    return others.length > this.settings.limits.maxFolderNonMediaItems;
  }

  private limit(listing: Listing, { raw, type }: Entry, error: LimitError): void {
    if (!listing.limits.includes(error)) listing.limits.push(error);
    const reason = limitReason(error, this.settings.limits);
    listing.leftOut.push({ raw, isFolder: type === 'folder', kind: 'limit', reason });
  }

  private addItem(listing: Listing, raw: RawName, kind: ItemKind): void {
    try {
      const { size, modified } = this.fs.stat(listing.path + raw);
      listing.items.push({ raw, kind, size, modified });
    } catch (error) {
      listing.leftOut.push({ raw, isFolder: false, kind: 'unreadable', reason: unreadableReason(error) });
    }
  }
}

export function unreadableReason(error: unknown): string {
  return `It could not be read: ${describeError(error)}.`;
}

function skipReason({ raw, type }: Entry, kind: ItemKind | undefined): Pick<LeftOut, 'kind' | 'reason'> | null {
  const junk = junkReason(raw);
  if (junk) return { kind: 'junk', reason: junk };
  if (type === 'link') return { kind: 'special', reason: 'It is a symbolic link, and links are not followed.' };
  if (type === 'special') return { kind: 'special', reason: 'It is a pipe, a socket or a device.' };
  if (type === 'file' && !kind)
    return { kind: 'not-media', reason: 'Its extension is not that of media or a playlist.' };
  return null;
}
