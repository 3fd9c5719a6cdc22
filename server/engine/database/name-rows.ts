import { fieldsOf } from '@/lib/media/fields';
import type { Statements } from '../../sqlite/statements';
import { matchKey } from '../../text/match-key';
import { homeOf, isDiscFolder, ownerOf, sharedOwner, type Track } from './albums';

const UNKNOWN: Name = { id: 1, text: null };
const MAX_CACHED_NAMES = 20_000;
const FIELDS = fieldsOf('audio').flatMap(({ column, isName }) => (isName ? [column] : []));

interface Name {
  id: number;
  text: string | null;
}

type AlbumTrack = Track & { fid: number; albumId: number; album: string; basepath: string };

/**
 * The artists, albums and genres. A name has one row for all its letter cases and Unicode forms, and an album one for
 * each owner. Tracks get their rows as they are read; `tidy` then settles what depends on other tracks.
 */
export class NameRows {
  private readonly cache = new Map<string, Name>();
  /** The folders whose albums may need regrouping. */
  private readonly touched = new Set<number>();
  /** Also kept in the database, for a sync that stops before it has tidied. */
  private isUntidy: boolean;
  private isAllTouched: boolean;

  constructor(private readonly sql: Statements) {
    this.isUntidy = this.isAllTouched = sql.count('SELECT untidy FROM mediastore_metadata') === 1;
  }

  /** The id for a track's name. `field` is `artist`, `album` or `genre`. */
  idFor(fid: number, field: string, text: string | null, owner = ''): number {
    const name = text === null ? UNKNOWN : this.find(field, text, owner);
    if (name.text !== text) {
      this.sql.run('INSERT INTO spellings VALUES (?, ?, ?)', fid, field, text);
      this.touch();
    }
    return name.id;
  }

  /** Tracks have come or gone, in this folder if one is given. */
  touch(folderId?: number): void {
    if (folderId !== undefined) this.touched.add(folderId);
    if (!this.isUntidy) this.sql.run('UPDATE mediastore_metadata SET untidy = 1');
    this.isUntidy = true;
  }

  /** Regroups albums, settles spellings and deletes the names that no track has. Other work may run at each step. */
  *tidy(): Generator<void> {
    const { sql, touched } = this;
    if (!this.isUntidy) return;
    if (this.isAllTouched) for (const id of sql.column<number>('SELECT folderid FROM folders')) touched.add(id);
    this.isAllTouched = false;
    do {
      for (const id of touched) {
        touched.delete(id);
        this.regroup(id);
        yield;
      }
      for (const field of FIELDS) {
        this.respell(field);
        const id = `${field}_id`;
        sql.run(`DELETE FROM ${field}s WHERE ${id} > 1 AND ${id} NOT IN (SELECT ${id} FROM audio_metadata)`);
        this.cache.clear();
        yield;
      }
    } while (touched.size > 0);
    sql.run('UPDATE mediastore_metadata SET untidy = 0');
    this.isUntidy = false;
  }

  private find(field: string, text: string, owner: string): Name {
    const { sql, cache } = this;
    const spelled = `${field}\n${text}\n${owner}`;
    let name = cache.get(spelled);
    if (name) return name;
    const identity = matchKey(owner === '' ? text : `${text}\n${owner}`);
    name = sql.get<Name>(`SELECT ${field}_id AS id, ${field} AS text FROM ${field}s WHERE identity = ?`, identity);
    name ??= { id: sql.insert(`INSERT INTO ${field}s (${field}, identity) VALUES (?, ?)`, text, identity), text };
    if (cache.size >= MAX_CACHED_NAMES) cache.clear();
    cache.set(spelled, name);
    return name;
  }

  /** Takes a folder together with its subfolders that are discs. A disc is taken with its parent. */
  private regroup(folderId: number): void {
    const family = this.sql.tuples<[number, number, string]>(
      'SELECT folderid, parentid, basepath FROM folders WHERE folderid = ? OR parentid = ?',
      folderId,
      folderId,
    );
    const albums = new Map<string, AlbumTrack[]>();
    for (const [id, parentId, basepath] of family) {
      const isDisc = isDiscFolder(basepath);
      if (isDisc && id === folderId) this.touched.add(parentId);
      if (isDisc === (id === folderId)) continue;
      const home = homeOf(basepath);
      for (const track of this.albumTracks(id)) {
        const key = `${home}\n${matchKey(track.album)}`;
        if (!albums.get(key)?.push(track)) albums.set(key, [track]);
      }
    }
    for (const tracks of albums.values()) {
      const shared = sharedOwner(tracks, homeOf(tracks[0]?.basepath ?? ''));
      for (const track of tracks) this.move(track, track.albumArtist ?? shared ?? ownerOf(track, track.basepath));
    }
  }

  private albumTracks(folderId: number): AlbumTrack[] {
    return this.sql.all(
      `SELECT fid, folderid, basepath, artist, album_artist AS albumArtist, disc, track, album_id AS albumId,
         ifnull((SELECT text FROM spellings WHERE fid = files.fid AND field = 'album'), album) AS album
       FROM files JOIN folders USING (folderid) JOIN audio_metadata USING (fid)
       JOIN artists USING (artist_id) JOIN albums USING (album_id) WHERE folderid = ? AND album_id > 1`,
      folderId,
    );
  }

  private move({ fid, album, albumId }: AlbumTrack, owner: string): void {
    if (this.find('album', album, owner).id === albumId) return;
    this.sql.run("DELETE FROM spellings WHERE fid = ? AND field = 'album'", fid);
    this.sql.run('UPDATE audio_metadata SET album_id = ? WHERE fid = ?', this.idFor(fid, 'album', album, owner), fid);
  }

  /** The commonest spelling wins. In a tie one in mixed case does, and then the first by code points. */
  private respell(field: string): void {
    const { sql } = this;
    const id = `${field}_id`;
    const tracks = `audio_metadata AS track JOIN ${field}s USING (${id})`;
    if (sql.value('SELECT 1 FROM spellings WHERE field = ?', field) === undefined) return;
    const winners = sql.tuples<[number, string]>(
      `WITH votes AS (
         SELECT ${id} AS id, ${field} AS present, ifnull(text, ${field}) AS spelling, count(*) AS tracks
         FROM ${tracks} LEFT JOIN spellings ON spellings.fid = track.fid AND field = '${field}'
         WHERE ${id} IN (SELECT ${id} FROM spellings JOIN audio_metadata USING (fid) WHERE field = '${field}')
         GROUP BY id, spelling)
       SELECT id, spelling FROM (SELECT *, row_number() OVER (
         PARTITION BY id ORDER BY tracks DESC, spelling IN (upper(spelling), lower(spelling)), spelling) AS place FROM votes)
       WHERE place = 1 AND spelling != present`,
    );
    if (winners.length === 0) return;
    sql.run(
      `INSERT OR IGNORE INTO spellings SELECT fid, '${field}', ${field} FROM ${tracks}
       WHERE ${id} IN (SELECT value ->> 0 FROM json_each(?))`,
      JSON.stringify(winners),
    );
    for (const [winner, text] of winners) sql.run(`UPDATE ${field}s SET ${field} = ? WHERE ${id} = ?`, text, winner);
    const present = `SELECT ${field} FROM ${tracks} WHERE track.fid = spellings.fid`;
    sql.run(`DELETE FROM spellings WHERE field = ? AND text = (${present})`, field);
  }
}
