import { ITEM_KINDS, type ItemKind, type Settings } from '../../settings/settings';

const TRASH = "It is an operating system's trash folder.";
const RECOVERED = 'It holds fragments that a disk check recovered.';
const SYSTEM = "It holds an operating system's own records.";
const JUNK = new Map([
  ['.trashes', TRASH],
  ['$recycle.bin', TRASH],
  ['recycler', TRASH],
  ['.spotlight-v100', SYSTEM],
  ['.fseventsd', SYSTEM],
  ['system volume information', SYSTEM],
  ['lost+found', RECOVERED],
  ['lost.dir', RECOVERED],
]);

/** Why an entry of this name is never indexed. Any other name that starts with a dot may be a real album. */
export function junkReason(name: string): string | undefined {
  if (name.startsWith('._')) return 'It is a macOS resource fork, not media.';
  const lower = name.toLowerCase();
  return lower.startsWith('.trash-') ? TRASH : JUNK.get(lower);
}

export function isNomediaMarker(name: string): boolean {
  return name.length === 8 && name.toLowerCase() === '.nomedia';
}

/** Lower case, without the dot; empty if there is none. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? '' : name.slice(dot + 1).toLowerCase();
}

export function kindsByExtension({ extensions }: Settings): ReadonlyMap<string, ItemKind> {
  return new Map(ITEM_KINDS.flatMap((kind) => extensions[kind].map((extension) => [extension, kind] as const)));
}
