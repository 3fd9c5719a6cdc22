import type { Format, Sqlite } from '../../sqlite/open';
import { matchKey } from '../../text/match-key';
import { searchKey, sortKey } from './keys';

/** mm-sync's file types. */
export const FTYPE = { audio: 1, video: 2, photo: 4 } as const;

/**
 * One mediastore's database; docs/database.md describes each column.
 * AUTOINCREMENT is what keeps an id from being used twice.
 */
export const STORE_FORMAT: Format = {
  name: 'mediastore database',
  applicationId: 0x53594e4d,
  migrations: [
    `
    CREATE TABLE mediastore_metadata (
      syncflags INTEGER NOT NULL DEFAULT 0,
      last_sync INTEGER NOT NULL DEFAULT 0,
      mssname TEXT NOT NULL,
      name TEXT,
      mountpath TEXT,
      uuid TEXT,
      device INTEGER,
      time_shift INTEGER,
      fallback_encoding TEXT,
      max_playlist_entries INTEGER
    );
    INSERT INTO mediastore_metadata (mssname) VALUES ('syncscope');

    -- match_key is that of basepath.
    CREATE TABLE folders (
      folderid INTEGER PRIMARY KEY AUTOINCREMENT,
      parentid INTEGER NOT NULL,
      foldername TEXT NOT NULL,
      basepath TEXT NOT NULL,
      synced INTEGER NOT NULL DEFAULT 0,
      filecount INTEGER NOT NULL DEFAULT 0,
      foldercount INTEGER NOT NULL DEFAULT 0,
      playlistcount INTEGER NOT NULL DEFAULT 0,
      last_sync INTEGER NOT NULL,
      rawname BLOB,
      match_key TEXT NOT NULL
    );
    CREATE INDEX folders_by_parent ON folders (parentid);
    CREATE INDEX folders_by_key ON folders (match_key);

    -- match_key is that of filename.
    CREATE TABLE files (
      fid INTEGER PRIMARY KEY AUTOINCREMENT,
      folderid INTEGER NOT NULL,
      filename TEXT NOT NULL,
      ftype INTEGER NOT NULL,
      accurate INTEGER NOT NULL DEFAULT 0,
      size INTEGER NOT NULL,
      date_added INTEGER NOT NULL,
      date_modified INTEGER NOT NULL,
      last_sync INTEGER NOT NULL,
      problem TEXT,
      rawname BLOB,
      match_key TEXT NOT NULL
    );
    CREATE INDEX files_by_folder ON files (folderid, match_key);
    CREATE INDEX files_to_read ON files (folderid) WHERE accurate = 0;

    CREATE TABLE artists (artist_id INTEGER PRIMARY KEY AUTOINCREMENT, artist TEXT UNIQUE);
    CREATE TABLE albums (album_id INTEGER PRIMARY KEY AUTOINCREMENT, album TEXT UNIQUE);
    CREATE TABLE genres (genre_id INTEGER PRIMARY KEY AUTOINCREMENT, genre TEXT UNIQUE);
    INSERT INTO artists VALUES (1, NULL);
    INSERT INTO albums VALUES (1, NULL);
    INSERT INTO genres VALUES (1, NULL);

    -- match_key is that of the title, artist, album artist, album and genre, one a line.
    CREATE TABLE audio_metadata (
      fid INTEGER PRIMARY KEY,
      title TEXT,
      artist_id INTEGER NOT NULL,
      album_id INTEGER NOT NULL,
      genre_id INTEGER NOT NULL,
      year INTEGER,
      disc INTEGER,
      track INTEGER,
      duration INTEGER,
      bitrate INTEGER,
      samplerate INTEGER,
      album_artist TEXT,
      match_key TEXT NOT NULL
    );
    -- match_key is that of the title.
    CREATE TABLE video_metadata (
      fid INTEGER PRIMARY KEY,
      title TEXT,
      width INTEGER,
      height INTEGER,
      duration INTEGER,
      match_key TEXT NOT NULL
    );
    CREATE TABLE photo_metadata (
      fid INTEGER PRIMARY KEY,
      width INTEGER,
      height INTEGER,
      orientation INTEGER,
      date_original TEXT
    );

    -- match_key is that of filename.
    CREATE TABLE playlists (
      plid INTEGER PRIMARY KEY AUTOINCREMENT,
      folderid INTEGER NOT NULL,
      filename TEXT NOT NULL,
      name TEXT NOT NULL,
      accurate INTEGER NOT NULL DEFAULT 0,
      size INTEGER NOT NULL,
      date_modified INTEGER NOT NULL,
      last_sync INTEGER NOT NULL,
      entrycount INTEGER NOT NULL DEFAULT 0,
      stale INTEGER NOT NULL DEFAULT 0,
      problem TEXT,
      rawname BLOB,
      match_key TEXT NOT NULL
    );
    CREATE INDEX playlists_by_folder ON playlists (folderid);

    CREATE TABLE playlist_entries (
      oid INTEGER PRIMARY KEY AUTOINCREMENT,
      plid INTEGER NOT NULL,
      fid INTEGER NOT NULL,
      unresolved_entry_text TEXT,
      line INTEGER NOT NULL,
      entry_text TEXT NOT NULL
    );
    CREATE INDEX entries_by_playlist ON playlist_entries (plid);
    CREATE INDEX entries_by_file ON playlist_entries (fid);

    CREATE TRIGGER file_deleted AFTER DELETE ON files BEGIN
      DELETE FROM audio_metadata WHERE fid = old.fid;
      DELETE FROM video_metadata WHERE fid = old.fid;
      DELETE FROM photo_metadata WHERE fid = old.fid;
      UPDATE playlist_entries SET fid = 0, unresolved_entry_text = entry_text WHERE fid = old.fid;
    END;
    CREATE TRIGGER playlist_deleted AFTER DELETE ON playlists BEGIN
      DELETE FROM playlist_entries WHERE plid = old.plid;
    END;
    `,
    toVersion2,
  ],
};

/** Every `match_key` becomes a `searchKey`. Rows stay as they were read, and `stale` has the next sync read them again. */
function toVersion2(db: Sqlite): void {
  db.function('match_key', (text) => matchKey(String(text)));
  db.function('search_key', (text) => searchKey(String(text)));
  db.function('sort_key', (text) => sortKey(searchKey(String(text))));
  // Two albums may now have one name, and SQLite drops a UNIQUE only with its table.
  for (const name of ['artist', 'album', 'genre']) {
    db.exec(`
      ALTER TABLE ${name}s RENAME TO old_names;
      CREATE TABLE ${name}s (${name}_id INTEGER PRIMARY KEY AUTOINCREMENT, ${name} TEXT, identity TEXT);
      INSERT INTO ${name}s SELECT *, iif(${name} IS NULL, NULL, match_key(${name})) FROM old_names;
      UPDATE sqlite_sequence SET seq = (SELECT max(seq) FROM sqlite_sequence WHERE name IN ('old_names', '${name}s'))
        WHERE name = '${name}s';
      DROP TABLE old_names;
      CREATE INDEX ${name}s_by_identity ON ${name}s (identity);`);
  }
  db.exec(`
    ALTER TABLE mediastore_metadata ADD COLUMN root_id TEXT;
    ALTER TABLE mediastore_metadata ADD COLUMN playlist_rules TEXT;
    ALTER TABLE mediastore_metadata ADD COLUMN untidy INTEGER NOT NULL DEFAULT 0;

    ALTER TABLE folders ADD COLUMN sort_key TEXT NOT NULL DEFAULT '';
    ALTER TABLE folders ADD COLUMN listed INTEGER NOT NULL DEFAULT 0;
    UPDATE folders SET match_key = search_key(basepath), sort_key = sort_key(foldername);

    DROP INDEX files_to_read;
    ALTER TABLE files ADD COLUMN sort_key TEXT NOT NULL DEFAULT '';
    ALTER TABLE files ADD COLUMN stale INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE files ADD COLUMN read_error TEXT;
    UPDATE files SET stale = 1, match_key = search_key(filename), sort_key = sort_key(filename);
    CREATE INDEX files_to_read ON files (folderid) WHERE accurate = 0 OR stale;

    ALTER TABLE audio_metadata ADD COLUMN composer TEXT;
    ALTER TABLE video_metadata ADD COLUMN rotation INTEGER;
    UPDATE audio_metadata SET match_key = search_key(match_key);
    UPDATE video_metadata SET match_key = search_key(match_key);

    ALTER TABLE playlists ADD COLUMN read_error TEXT;
    ALTER TABLE playlists ADD COLUMN setting TEXT;
    UPDATE playlists SET stale = 1, match_key = search_key(filename),
      setting = iif(problem IS NOT NULL AND entrycount > 0, 'limits.maxPlaylistEntries', NULL);

    -- How a track spells its artist, album or genre, where the row of that name spells it otherwise.
    CREATE TABLE spellings (fid INTEGER, field TEXT, text TEXT NOT NULL, PRIMARY KEY (fid, field)) WITHOUT ROWID;
    CREATE TRIGGER track_deleted AFTER DELETE ON audio_metadata BEGIN
      DELETE FROM spellings WHERE fid = old.fid;
    END;

    -- What a folder's last listing did not index. match_key is that of path.
    CREATE TABLE left_out (
      folderid INTEGER NOT NULL,
      path TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL,
      setting TEXT,
      match_key TEXT NOT NULL
    );
    CREATE INDEX left_out_by_folder ON left_out (folderid);
    CREATE INDEX left_out_by_key ON left_out (match_key);
    CREATE TRIGGER folder_deleted AFTER DELETE ON folders BEGIN
      DELETE FROM left_out WHERE folderid = old.folderid;
    END;
  `);
}
