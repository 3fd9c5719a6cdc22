import type { Statements } from '../../sqlite/statements';
import { matchKey, repeatedKey } from '../../text/match-key';
import type { AudioMetadata, MediaKind, MediaMetadata } from '../media/types';
import { FTYPE } from './format';

const UNKNOWN_ID = 1;
const MAX_CACHED_NAMES = 20_000;
const DELETE: Record<MediaKind, string> = {
  audio: 'DELETE FROM audio_metadata WHERE fid = ?',
  video: 'DELETE FROM video_metadata WHERE fid = ?',
  photo: 'DELETE FROM photo_metadata WHERE fid = ?',
};

const MARK_READ = `UPDATE files SET accurate = 1, ftype = column2, last_sync = column3
  FROM (VALUES (?, ?, ?)) WHERE fid = column1`;

/** The ids of artists, albums or genres. */
class Names {
  private readonly ids = new Map<string, number>();

  constructor(
    private readonly sql: Statements,
    private readonly column: 'artist' | 'album' | 'genre',
  ) {}

  idOf(name: string | null): number {
    if (name === null) return UNKNOWN_ID;
    let id = this.ids.get(name);
    if (id !== undefined) return id;
    const { sql, column } = this;
    id =
      sql.value<number>(`SELECT ${column}_id FROM ${column}s WHERE ${column} = ?`, name) ??
      sql.insert(`INSERT INTO ${column}s (${column}) VALUES (?)`, name);
    if (this.ids.size >= MAX_CACHED_NAMES) this.ids.clear();
    this.ids.set(name, id);
    return id;
  }
}

/** What the metadata pass writes. */
export class MetadataRows {
  private readonly artists: Names;
  private readonly albums: Names;
  private readonly genres: Names;
  private readonly albumKey = repeatedKey();

  constructor(
    private readonly sql: Statements,
    private readonly time: number,
  ) {
    this.artists = new Names(sql, 'artist');
    this.albums = new Names(sql, 'album');
    this.genres = new Names(sql, 'genre');
  }

  /** `mayHaveOld`: the file may have been read before, perhaps as another kind. */
  store(fid: number, found: MediaMetadata, mayHaveOld: boolean): void {
    if (mayHaveOld) this.deleteMetadata(fid);
    this.sql.gather(MARK_READ, fid, FTYPE[found.kind], this.time);
    if (found.kind === 'audio') return this.storeAudio(fid, found);
    if (found.kind === 'video') {
      const values = [fid, found.title, found.width, found.height, found.durationMs, matchKey(found.title ?? '')];
      this.sql.gather('INSERT INTO video_metadata VALUES (?, ?, ?, ?, ?, ?)', ...values);
    } else {
      const values = [fid, found.width, found.height, found.orientation, found.dateOriginal];
      this.sql.gather('INSERT INTO photo_metadata VALUES (?, ?, ?, ?, ?)', ...values);
    }
  }

  storeDamage(fid: number, reason: string): void {
    this.sql.run('UPDATE files SET problem = ?, last_sync = ? WHERE fid = ?', reason, this.time, fid);
    this.deleteMetadata(fid);
  }

  private deleteMetadata(fid: number): void {
    for (const statement of Object.values(DELETE)) this.sql.run(statement, fid);
  }

  private storeAudio(fid: number, found: AudioMetadata): void {
    const albumKey = this.albumKey([found.artist, found.albumArtist, found.album, found.genre].join('\n'));
    this.sql.gather(
      'INSERT INTO audio_metadata VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      fid,
      found.title,
      this.artists.idOf(found.artist),
      this.albums.idOf(found.album),
      this.genres.idOf(found.genre),
      found.year,
      found.disc,
      found.track,
      found.durationMs,
      found.bitrate,
      found.sampleRate,
      found.albumArtist,
      `${matchKey(found.title ?? '')}\n${albumKey}`,
    );
  }
}
