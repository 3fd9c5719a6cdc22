import { PASS, type Pass } from '@/lib/events/passes';
import type { Statements } from '../../sqlite/statements';
import { escapedBytes, nameText, storedName, type RawName, type RawPath } from '../volume/raw-names';
import { searchKey, sortKey } from './keys';

export interface Folder {
  id: number;
  parentId: number;
  /** `basepath`. */
  path: string;
  raw: RawPath;
}

/** A folder, and with `recursive` all below it; or, with `file`, one file of it. */
export interface Region {
  folder: Folder;
  recursive: boolean;
  file: RawName | null;
}

/** Opens a statement with the table `region`, from a folder's id and whether to recurse. Parents come first. */
export const WITH_REGION = `WITH RECURSIVE region (folderid) AS (
  SELECT ? UNION ALL SELECT folders.folderid FROM folders JOIN region ON parentid = region.folderid WHERE ?
)`;

export class FolderRows {
  count: number;
  /** Rises when a folder comes, goes or is renamed. */
  revision = 0;

  constructor(
    private readonly sql: Statements,
    private readonly fallbackEncoding: string,
    private readonly time: number,
  ) {
    this.count = sql.count('SELECT count(*) FROM folders');
  }

  root(): Folder | undefined {
    const id = this.sql.value<number>('SELECT folderid FROM folders WHERE parentid = 0');
    return id === undefined ? undefined : { id, parentId: 0, path: '/', raw: '/' };
  }

  addRoot(): Folder {
    return this.insert({ parentId: 0, path: '/', raw: '/' }, '');
  }

  add(parent: Folder, name: RawName): Folder {
    return this.insert(this.below(parent, name), name);
  }

  /** A row whose text was made with another `fallbackEncoding` is mended here. */
  children(parent: Folder): Map<RawName, Folder> {
    const query = 'SELECT folderid, foldername, rawname, basepath FROM folders WHERE parentid = ?';
    const children = new Map<RawName, Folder>();
    for (const [id, text, bytes, path] of this.sql.tuples<[number, string, Buffer | null, string]>(query, parent.id)) {
      const name = storedName(text, bytes);
      const folder = { id, ...this.below(parent, name) };
      children.set(name, folder);
      if (path === folder.path) continue;
      const update = 'UPDATE folders SET foldername = ?, basepath = ?, match_key = ?, sort_key = ? WHERE folderid = ?';
      this.sql.run(update, ...this.texts(name, folder.path), id);
      this.revision += 1;
    }
    return children;
  }

  get(id: number): Folder | undefined {
    const query = 'SELECT parentid, basepath, foldername, rawname FROM folders WHERE folderid = ?';
    const [row] = this.sql.tuples<[number, string, string, Buffer | null]>(query, id);
    if (!row) return undefined;
    const [parentId, path, text, bytes] = row;
    return { id, parentId, path, raw: parentId === 0 ? '/' : `${this.get(parentId)?.raw}${storedName(text, bytes)}/` };
  }

  find(path: RawPath): Folder | undefined {
    let folder = this.root();
    for (const name of path.split('/').slice(1, -1)) folder &&= this.children(folder).get(name);
    return folder;
  }

  parentOf(id: number): number {
    return this.sql.count('SELECT parentid FROM folders WHERE folderid = ?', id);
  }

  /** The bits of the passes that are done with it; undefined if its row is gone. */
  synced(id: number): number | undefined {
    return this.sql.value<number>('SELECT synced FROM folders WHERE folderid = ?', id);
  }

  /** The folder and all below it, deepest first. */
  subtree(id: number): Pick<Folder, 'id' | 'path'>[] {
    const query = 'SELECT folderid AS id, basepath AS path FROM region CROSS JOIN folders USING (folderid)';
    return this.sql.all<Pick<Folder, 'id' | 'path'>>(`${WITH_REGION} ${query}`, id, 1).reverse();
  }

  /** It must be empty. */
  delete(id: number): void {
    this.count -= this.sql.run('DELETE FROM folders WHERE folderid = ?', id).changes;
    this.revision += 1;
  }

  recount(id: number): void {
    this.sql.run(
      `UPDATE folders SET
         filecount = (SELECT count(*) FROM files WHERE folderid = folders.folderid),
         playlistcount = (SELECT count(*) FROM playlists WHERE folderid = folders.folderid),
         foldercount = (SELECT count(*) FROM folders AS child WHERE child.parentid = folders.folderid)
       WHERE folderid = ?`,
      id,
    );
  }

  complete(id: number, pass: Pass): void {
    this.sql.run('UPDATE folders SET synced = synced | ?, last_sync = ? WHERE folderid = ?', pass, this.time, id);
  }

  /** The files pass is done with it, and `left_out` has all that it left out. */
  completeListing(id: number): void {
    const update = `UPDATE folders SET synced = synced | ${PASS.files}, listed = 1, last_sync = ? WHERE folderid = ?`;
    this.sql.run(update, this.time, id);
  }

  areAllListed(): boolean {
    return this.sql.value(`SELECT 1 FROM folders WHERE NOT synced & ${PASS.files}`) === undefined;
  }

  paths(): string[] {
    return this.sql.column('SELECT basepath FROM folders');
  }

  /** Its rows are changing, so no pass is done with it. */
  reopen(id: number): void {
    this.sql.run('UPDATE folders SET synced = 0 WHERE folderid = ?', id);
  }

  reopenPass({ folder, recursive }: Region, pass: Pass): void {
    const update = `UPDATE folders SET synced = synced & ~${pass} WHERE folderid IN region`;
    this.sql.run(`${WITH_REGION} ${update}`, folder.id, Number(recursive));
  }

  /** A pass is also done with the listed folders that it left out for having nothing to do. */
  completeIdle({ folder, recursive }: Region, pass: Pass, busy: string): void {
    const idle = `synced & ${PASS.files} AND NOT synced & ${pass} AND folderid NOT IN (${busy})`;
    const update = `UPDATE folders SET synced = synced | ${pass} WHERE ${idle} AND folderid IN region`;
    this.sql.run(`${WITH_REGION} ${update}`, folder.id, Number(recursive));
  }

  private below(parent: Folder, name: RawName): Omit<Folder, 'id'> {
    const path = `${parent.path}${nameText(name, this.fallbackEncoding)}/`;
    return { parentId: parent.id, path, raw: `${parent.raw}${name}/` };
  }

  private texts(name: RawName, path: string): string[] {
    const text = nameText(name, this.fallbackEncoding);
    return [text, path, searchKey(path), sortKey(searchKey(text))];
  }

  private insert(folder: Omit<Folder, 'id'>, name: RawName): Folder {
    const id = this.sql.insert(
      `INSERT INTO folders (foldername, basepath, match_key, sort_key, parentid, last_sync, rawname)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      ...this.texts(name, folder.path),
      folder.parentId,
      this.time,
      escapedBytes(name),
    );
    this.count += 1;
    this.revision += 1;
    return { id, ...folder };
  }
}
