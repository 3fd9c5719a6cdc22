import { matchKey } from '@/server/text/match-key';
import { walk } from './entry-paths';
import { groupBy } from './group-by';
import type { StoreIndex } from './types';

/** Each ending costs a look-up, and no store is deeper than this. */
const MAX_ENDING_DEPTH = 128;
/** An ending that more folders than this share names none of them. */
const MAX_ALIKE_FOLDERS = 256;

/** A file whose path ends as an entry's does. */
export interface Match {
  fid: number;
  /** The file's folder on the store. */
  folder: string;
  /** How many names the two paths share, the file's own included. */
  depth: number;
  /** The key of the entry's names before those: a folder on the PC that wrote the playlist. */
  parent: string;
  isOtherCase: boolean;
}

function keyOf(names: readonly string[]): string {
  return matchKey(names.map((name) => `${name}/`).join(''));
}

/** Folders whose last names are the same. */
interface Alike {
  folders: readonly string[];
  /** The same folders by the key of the name before those, sorted when an entry first needs it. */
  closer?: Map<string, Alike>;
}

/** By each folder's name at this depth, counted from its end. */
function split(alike: Alike, depth: number): Map<string, Alike> {
  if (alike.closer) return alike.closer;
  const groups = groupBy(alike.folders, (folder) => matchKey(folder.split('/').at(-depth - 1) ?? ''));
  return (alike.closer = new Map(Array.from(groups, ([key, folders]) => [key, { folders }])));
}

/** Looks up paths in a store's index. Nothing is opened or fetched. */
export class FileFinder {
  private allFolders: Alike | undefined;

  constructor(private readonly index: StoreIndex) {}

  /** A relative entry: from the playlist's folder, or else from the root if it names a folder as well as a file. */
  fromFolder(spellings: string[][], folder: string): Match | null {
    const start = folder.split('/');
    for (const names of spellings) {
      const path = walk(start.concat(names));
      const match = this.inFolder('/', path, path.length);
      if (match) return match;
    }
    if (folder === '/') return null;
    for (const names of spellings) {
      const path = names[0] === '.' || names.includes('..') ? [] : walk(names);
      const match = path.length > 1 ? this.inFolder('/', path, path.length) : null;
      if (match) return match;
    }
    return null;
  }

  /** An absolute entry, by its longest ending that exists from the store's root. */
  fromRoot(spellings: string[][]): Match | null {
    const longest = Math.min(MAX_ENDING_DEPTH, Math.max(...spellings.map((names) => names.length)));
    for (let depth = longest; depth > 0; depth--) {
      for (const names of spellings) {
        const match = depth <= names.length ? this.inFolder('/', names, depth) : null;
        if (match) return match;
      }
    }
    return null;
  }

  /** The files that share the longest ending with an absolute entry, a folder at least, under whichever parents. */
  anywhere(spellings: string[][]): Match[] {
    for (const names of spellings) {
      let alike = (this.allFolders ??= { folders: this.index.folders() });
      let depth = 1;
      // A folder that fits better and lacks the file is not passed over for one that has a file of that name.
      for (; depth < Math.min(names.length, MAX_ENDING_DEPTH); depth++) {
        const closer = split(alike, depth).get(matchKey(names.at(-depth - 1) ?? ''));
        if (!closer) break;
        alike = closer;
      }
      const { folders } = alike;
      if (depth === 1 || folders.length > MAX_ALIKE_FOLDERS) continue;
      const parents = new Set(folders.map((folder) => `${folder.split('/').slice(0, -depth).join('/')}/`));
      const matches = [...parents].flatMap((parent) => this.inFolder(parent, names, depth) ?? []);
      if (matches.length > 0) return matches;
    }
    return [];
  }

  /** The last `depth` names, below a folder: as written if it can, then in another Unicode form, then in any case. */
  private inFolder(parent: string, names: string[], depth: number): Match | null {
    if (depth === 0) return null;
    const path = parent + names.slice(-depth).join('/');
    const files = this.index.files(path);
    if (files.length === 0) return null;
    const composed = path.normalize('NFC');
    const sameCase = files.find((it) => it.path === path) ?? files.find((it) => it.path.normalize('NFC') === composed);
    const named = files.length > 1 ? files.filter((it) => it.path.endsWith(`/${names.at(-1)}`)) : files;
    const file = sameCase ?? (named.length === 1 ? named[0] : undefined);
    if (!file) return null;
    const folder = file.path.slice(0, file.path.lastIndexOf('/') + 1);
    return { fid: file.fid, folder, depth, parent: keyOf(names.slice(0, -depth)), isOtherCase: !sameCase };
  }
}
