import type { Format } from '../../sqlite/open';

/** mm-sync's file types. */
export const FTYPE = { audio: 1, video: 2, photo: 4 } as const;

/**
 * One mediastore's database; docs/database.md describes each column.
 * AUTOINCREMENT is what keeps an id from being used twice. Every `match_key` is made by `matchKey`.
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
  ],
};
