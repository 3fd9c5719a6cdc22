import { Database } from '../sqlite/driver';

type Row = Record<string, unknown>;

const FILES = 'files JOIN folders USING (folderid)';
const PATH = 'basepath || filename AS path';

/** Reads a mediastore's database as another program would: on a connection of its own, so only committed rows. */
export class StoreReader {
  constructor(readonly database: string) {}

  rows(query: string, ...values: unknown[]): Row[] {
    const db = new Database(this.database, { fileMustExist: true });
    try {
      return db.prepare<unknown[], Row>(query).all(...values);
    } finally {
      db.close();
    }
  }

  column(query: string, ...values: unknown[]): unknown[] {
    return this.rows(query, ...values).map((row) => Object.values(row)[0]);
  }

  value(query: string, ...values: unknown[]): unknown {
    return this.column(query, ...values)[0];
  }

  /** The fid of each file, by its path, in the order of the fids. */
  fids(): Record<string, number> {
    const rows = this.rows(`SELECT ${PATH}, fid FROM ${FILES} ORDER BY fid`);
    return Object.fromEntries(rows.map(({ path, fid }) => [String(path), Number(fid)]));
  }

  paths(where = 'true'): unknown[] {
    return this.column(`SELECT ${PATH} FROM ${FILES} WHERE ${where} ORDER BY fid`);
  }

  folderId(basepath: string): unknown {
    return this.value('SELECT folderid FROM folders WHERE basepath = ?', basepath);
  }

  /** The path of each entry's file, or null, in the playlist's order. */
  playlist(filename: string): unknown[] {
    return this.column(
      `SELECT (SELECT ${PATH} FROM ${FILES} WHERE files.fid = entry.fid) FROM playlist_entries AS entry
       JOIN playlists USING (plid) WHERE playlists.filename = ? ORDER BY oid`,
      filename,
    );
  }

  /** All that it holds but ids and sync times, which depend on its history. */
  content(): Record<string, unknown[]> {
    const metadata = (table: string, columns: string, joins = ''): Row[] =>
      this.rows(`SELECT ${PATH}, ${columns} FROM ${table} LEFT JOIN (${FILES}) USING (fid) ${joins} ORDER BY 1`);
    const names = ['artist', 'album', 'genre'];
    return {
      store: this.rows('SELECT syncflags, time_shift FROM mediastore_metadata'),
      folders: this.rows('SELECT basepath, synced, filecount, foldercount, playlistcount FROM folders ORDER BY 1'),
      files: this.rows(
        `SELECT ${PATH}, ftype, accurate, size, date_modified, problem, stale, read_error, files.sort_key
         FROM files LEFT JOIN folders USING (folderid) ORDER BY 1`,
      ),
      audio: metadata(
        'audio_metadata',
        `title, artist, album_artist, album, genre, composer, year, disc, track, duration, bitrate, samplerate,
         albums.identity AS album_identity, audio_metadata.match_key`,
        names.map((name) => `LEFT JOIN ${name}s USING (${name}_id)`).join(' '),
      ),
      video: metadata('video_metadata', 'title, width, height, duration, rotation'),
      photo: metadata('photo_metadata', 'width, height, orientation, date_original'),
      names: names.map((name) => this.column(`SELECT ${name} FROM ${name}s ORDER BY 1`)),
      leftOut: this.rows('SELECT path, kind, reason, setting FROM left_out ORDER BY 1'),
      playlists: this.rows(
        `SELECT ${PATH}, name, accurate, stale, size, problem FROM playlists LEFT JOIN folders USING (folderid) ORDER BY 1`,
      ),
      entries: this.rows(
        `SELECT ${PATH}, line, unresolved_entry_text,
           (SELECT ${PATH} FROM ${FILES} WHERE files.fid = entry.fid) AS file
         FROM playlist_entries AS entry LEFT JOIN playlists USING (plid) LEFT JOIN folders USING (folderid)
         ORDER BY 1, oid`,
      ),
    };
  }
}
