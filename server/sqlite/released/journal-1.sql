PRAGMA application_id=1398361674;
PRAGMA user_version=1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE journal (id TEXT NOT NULL, head INTEGER NOT NULL, floor INTEGER NOT NULL, last_run INTEGER NOT NULL);
INSERT INTO journal VALUES('03de6d67a3cdc0f6',32,0,1);
CREATE TABLE events (seq INTEGER PRIMARY KEY, run INTEGER, event TEXT NOT NULL);
INSERT INTO events VALUES(1,NULL,'{"seq":1,"time":1797868622235.9,"store":null,"type":"SYNCSCOPE_SERVICE_STARTED","data":{"version":"0.1.0","readOnly":false,"demo":false}}');
INSERT INTO events VALUES(2,NULL,'{"seq":2,"time":1797868622256.6,"store":"usb0","type":"SYNCSCOPE_STORE_ATTACHED","data":{"name":"usb0","kind":"folder","mountpath":"/media/usb0","identity":"/media/usb0","database":"/var/lib/syncscope/stores/2d83e4d935a1985b.db"}}');
INSERT INTO events VALUES(3,1,'{"seq":3,"time":1797868622259.1,"store":"usb0","run":1,"type":"SYNCSCOPE_RUN_OPENED","data":{"operationId":1,"storeName":"usb0","source":"engine","imported":false,"timed":true,"scope":{"path":"/","passes":["files","metadata","playlists"],"recursive":true,"force":false,"reset":false},"faults":null}}');
INSERT INTO events VALUES(4,1,'{"seq":4,"time":1797868622482,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_STARTED","code":10,"data":{"operation_id":1,"error":"NONE"}}');
INSERT INTO events VALUES(5,1,'{"seq":5,"time":1797868622487.6,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":1,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/","parentid":0}}');
INSERT INTO events VALUES(6,1,'{"seq":6,"time":1797868622490.1,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNCFIRSTFID","code":6,"data":{"operation_id":1,"fid":2,"timestamp":1797868622484},"detail":{"path":"/clip.mp4"}}');
INSERT INTO events VALUES(7,1,'{"seq":7,"time":1797868622490.2,"store":"usb0","run":1,"type":"SYNCSCOPE_PROBLEMS","data":{"problems":[{"path":"/notes.txt","folderid":1,"pass":1,"outcome":"skipped","kind":"not-media","reason":"Its extension is not that of media or a playlist."}]}}');
INSERT INTO events VALUES(8,1,'{"seq":8,"time":1797868622491.8,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":1,"folderid":1,"num_files":2,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/","files":2,"folders":1,"playlists":0}}');
INSERT INTO events VALUES(9,1,'{"seq":9,"time":1797868622491.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":1,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/","parentid":1}}');
INSERT INTO events VALUES(10,1,'{"seq":10,"time":1797868622492.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":1,"folderid":2,"num_files":2,"num_folders":0,"num_playlists":1,"timestamp":0},"detail":{"path":"/Album/","files":2,"folders":0,"playlists":1}}');
INSERT INTO events VALUES(11,1,'{"seq":11,"time":1797868622492.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":1,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO events VALUES(12,1,'{"seq":12,"time":1797868622492.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":1,"folderid":1,"num_files":0,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO events VALUES(13,1,'{"seq":13,"time":1797868622492.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_UPDATE","code":3,"data":{"operation_id":1,"flags":1,"timestamp":1797868622484,"added_filecount":4,"added_foldercount":2,"playlist_count":1,"playlist_item_count":0,"pass_added_filecount":4,"pass_added_foldercount":2,"pass_playlist_count":1}}');
INSERT INTO events VALUES(14,1,'{"seq":14,"time":1797868622492.6,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_1PASSCOMPLETE","code":1,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":5,"skipped":1,"failed":0,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":0}}}');
INSERT INTO events VALUES(15,1,'{"seq":15,"time":1797868622494,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":2,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/","parentid":0}}');
INSERT INTO events VALUES(16,1,'{"seq":16,"time":1797868622506.4,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":2,"folderid":1,"num_files":2,"num_folders":0,"num_playlists":0,"timestamp":1797868622484},"detail":{"path":"/"}}');
INSERT INTO events VALUES(17,1,'{"seq":17,"time":1797868622506.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":2,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/","parentid":1}}');
INSERT INTO events VALUES(18,1,'{"seq":18,"time":1797868622510.1,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":2,"folderid":2,"num_files":1,"num_folders":0,"num_playlists":0,"timestamp":1797868622484},"detail":{"path":"/Album/"}}');
INSERT INTO events VALUES(19,1,'{"seq":19,"time":1797868622510.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":2,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO events VALUES(20,1,'{"seq":20,"time":1797868622510.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":2,"folderid":1,"num_files":0,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO events VALUES(21,1,'{"seq":21,"time":1797868622510.3,"store":"usb0","run":1,"type":"SYNCSCOPE_PROBLEMS","data":{"problems":[{"path":"/Album/empty.mp3","folderid":2,"pass":2,"outcome":"failed","kind":"damaged","reason":"The file is empty."}]}}');
INSERT INTO events VALUES(22,1,'{"seq":22,"time":1797868622510.3,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_UPDATE","code":3,"data":{"operation_id":1,"flags":2,"timestamp":1797868622484,"added_filecount":3,"added_foldercount":0,"playlist_count":0,"playlist_item_count":0,"pass_added_filecount":3,"pass_added_foldercount":0,"pass_playlist_count":0}}');
INSERT INTO events VALUES(23,1,'{"seq":23,"time":1797868622510.4,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_2PASSCOMPLETE","code":11,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":0}}}');
INSERT INTO events VALUES(24,1,'{"seq":24,"time":1797868622513,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":4,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/","parentid":0}}');
INSERT INTO events VALUES(25,1,'{"seq":25,"time":1797868622513.1,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":4,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO events VALUES(26,1,'{"seq":26,"time":1797868622513.1,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":4,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/","parentid":1}}');
INSERT INTO events VALUES(27,1,'{"seq":27,"time":1797868622516.3,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":4,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":1,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO events VALUES(28,1,'{"seq":28,"time":1797868622516.3,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":4,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO events VALUES(29,1,'{"seq":29,"time":1797868622516.3,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":4,"folderid":1,"num_files":0,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO events VALUES(30,1,'{"seq":30,"time":1797868622516.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_UPDATE","code":3,"data":{"operation_id":1,"flags":4,"timestamp":1797868622484,"added_filecount":0,"added_foldercount":0,"playlist_count":1,"playlist_item_count":2,"pass_added_filecount":0,"pass_added_foldercount":0,"pass_playlist_count":1}}');
INSERT INTO events VALUES(31,1,'{"seq":31,"time":1797868622516.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_3PASSCOMPLETE","code":12,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":1}}}');
INSERT INTO events VALUES(32,1,'{"seq":32,"time":1797868622536,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNCCOMPLETE","code":2,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":1}}}');
CREATE TABLE mediastores (
      id TEXT PRIMARY KEY,
      identity TEXT NOT NULL,
      name TEXT NOT NULL,
      mountpath TEXT,
      state TEXT NOT NULL,
      list_order INTEGER,
      summary TEXT NOT NULL
    );
INSERT INTO mediastores VALUES('usb0','/media/usb0','usb0','/media/usb0','idle',1,'{"id":"usb0","name":"usb0","kind":"folder","mountpath":"/media/usb0","identity":"/media/usb0","database":"/var/lib/syncscope/stores/2d83e4d935a1985b.db","state":"idle","present":true,"syncSkipped":false,"unitShutDown":false,"faults":{"latencyMs":0,"unreadable":[],"pulled":false},"log":null,"runs":[1]}');
CREATE TABLE operations (
      id INTEGER PRIMARY KEY,
      store TEXT NOT NULL,
      imported INTEGER NOT NULL,
      state TEXT NOT NULL,
      summary TEXT NOT NULL
    );
INSERT INTO operations VALUES(1,'usb0',0,'complete','{"id":1,"operation_id":1,"store":"usb0","storeName":"usb0","source":"engine","imported":false,"timed":true,"scope":{"path":"/","passes":["files","metadata","playlists"],"recursive":true,"force":false,"reset":false},"faults":null,"state":"complete","openedAt":1797868622259.1,"position":276.9,"movedAt":276.9,"waiting":null,"startedAt":222.9,"durationMs":54,"passes":[{"pass":1,"from":222.9,"to":233.5,"complete":true},{"pass":2,"from":233.5,"to":251.3,"complete":true},{"pass":4,"from":251.3,"to":257.4,"complete":true}],"suspensions":[],"firstPlayable":{"at":231,"fid":2,"existing":false,"path":"/clip.mp4"},"marks":[],"progress":null,"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":1},"errors":[],"abort":null,"reset":null,"closedReason":null,"brokenRules":[],"brokenRuleCount":0,"notes":[],"eventCount":30,"mmsyncEventCount":27,"firstSeq":3,"positionSeq":32,"lastSeq":32}');
CREATE TABLE problems (
      run INTEGER NOT NULL,
      path TEXT NOT NULL,
      folderid INTEGER NOT NULL,
      pass INTEGER NOT NULL,
      outcome TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL
    );
INSERT INTO problems VALUES(1,'/notes.txt',1,1,'skipped','not-media','Its extension is not that of media or a playlist.');
INSERT INTO problems VALUES(1,'/Album/empty.mp3',2,2,'failed','damaged','The file is empty.');
CREATE TABLE bookmarks (store TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE INDEX events_by_run ON events (run);
CREATE INDEX operations_by_store ON operations (store);
CREATE INDEX operations_by_origin ON operations (imported);
CREATE INDEX open_operations ON operations (store) WHERE state IN ('pending', 'running', 'suspended');
CREATE INDEX problems_by_run ON problems (run);
COMMIT;
