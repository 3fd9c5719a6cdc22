import type { Settings } from '@/server/settings/settings';
import { pathsOf } from './entry-paths';
import { FileFinder, type Match } from './file-finder';
import { groupBy } from './group-by';
import type { Omission, ParsedPlaylist, PlaylistEntry, StoreIndex } from './types';

export interface ResolvedPlaylist {
  /** An entry that matches no file has the fid 0. */
  entries: (PlaylistEntry & { fid: number })[];
  omission: Omission | null;
}

/** Lets a long playlist give way to commands and commits. */
export interface Pace {
  readonly due: boolean;
  checkpoint(): Promise<unknown>;
}

interface Slot {
  entry: PlaylistEntry;
  match: Match | null;
  /** Of an absolute entry. */
  spellings: string[][] | null;
}

function countOf(count: number): string {
  return count === 1 ? '1 entry' : `${count.toLocaleString('en-US')} entries`;
}

/** A file at the root that shares only its name with the entry, whose own folder is unaccounted for. */
function isByNameAlone({ depth, parent }: Match): boolean {
  return depth === 1 && parent !== '';
}

/**
 * A folder of the store is a copy of one folder of the PC. Where entries from two PC folders end up in it, as
 * `Ash/Hits` and `Elm/Hits` may in `/Ash/Hits`, the one that fits less well names a song that is not there.
 */
function outbid(matches: Match[]): Match[] {
  return [...groupBy(matches, ({ folder }) => folder).values()].flatMap((rivals) => {
    const deepest = rivals.reduce((depth, match) => Math.max(depth, match.depth), 0);
    const parents = new Set(rivals.map(({ parent }) => parent));
    const isBelowRival = (parent: string): boolean =>
      [...parent.slice(0, -1).matchAll(/\//g)].some(({ index }) => parents.has(parent.slice(0, index + 1)));
    return rivals.filter(({ depth, parent }) => depth < deepest || isBelowRival(parent));
  });
}

/** A flat stick may hold songs from many PC folders. Of those that claim one file, the folder with most songs has it. */
function outbidByName(matches: Match[]): Match[] {
  const byParent = [...groupBy(matches, ({ parent }) => parent)];
  const songs = new Map(byParent.map(([parent, own]) => [parent, new Set(own.map(({ fid }) => fid)).size]));
  return [...groupBy(matches, ({ fid }) => fid).values()].flatMap((rivals) => {
    const parents = [...new Set(rivals.map(({ parent }) => parent))];
    const [best = '', second] = parents.sort((a, b) => (songs.get(b) ?? 0) - (songs.get(a) ?? 0));
    const isTie = second !== undefined && songs.get(second) === songs.get(best);
    return rivals.filter(({ parent }) => isTie || parent !== best);
  });
}

/** Matches playlists' entries to files. A wrong song is worse than none, so an entry in doubt stays unresolved. */
export class PlaylistResolver {
  private readonly finder: FileFinder;

  /** It keeps the index's list of folders, so make a new one when folders have come or gone. */
  constructor(
    index: StoreIndex,
    private readonly settings: Pick<Settings, 'profile'>,
  ) {
    this.finder = new FileFinder(index);
  }

  /** `folder` is the playlist's, from the store's root, and starts and ends with `/`. */
  async resolve(playlist: ParsedPlaylist, folder: string, pace: Pace): Promise<ResolvedPlaylist> {
    const slots: Slot[] = [];
    for (const entry of playlist.entries) {
      const { isAbsolute, spellings } = pathsOf(entry.text);
      const match = isAbsolute ? this.finder.fromRoot(spellings) : this.finder.fromFolder(spellings, folder);
      if (match || !entry.mayBeComment) slots.push({ entry, match, spellings: isAbsolute ? spellings : null });
      if (pace.due) await pace.checkpoint();
    }
    const absolute = slots.filter(({ spellings }) => spellings !== null);
    await this.weighAbsolute(absolute, pace);
    return this.underProfile(slots, playlist);
  }

  /** Settles the entries that were written on a PC, by what all of them show of how its folders were copied. */
  private async weighAbsolute(slots: Slot[], pace: Pace): Promise<void> {
    const roots = new Set(slots.flatMap(({ match }) => (match && !isByNameAlone(match) ? match.parent : [])));
    for (const slot of slots) {
      if (slot.match && roots.has(slot.match.parent)) continue;
      const [elsewhere, ...others] = this.finder.anywhere(slot.spellings ?? []);
      if (elsewhere) slot.match = others.length === 0 ? elsewhere : null;
      else if (roots.size > 0) slot.match = null;
      if (pace.due) await pace.checkpoint();
    }
    const matches = slots.flatMap(({ match }) => match ?? []);
    const wrong = new Set([
      ...outbid(matches.filter(({ depth }) => depth > 1)),
      ...(roots.size === 0 ? outbidByName(matches.filter(isByNameAlone)) : []),
    ]);
    for (const slot of slots) if (slot.match && wrong.has(slot.match)) slot.match = null;
  }

  private underProfile(slots: Slot[], { cut, cutBy }: ParsedPlaylist): ResolvedPlaylist {
    const { profile } = this.settings;
    const maxLines = profile?.playlistLines ?? Infinity;
    const read = slots.filter(({ entry }) => entry.line <= maxLines);
    let otherCase = 0;
    const entries = read.map(({ entry: { text, line }, match }) => {
      const isMissed = match?.isOtherCase === true && profile?.ignoreCase === false;
      if (isMissed) otherCase++;
      return { text, line, fid: match && !isMissed ? match.fid : 0 };
    });

    const omissions: Omission[] = cut ? [{ reason: cut, setting: cutBy }] : [];
    if (read.length < slots.length) {
      const lost = `${cut ? 'at least ' : ''}${countOf(slots.length - read.length)}`;
      const reason = `The unit reads only its first ${maxLines.toLocaleString('en-US')} lines (PLSS/MaxLines), and loses ${lost}.`;
      omissions.unshift({ reason, setting: 'PLSS/MaxLines' });
    }
    if (otherCase > 0) {
      const reason = `The unit loses ${countOf(otherCase)} whose letter case is not the file’s (PLSS/Matching).`;
      omissions.push({ reason, setting: 'PLSS/Matching' });
    }
    const [first] = omissions;
    return { entries, omission: first ? { ...first, reason: omissions.map(({ reason }) => reason).join(' ') } : null };
  }
}
