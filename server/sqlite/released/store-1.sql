PRAGMA application_id=1398361677;
PRAGMA user_version=1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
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
INSERT INTO mediastore_metadata VALUES(7,1797868622516,'syncscope','usb0','/media/usb0',NULL,40,NULL,'windows-1252',200000);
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
INSERT INTO folders VALUES(1,0,'','/',7,2,1,0,1797868622484,NULL,'/');
INSERT INTO folders VALUES(2,1,'Album','/Album/',7,2,0,1,1797868622484,NULL,'/album/');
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
INSERT INTO files VALUES(1,1,'a.jpg',4,1,155,1797868622484,1797868621749,1797868622484,NULL,NULL,'a.jpg');
INSERT INTO files VALUES(2,1,'clip.mp4',2,1,849,1797868622484,1797868621749,1797868622484,NULL,NULL,'clip.mp4');
INSERT INTO files VALUES(3,2,'empty.mp3',1,0,0,1797868622484,1797868621743,1797868622484,'The file is empty.',NULL,'empty.mp3');
INSERT INTO files VALUES(4,2,'one.mp3',1,1,1151,1797868622484,1797868621743,1797868622484,NULL,NULL,'one.mp3');
CREATE TABLE artists (artist_id INTEGER PRIMARY KEY AUTOINCREMENT, artist TEXT UNIQUE);
INSERT INTO artists VALUES(1,NULL);
INSERT INTO artists VALUES(2,'Night Drift');
CREATE TABLE albums (album_id INTEGER PRIMARY KEY AUTOINCREMENT, album TEXT UNIQUE);
INSERT INTO albums VALUES(1,NULL);
INSERT INTO albums VALUES(2,'Tides');
CREATE TABLE genres (genre_id INTEGER PRIMARY KEY AUTOINCREMENT, genre TEXT UNIQUE);
INSERT INTO genres VALUES(1,NULL);
INSERT INTO genres VALUES(2,'Ambient');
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
INSERT INTO audio_metadata VALUES(4,'Harbour',2,2,2,2019,NULL,NULL,1008,8000,24000,NULL,replace('harbour\nnight drift\n\ntides\nambient','\n',char(10)));
CREATE TABLE video_metadata (
      fid INTEGER PRIMARY KEY,
      title TEXT,
      width INTEGER,
      height INTEGER,
      duration INTEGER,
      match_key TEXT NOT NULL
    );
INSERT INTO video_metadata VALUES(2,NULL,64,48,1000,'');
CREATE TABLE photo_metadata (
      fid INTEGER PRIMARY KEY,
      width INTEGER,
      height INTEGER,
      orientation INTEGER,
      date_original TEXT
    );
INSERT INTO photo_metadata VALUES(1,16,8,NULL,NULL);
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
INSERT INTO playlists VALUES(1,2,'list.m3u','list',1,17,1797868621749,1797868622484,2,0,NULL,NULL,'list.m3u');
CREATE TABLE playlist_entries (
      oid INTEGER PRIMARY KEY AUTOINCREMENT,
      plid INTEGER NOT NULL,
      fid INTEGER NOT NULL,
      unresolved_entry_text TEXT,
      line INTEGER NOT NULL,
      entry_text TEXT NOT NULL
    );
INSERT INTO playlist_entries VALUES(1,1,4,NULL,1,'one.mp3');
INSERT INTO playlist_entries VALUES(2,1,0,'gone.mp3',2,'gone.mp3');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('artists',2);
INSERT INTO sqlite_sequence VALUES('albums',2);
INSERT INTO sqlite_sequence VALUES('genres',2);
INSERT INTO sqlite_sequence VALUES('folders',2);
INSERT INTO sqlite_sequence VALUES('files',4);
INSERT INTO sqlite_sequence VALUES('playlists',1);
INSERT INTO sqlite_sequence VALUES('playlist_entries',2);
CREATE INDEX folders_by_parent ON folders (parentid);
CREATE INDEX folders_by_key ON folders (match_key);
CREATE INDEX files_by_folder ON files (folderid, match_key);
CREATE INDEX files_to_read ON files (folderid) WHERE accurate = 0;
CREATE INDEX playlists_by_folder ON playlists (folderid);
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
COMMIT;
