PRAGMA application_id=1398361674;
PRAGMA user_version=2;
BEGIN TRANSACTION;
CREATE TABLE baselines (series TEXT PRIMARY KEY, run INTEGER NOT NULL);
CREATE TABLE bookmarks (store TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE changes (
      run INTEGER NOT NULL,
      seq INTEGER NOT NULL,
      change TEXT NOT NULL,
      PRIMARY KEY (run, seq)
    ) WITHOUT ROWID;
INSERT INTO "changes" VALUES(1,7,'added');
INSERT INTO "changes" VALUES(1,14,'added');
CREATE TABLE events (seq INTEGER PRIMARY KEY, run INTEGER, event TEXT NOT NULL);
INSERT INTO "events" VALUES(1,NULL,'{"seq":1,"time":1798125147561.5,"store":null,"type":"SYNCSCOPE_SERVICE_STARTED","data":{"version":"0.1.0","readOnly":false,"demo":false}}');
INSERT INTO "events" VALUES(2,NULL,'{"seq":2,"time":1798125147571.5,"store":"usb0","type":"SYNCSCOPE_STORE_ATTACHED","data":{"name":"usb0","kind":"folder","mountpath":"/media/usb0","identity":"/media/usb0","database":"/var/lib/syncscope/stores/2d83e4d935a1985b.db"}}');
INSERT INTO "events" VALUES(3,1,'{"seq":3,"time":1798125147573.5,"store":"usb0","run":1,"type":"SYNCSCOPE_RUN_OPENED","data":{"operationId":1,"storeName":"usb0","source":"engine","imported":false,"timed":true,"scope":{"path":"/","passes":["files","metadata","playlists"],"recursive":true,"force":false,"reset":false},"faults":null,"labels":{"build":"1"}}}');
INSERT INTO "events" VALUES(4,1,'{"seq":4,"time":1798125147599.4,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_STARTED","code":10,"data":{"operation_id":1,"error":"NONE"}}');
INSERT INTO "events" VALUES(5,1,'{"seq":5,"time":1798125147612.3,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":1,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/","parentid":0}}');
INSERT INTO "events" VALUES(6,1,'{"seq":6,"time":1798125147625,"store":"usb0","run":1,"type":"SYNCSCOPE_PROGRESS","data":{"pass":1,"done":2,"total":null,"path":"/clip.mp4","counts":{"found":2,"indexed":2,"skipped":0,"failed":0,"folders":1,"files":2,"playlists":0,"added":2,"changed":0,"removed":0,"unresolved":0},"spent":{"mediumMs":2,"parsingMs":5.8,"databaseMs":12.1}}}');
INSERT INTO "events" VALUES(7,1,'{"seq":7,"time":1798125147625.1,"store":"usb0","run":1,"type":"SYNCSCOPE_CHANGES","data":{"change":"added","paths":["/a.jpg","/clip.mp4"]}}');
INSERT INTO "events" VALUES(8,1,'{"seq":8,"time":1798125147630.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNCFIRSTFID","code":6,"data":{"operation_id":1,"fid":2,"timestamp":1798125147606},"detail":{"path":"/clip.mp4"}}');
INSERT INTO "events" VALUES(9,1,'{"seq":9,"time":1798125147632.8,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":1,"folderid":1,"num_files":2,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/","files":2,"folders":1,"playlists":0}}');
INSERT INTO "events" VALUES(10,1,'{"seq":10,"time":1798125147632.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":1,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/","parentid":1}}');
INSERT INTO "events" VALUES(11,1,'{"seq":11,"time":1798125147638,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":1,"folderid":2,"num_files":2,"num_folders":0,"num_playlists":1,"timestamp":0},"detail":{"path":"/Album/","files":2,"folders":0,"playlists":1}}');
INSERT INTO "events" VALUES(12,1,'{"seq":12,"time":1798125147638,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":1,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO "events" VALUES(13,1,'{"seq":13,"time":1798125147638.1,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":1,"folderid":1,"num_files":0,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO "events" VALUES(14,1,'{"seq":14,"time":1798125147638.6,"store":"usb0","run":1,"type":"SYNCSCOPE_CHANGES","data":{"change":"added","paths":["/Album/empty.mp3","/Album/one.mp3","/Album/list.m3u"]}}');
INSERT INTO "events" VALUES(15,1,'{"seq":15,"time":1798125147638.6,"store":"usb0","run":1,"type":"SYNCSCOPE_PROBLEMS","data":{"problems":[{"path":"/notes.txt","folderid":1,"pass":1,"outcome":"skipped","kind":"not-media","reason":"Its extension is not that of media or a playlist.","setting":"extensions"}]}}');
INSERT INTO "events" VALUES(16,1,'{"seq":16,"time":1798125147638.7,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_UPDATE","code":3,"data":{"operation_id":1,"flags":1,"timestamp":1798125147606,"added_filecount":4,"added_foldercount":2,"playlist_count":1,"playlist_item_count":0,"pass_added_filecount":4,"pass_added_foldercount":2,"pass_playlist_count":1}}');
INSERT INTO "events" VALUES(17,1,'{"seq":17,"time":1798125147638.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_1PASSCOMPLETE","code":1,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":5,"skipped":1,"failed":0,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":0},"fileSet":"5-36a8d98e"}}');
INSERT INTO "events" VALUES(18,1,'{"seq":18,"time":1798125147643.7,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":2,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/","parentid":0}}');
INSERT INTO "events" VALUES(19,1,'{"seq":19,"time":1798125147653.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":2,"folderid":1,"num_files":2,"num_folders":0,"num_playlists":0,"timestamp":1798125147606},"detail":{"path":"/"}}');
INSERT INTO "events" VALUES(20,1,'{"seq":20,"time":1798125147653.2,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":2,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/","parentid":1}}');
INSERT INTO "events" VALUES(21,1,'{"seq":21,"time":1798125147658.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":2,"folderid":2,"num_files":1,"num_folders":0,"num_playlists":0,"timestamp":1798125147606},"detail":{"path":"/Album/"}}');
INSERT INTO "events" VALUES(22,1,'{"seq":22,"time":1798125147658.6,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":2,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO "events" VALUES(23,1,'{"seq":23,"time":1798125147658.6,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":2,"folderid":1,"num_files":0,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO "events" VALUES(24,1,'{"seq":24,"time":1798125147660.4,"store":"usb0","run":1,"type":"SYNCSCOPE_PROBLEMS","data":{"problems":[{"path":"/Album/empty.mp3","folderid":2,"pass":2,"outcome":"failed","kind":"damaged","reason":"The file is empty."}]}}');
INSERT INTO "events" VALUES(25,1,'{"seq":25,"time":1798125147660.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_UPDATE","code":3,"data":{"operation_id":1,"flags":2,"timestamp":1798125147606,"added_filecount":3,"added_foldercount":0,"playlist_count":0,"playlist_item_count":0,"pass_added_filecount":3,"pass_added_foldercount":0,"pass_playlist_count":0}}');
INSERT INTO "events" VALUES(26,1,'{"seq":26,"time":1798125147660.5,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_2PASSCOMPLETE","code":11,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":0}}}');
INSERT INTO "events" VALUES(27,1,'{"seq":27,"time":1798125147663.4,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":4,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/","parentid":0}}');
INSERT INTO "events" VALUES(28,1,'{"seq":28,"time":1798125147663.6,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":4,"folderid":1,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO "events" VALUES(29,1,'{"seq":29,"time":1798125147663.6,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED","code":14,"data":{"operation_id":1,"pass":4,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/","parentid":1}}');
INSERT INTO "events" VALUES(30,1,'{"seq":30,"time":1798125147672,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE","code":15,"data":{"operation_id":1,"pass":4,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":1,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO "events" VALUES(31,1,'{"seq":31,"time":1798125147672,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":4,"folderid":2,"num_files":0,"num_folders":0,"num_playlists":0,"timestamp":0},"detail":{"path":"/Album/"}}');
INSERT INTO "events" VALUES(32,1,'{"seq":32,"time":1798125147672,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE","code":18,"data":{"operation_id":1,"pass":4,"folderid":1,"num_files":0,"num_folders":1,"num_playlists":0,"timestamp":0},"detail":{"path":"/"}}');
INSERT INTO "events" VALUES(33,1,'{"seq":33,"time":1798125147672.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_UPDATE","code":3,"data":{"operation_id":1,"flags":4,"timestamp":1798125147606,"added_filecount":0,"added_foldercount":0,"playlist_count":1,"playlist_item_count":2,"pass_added_filecount":0,"pass_added_foldercount":0,"pass_playlist_count":1}}');
INSERT INTO "events" VALUES(34,1,'{"seq":34,"time":1798125147672.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_3PASSCOMPLETE","code":12,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":1},"unresolvedIn":"/Album/list.m3u"}}');
INSERT INTO "events" VALUES(35,1,'{"seq":35,"time":1798125147687.9,"store":"usb0","run":1,"type":"MMSYNC_EVENT_MS_SYNCCOMPLETE","code":2,"data":{"operation_id":1,"error":"NONE"},"detail":{"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":1},"spent":{"mediumMs":7.4,"parsingMs":19.1,"databaseMs":45.1},"slowest":[{"path":"/Album/one.mp3","ms":7.3},{"path":"/clip.mp4","ms":6.7},{"path":"/","ms":3.9},{"path":"/Album/list.m3u","ms":2.3},{"path":"/Album/empty.mp3","ms":1.9},{"path":"/a.jpg","ms":1.5},{"path":"/Album/","ms":0.9}]}}');
CREATE TABLE journal (id TEXT NOT NULL, head INTEGER NOT NULL, floor INTEGER NOT NULL, last_run INTEGER NOT NULL, folded_by TEXT);
INSERT INTO "journal" VALUES('9a46d634e515f6ec',35,0,1,'5def754f215db147249a6a6a6a93e2040438a437');
CREATE TABLE labels (run INTEGER NOT NULL, label TEXT NOT NULL, PRIMARY KEY (run, label)) WITHOUT ROWID;
INSERT INTO "labels" VALUES(1,'build=1');
CREATE TABLE mediastores (
      id TEXT PRIMARY KEY,
      identity TEXT NOT NULL,
      name TEXT NOT NULL,
      mountpath TEXT,
      state TEXT NOT NULL,
      list_order INTEGER,
      summary TEXT NOT NULL
    );
INSERT INTO "mediastores" VALUES('usb0','/media/usb0','usb0','/media/usb0','idle',1,'{"id":"usb0","name":"usb0","kind":"folder","mountpath":"/media/usb0","identity":"/media/usb0","database":"/var/lib/syncscope/stores/2d83e4d935a1985b.db","state":"idle","present":true,"syncSkipped":false,"unitShutDown":false,"faults":{"latencyMs":0,"unreadable":[],"pulled":false},"log":null,"runs":[1]}');
CREATE TABLE operations (
      id INTEGER PRIMARY KEY,
      store TEXT NOT NULL,
      imported INTEGER NOT NULL,
      state TEXT NOT NULL,
      summary TEXT NOT NULL
    , verdict TEXT);
INSERT INTO "operations" VALUES(1,'usb0',0,'complete','{"id":1,"operation_id":1,"store":"usb0","storeName":"usb0","source":"engine","imported":false,"timed":true,"scope":{"path":"/","passes":["files","metadata","playlists"],"recursive":true,"force":false,"reset":false},"faults":null,"labels":{"build":"1"},"budgets":{},"profile":null,"resolutionMs":0,"state":"complete","verdict":"warnings","findings":[{"kind":"files-failed","message":"1 file could not be read, at /Album/empty.mp3. The file is empty. The list of problems has the reason for each. Copy them again from their source.","title":"1 file could not be read","advice":"The list of problems has the reason for each. Copy them again from their source.","count":1,"path":"/Album/empty.mp3","folderid":2,"detail":"The file is empty."},{"kind":"playlist-unresolved","message":"1 playlist line matched no file, at /Album/list.m3u. Correct those lines, or copy the files that they name.","title":"1 playlist line matched no file","advice":"Correct those lines, or copy the files that they name.","count":1,"path":"/Album/list.m3u"}],"requestedAt":1798125147573.5,"openedAt":1798125147599.4,"position":88.5,"movedAt":88.5,"waiting":null,"startedAt":0,"durationMs":88.5,"passes":[{"pass":1,"from":0,"to":39.5,"complete":true},{"pass":2,"from":39.5,"to":61.1,"complete":true},{"pass":4,"from":61.1,"to":73.5,"complete":true}],"suspensions":[],"firstPlayable":{"at":31.5,"fid":2,"existing":false,"path":"/clip.mp4"},"marks":[],"progress":null,"counts":{"found":6,"indexed":4,"skipped":1,"failed":1,"folders":2,"files":4,"playlists":1,"added":5,"changed":0,"removed":0,"unresolved":1},"listed":{"skipped":1,"failed":1},"problemGroups":[{"kind":"files-failed","setting":null,"count":1,"path":"/Album/empty.mp3","folderid":2,"reason":"The file is empty."}],"errors":[],"passError":null,"unresolvedIn":"/Album/list.m3u","silences":[],"silenceCount":0,"longestSilence":{"ms":15,"path":null},"timeSpent":{"waitingMs":0,"mediumMs":7.4,"parsingMs":19.1,"databaseMs":45.1},"timeSpentSummary":"Mostly writing the database: 45 of 89 ms","slowest":[{"path":"/Album/one.mp3","ms":7.3},{"path":"/clip.mp4","ms":6.7},{"path":"/","ms":3.9},{"path":"/Album/list.m3u","ms":2.3},{"path":"/Album/empty.mp3","ms":1.9},{"path":"/a.jpg","ms":1.5},{"path":"/Album/","ms":0.9}],"fileSet":"5-36a8d98e","tagsRead":3,"unreadLines":null,"abort":null,"reset":null,"closedReason":null,"brokenRules":[],"brokenRuleCount":0,"notes":[],"eventCount":33,"mmsyncEventCount":27,"firstSeq":3,"positionSeq":35,"lastSeq":35}','warnings');
CREATE TABLE problem_groups (
      run INTEGER NOT NULL,
      outcome TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL,
      setting TEXT,
      count INTEGER NOT NULL,
      UNIQUE (run, outcome, kind, reason)
    );
INSERT INTO "problem_groups" VALUES(1,'skipped','not-media','Its extension is not that of media or a playlist.','extensions',1);
INSERT INTO "problem_groups" VALUES(1,'failed','damaged','The file is empty.',NULL,1);
CREATE TABLE problems (
      run INTEGER NOT NULL,
      path TEXT NOT NULL,
      folderid INTEGER NOT NULL,
      pass INTEGER,
      outcome TEXT NOT NULL,
      kind TEXT NOT NULL,
      reason TEXT NOT NULL,
      setting TEXT
    );
INSERT INTO "problems" VALUES(1,'/notes.txt',1,1,'skipped','not-media','Its extension is not that of media or a playlist.','extensions');
INSERT INTO "problems" VALUES(1,'/Album/empty.mp3',2,2,'failed','damaged','The file is empty.',NULL);
CREATE TABLE results (
      run INTEGER PRIMARY KEY,
      seq INTEGER NOT NULL,
      series TEXT NOT NULL,
      result TEXT NOT NULL
    );
INSERT INTO "results" VALUES(1,35,'["usb0","a sync by Syncscope''s engine","a first sync","all passes","4 files and 1 playlist","5-36a8d98e",null,"no profile",""]','{"id":1,"operation_id":1,"seq":35,"store":"usb0","storeName":"usb0","source":"engine","openedAt":1798125147599.4,"state":"complete","verdict":"warnings","finding":"1 file could not be read","labels":{"build":"1"},"latencyMs":0,"resolutionMs":0,"work":{"key":"[\"usb0\",\"a sync by Syncscope''s engine\",\"a first sync\",\"all passes\",\"4 files and 1 playlist\",\"5-36a8d98e\",null,\"no profile\",\"\"]","title":"usb0 · a first sync · 4 files and 1 playlist · file set 5-36a8"},"figures":{"firstPlayableMs":57.4,"filesPassMs":39.5,"metadataPassMs":21.6,"playlistsPassMs":12.4,"totalMs":114.4},"budgets":{}}');
CREATE TABLE unswept (run INTEGER PRIMARY KEY);
CREATE INDEX events_by_run ON events (run);
CREATE INDEX operations_by_store ON operations (store);
CREATE INDEX operations_by_origin ON operations (imported);
CREATE INDEX open_operations ON operations (store) WHERE state IN ('pending', 'running', 'suspended');
CREATE INDEX operations_by_verdict ON operations (verdict);
CREATE INDEX problems_by_run ON problems (run);
CREATE INDEX results_by_seq ON results (seq);
CREATE INDEX results_by_series ON results (series);
COMMIT;
