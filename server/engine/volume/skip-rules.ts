// Every reason for which a name alone keeps an entry out of the library.
import type { Problem } from '@/lib/events/types';
import { DEFAULT_SETTINGS, ITEM_KINDS, type ItemKind, type Settings } from '../../settings/settings';
import type { Entry } from './file-system';
import { nameText } from './raw-names';

export type Omission = Pick<Problem, 'kind' | 'reason' | 'setting'>;

const TRASH = "It is an operating system's trash folder.";
const RECOVERED = 'It holds fragments that a disk check recovered.';
const SYSTEM = "It holds an operating system's own records.";
const SERVER = "It holds a file server's own records.";
const JUNK = new Map([
  ['.trash', TRASH],
  ['.trashes', TRASH],
  ['$recycle.bin', TRASH],
  ['recycler', TRASH],
  ['#recycle', "It is a file server's trash folder."],
  ['.spotlight-v100', SYSTEM],
  ['.fseventsd', SYSTEM],
  ['system volume information', SYSTEM],
  ['.thumbnails', 'It holds thumbnails, not photos.'],
  ['.appledouble', SERVER],
  ['@eadir', SERVER],
  ['lost+found', RECOVERED],
  ['lost.dir', RECOVERED],
]);
const JUNK_PREFIXES = [
  ['._', 'It is a macOS resource fork, not media.'],
  ['.trash-', TRASH],
  ['.trashed-', "It is in Android's trash."],
  ['.pending-', 'Android had not finished writing it.'],
] as const;

const NOT_MEDIA: Omission = {
  kind: 'not-media',
  reason: 'Its extension is not that of media or a playlist.',
  setting: 'extensions',
};
const LINK: Omission = { kind: 'special', reason: 'It is a symbolic link, and links are not followed.' };
const SPECIAL: Omission = { kind: 'special', reason: 'It is a pipe, a socket or a device.' };

/** Why an entry of this name is never indexed. Any other name that starts with a dot may be a real album. */
export function junkReason(name: string): string | undefined {
  const lower = name.toLowerCase();
  const prefixed = name.startsWith('.') ? JUNK_PREFIXES.find(([prefix]) => lower.startsWith(prefix)) : undefined;
  return prefixed?.[1] ?? JUNK.get(lower);
}

export function isNomediaMarker(name: string): boolean {
  return name.length === 8 && name.toLowerCase() === '.nomedia';
}

/** Lower case, without the dot; empty if there is none. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? '' : name.slice(dot + 1).toLowerCase();
}

/** What a file of each name is synced as, if it is. */
export function itemKinds({ extensions, profile }: Settings): (name: string) => ItemKind | undefined {
  const kinds = new Map(ITEM_KINDS.flatMap((kind) => extensions[kind].map((extension) => [extension, kind] as const)));
  const others = profile?.otherExtensions ?? undefined;
  return (name) => kinds.get(extensionOf(name)) ?? others;
}

/** The types that the engine has readers for. */
export const readableKind = itemKinds(DEFAULT_SETTINGS);

/** Judges entries by name and type, under one job's settings. */
export class SkipRules {
  readonly kindOf: (name: string) => ItemKind | undefined;

  /** The mask's engine takes linear time, so that no mask can hang a sync. It is slow to load. */
  static async load(settings: Settings): Promise<SkipRules> {
    const mask = settings.profile?.mask;
    if (!mask) return new SkipRules(settings, () => false);
    const { RE2JS } = await import('re2js');
    const pattern = RE2JS.compile(mask, RE2JS.DOTALL);
    return new SkipRules(settings, (name) => pattern.matcher(nameText(name, settings.fallbackEncoding)).find());
  }

  private constructor(
    private readonly settings: Settings,
    private readonly isMasked: (name: string) => boolean,
  ) {
    this.kindOf = itemKinds(settings);
  }

  /** What a profile leaves out is a limit only if it would otherwise be indexed: the rest is skipped on purpose. */
  omissionOf({ raw, type }: Entry, kind: ItemKind | undefined): Omission | null {
    const junk = junkReason(raw);
    if (junk) return { kind: 'junk', reason: junk };
    if (type === 'link') return LINK;
    if (type === 'special') return SPECIAL;
    const { profile } = this.settings;
    const isUnlisted = type === 'file' && !kind;
    if (!profile) return isUnlisted ? NOT_MEDIA : null;
    if (isUnlisted && !readableKind(raw)) return NOT_MEDIA;
    if (this.isMasked(raw)) {
      return { kind: 'limit', reason: `Its name matches ${profile.mask} (SyncFileMask).`, setting: 'SyncFileMask' };
    }
    if (!isUnlisted) return null;
    return {
      kind: 'limit',
      reason: `The unit does not sync .${extensionOf(raw)} files (extensions).`,
      setting: 'extensions',
    };
  }
}
