PRAGMA application_id=1398361677;
PRAGMA user_version=2;
BEGIN TRANSACTION;
CREATE TABLE albums (album_id INTEGER PRIMARY KEY AUTOINCREMENT, album TEXT, identity TEXT);
INSERT INTO "albums" VALUES(1,NULL,NULL);
INSERT INTO "albums" VALUES(2,'Tides','tides
night drift');
CREATE TABLE artists (artist_id INTEGER PRIMARY KEY AUTOINCREMENT, artist TEXT, identity TEXT);
INSERT INTO "artists" VALUES(1,NULL,NULL);
INSERT INTO "artists" VALUES(2,'Night Drift','night drift');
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
    , composer TEXT);
INSERT INTO "audio_metadata" VALUES(4,'Harbour',2,2,2,2019,NULL,NULL,1008,8000,24000,NULL,'harbour
night drift

tides
ambient
ash
','Ash');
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
    , sort_key TEXT NOT NULL DEFAULT '', stale INTEGER NOT NULL DEFAULT 0, read_error TEXT);
INSERT INTO "files" VALUES(1,1,'a.jpg',4,1,155,1798125147606,1798125147260,1798125147606,NULL,NULL,'a.jpg','a.jpg',0,NULL);
INSERT INTO "files" VALUES(2,1,'clip.mp4',2,1,849,1798125147606,1798125147263,1798125147606,NULL,NULL,'clip.mp4','clip.mp014',0,NULL);
INSERT INTO "files" VALUES(3,2,'empty.mp3',1,0,0,1798125147606,1798125147263,1798125147606,'The file is empty.',NULL,'empty.mp3','empty.mp013',0,NULL);
INSERT INTO "files" VALUES(4,2,'one.mp3',1,1,1170,1798125147606,1798125147264,1798125147606,NULL,NULL,'one.mp3','one.mp013',0,NULL);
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
    , sort_key TEXT NOT NULL DEFAULT '', listed INTEGER NOT NULL DEFAULT 0);
INSERT INTO "folders" VALUES(1,0,'','/',7,2,1,0,1798125147606,NULL,'/','',1);
INSERT INTO "folders" VALUES(2,1,'Album','/Album/',7,2,0,1,1798125147606,NULL,'/album/','album',1);
CREATE TABLE genres (genre_id INTEGER PRIMARY KEY AUTOINCREMENT, genre TEXT, identity TEXT);
INSERT INTO "genres" VALUES(1,NULL,NULL);
INSERT INTO "genres" VALUES(2,'Ambient','ambient');
CREATE TABLE left_out (
      folderid INTEGER NOT NULL,
      path TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL,
      setting TEXT,
      match_key TEXT NOT NULL
    );
INSERT INTO "left_out" VALUES(1,'/notes.txt','not-media','Its extension is not that of media or a playlist.','extensions','/notes.txt');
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
    , root_id TEXT, playlist_rules TEXT, untidy INTEGER NOT NULL DEFAULT 0);
INSERT INTO "mediastore_metadata" VALUES(7,1798125147672,'syncscope','usb0','/media/usb0',NULL,65024,NULL,'windows-1252',200000,'2351821:1798125147108.2256',NULL,0);
CREATE TABLE photo_metadata (
      fid INTEGER PRIMARY KEY,
      width INTEGER,
      height INTEGER,
      orientation INTEGER,
      date_original TEXT
    );
INSERT INTO "photo_metadata" VALUES(1,16,8,NULL,NULL);
CREATE TABLE playlist_entries (
      oid INTEGER PRIMARY KEY AUTOINCREMENT,
      plid INTEGER NOT NULL,
      fid INTEGER NOT NULL,
      unresolved_entry_text TEXT,
      line INTEGER NOT NULL,
      entry_text TEXT NOT NULL
    );
INSERT INTO "playlist_entries" VALUES(1,1,4,NULL,1,'one.mp3');
INSERT INTO "playlist_entries" VALUES(2,1,0,'gone.mp3',2,'gone.mp3');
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
    , read_error TEXT, setting TEXT);
INSERT INTO "playlists" VALUES(1,2,'list.m3u','list',1,17,1798125147264,1798125147606,2,0,NULL,NULL,'list.m3u',NULL,NULL);
CREATE TABLE spellings (fid INTEGER, field TEXT, text TEXT NOT NULL, PRIMARY KEY (fid, field)) WITHOUT ROWID;
CREATE TABLE video_metadata (
      fid INTEGER PRIMARY KEY,
      title TEXT,
      width INTEGER,
      height INTEGER,
      duration INTEGER,
      match_key TEXT NOT NULL
    , rotation INTEGER);
INSERT INTO "video_metadata" VALUES(2,NULL,64,48,1000,'
',0);
CREATE INDEX folders_by_parent ON folders (parentid);
CREATE INDEX folders_by_key ON folders (match_key);
CREATE INDEX files_by_folder ON files (folderid, match_key);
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
CREATE INDEX artists_by_identity ON artists (identity);
CREATE INDEX albums_by_identity ON albums (identity);
CREATE INDEX genres_by_identity ON genres (identity);
CREATE INDEX files_to_read ON files (folderid) WHERE accurate = 0 OR stale;
CREATE TRIGGER track_deleted AFTER DELETE ON audio_metadata BEGIN
      DELETE FROM spellings WHERE fid = old.fid;
    END;
CREATE INDEX left_out_by_folder ON left_out (folderid);
CREATE INDEX left_out_by_key ON left_out (match_key);
CREATE TRIGGER folder_deleted AFTER DELETE ON folders BEGIN
      DELETE FROM left_out WHERE folderid = old.folderid;
    END;
CREATE INDEX files_by_name ON files (sort_key, ftype);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('artists',2);
INSERT INTO "sqlite_sequence" VALUES('albums',2);
INSERT INTO "sqlite_sequence" VALUES('genres',2);
INSERT INTO "sqlite_sequence" VALUES('folders',2);
INSERT INTO "sqlite_sequence" VALUES('files',4);
INSERT INTO "sqlite_sequence" VALUES('playlists',1);
INSERT INTO "sqlite_sequence" VALUES('playlist_entries',2);
COMMIT;
