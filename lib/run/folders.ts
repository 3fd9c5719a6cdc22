import type { EventData } from '../events/types';

/** Folders past this many are left out of the tree. */
export const MAX_FOLDERS = 100_000;

export interface Folder {
  /** Its place in `Folders.all`. */
  index: number;
  /** Null for a folder known only as part of another's path. */
  id: number | null;
  /** Null in a unit's run, until its database names it. */
  path: string | null;
  name: string;
  parent: Folder | null;
  children: Folder[];
  /** Bits of the passes that entered it, that are done with its own files, and that are done with all below it too. */
  started: number;
  done: number;
  whole: number;
  /** Its listing showed subfolders, which the walk may not have reached. */
  hasSubfolders: boolean;
  priority: boolean;
  /** The media files that it holds, where the source says. */
  files: number | null;
  added: number;
  changed: number;
  removed: number;
  skipped: number;
  failed: number;
  /** Time spent on its own files, over all passes. */
  ownMs: number;
}

/** The folder that holds a file or folder: `/a/b/` and `/a/b.mp3` both give `/a/`. */
export function parentPath(path: string): string {
  return path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);
}

/** How a URL names a folder. */
export function folderRef(folder: Folder): string {
  return folder.path ?? String(folder.id);
}

/** The folders of one run, found by id or by path, whichever the source gives and in whatever order. */
export class Folders {
  readonly all: Folder[] = [];
  /** Whether folders were left out because of MAX_FOLDERS. */
  truncated = false;
  private readonly byId = new Map<number, Folder>();
  private readonly byPath = new Map<string, Folder>();
  private readonly names = new Map<number, string>();

  /** By path or by id. */
  find(ref: string | number): Folder | undefined {
    return typeof ref === 'string' && ref.startsWith('/') ? this.byPath.get(ref) : this.byId.get(Number(ref));
  }

  name(named: EventData<'SYNCSCOPE_FOLDERS_NAMED'>['folders']): void {
    for (const { folderid, path } of named) if (this.names.size < MAX_FOLDERS) this.names.set(folderid, path);
    // Parents first, or a child's path would make a second node for its parent.
    for (const { folderid, path } of [...named].sort((a, b) => a.path.length - b.path.length)) {
      const folder = this.byId.get(folderid);
      if (folder && folder.path !== path) this.place(folder, path);
    }
  }

  ensure(id: number, path = this.names.get(id)): Folder | undefined {
    const known = this.byId.get(id);
    if (known) return known;
    const implied = path === undefined ? undefined : this.byPath.get(path);
    const folder = implied?.id === null ? implied : this.add(`Folder ${id}`);
    if (!folder) return undefined;
    folder.id = id;
    this.byId.set(id, folder);
    if (path !== undefined && folder !== implied) this.place(folder, path);
    return folder;
  }

  atPath(path: string): Folder | undefined {
    const known = this.byPath.get(path);
    if (known) return known;
    const folder = this.add(path);
    if (folder) this.place(folder, path);
    return folder;
  }

  /** Hangs the folder under its path's parent, making any ancestor that no event has announced. */
  private place(folder: Folder, path: string): void {
    let node: Folder | undefined = folder;
    for (let at = path; node; at = parentPath(at)) {
      const above = at === '/' ? '' : parentPath(at);
      node.path = at;
      node.name = at.slice(above.length).replace(/(.)\/$/, '$1');
      this.byPath.set(at, node);
      const known = this.byPath.get(above);
      const parent: Folder | undefined = known ?? (above === '' ? undefined : this.add(above));
      adopt(parent, node);
      node = known ? undefined : parent;
    }
  }

  private add(name: string): Folder | undefined {
    this.truncated ||= this.all.length >= MAX_FOLDERS;
    if (this.truncated) return undefined;
    const place = { index: this.all.length, id: null, path: null, name, parent: null, children: [] };
    const counts = { files: null, added: 0, changed: 0, removed: 0, skipped: 0, failed: 0, ownMs: 0 };
    const folder: Folder = {
      ...place,
      started: 0,
      done: 0,
      whole: 0,
      hasSubfolders: false,
      priority: false,
      ...counts,
    };
    this.all.push(folder);
    return folder;
  }
}

/** Refuses a move that would make a loop, which a garbled log can ask for. */
export function adopt(parent: Folder | undefined, child: Folder): void {
  if (child.parent === (parent ?? null) || parent === child) return;
  if (child.children.length > 0) for (let up = parent?.parent; up; up = up.parent) if (up === child) return;
  child.parent?.children.splice(child.parent.children.indexOf(child), 1);
  child.parent = parent ?? null;
  parent?.children.push(child);
}
