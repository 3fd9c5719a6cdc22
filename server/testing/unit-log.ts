// Head-unit logs and databases for tests, written from the known line formats.
import { join } from 'node:path';
import { Database } from '@/server/sqlite/driver';
import { tempDir } from './temp-store';

/** One event's line, for those that carry nothing but the operation. */
export function unitLine(name: string, operation: number): string {
  return `MMSYNC_EVENT_${name}(operation ID ${operation})`;
}

/** The five lines of a whole sync on mm-sync's default settings. */
export function plainSync(operation: number): string[] {
  const names = ['MS_SYNC_STARTED', 'MS_1PASSCOMPLETE', 'MS_2PASSCOMPLETE', 'MS_3PASSCOMPLETE', 'MS_SYNCCOMPLETE'];
  return names.map((name) => unitLine(name, operation));
}

export function logText(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** Operation 7 walks three folders and completes in 4.2 s. Operation 8 overlaps it, and aborts with READ. */
export const TWO_STICKS_LOG = logText([
  '# mmsyncclient -e /dev/mmsync',
  '[2026-03-09 14:00:00.000] MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 7)',
  '[2026-03-09 14:00:00.010] MS_SYNC_FOLDER_STARTED(Operation ID 7; folder 1, pass 1)',
  '[2026-03-09 14:00:00.090] MS_SYNC_FOLDER_COMPLETE(Operation ID 7; folder 1, pass 1, files 0, folders 1, playlists 0)',
  '[2026-03-09 14:00:00.100] MS_SYNC_FOLDER_STARTED(Operation ID 7; folder 2, pass 1)',
  '[2026-03-09 14:00:00.250] MMSYNC_EVENT_MS_SYNCFIRSTFID(31, operation ID 7)',
  '[2026-03-09 14:00:00.400] MS_SYNC_FOLDER_COMPLETE(Operation ID 7; folder 2, pass 1, files 9, folders 1, playlists 0)',
  '[2026-03-09 14:00:00.410] MS_SYNC_FOLDER_STARTED(Operation ID 7; folder 3, pass 1)',
  '[2026-03-09 14:00:00.500] devb-umass: café attached',
  '[2026-03-09 14:00:00.600] MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 8)',
  '[2026-03-09 14:00:00.800] MS_SYNC_FOLDER_COMPLETE(Operation ID 7; folder 3, pass 1, files 3, folders 0, playlists 1)',
  '[2026-03-09 14:00:00.810] MS_SYNC_FOLDER_CONTENTS_COMPLETE(Operation ID 7; folder 3, pass 1, folders 0)',
  '[2026-03-09 14:00:00.820] MS_SYNC_FOLDER_CONTENTS_COMPLETE(Operation ID 7; folder 2, pass 1, folders 1)',
  '[2026-03-09 14:00:00.830] MS_SYNC_FOLDER_CONTENTS_COMPLETE(Operation ID 7; folder 1, pass 1, folders 1)',
  '[2026-03-09 14:00:00.900] MMSYNC_EVENT_MS_UPDATE(Flags 1; Op ID: 7; files 12/12; folders 3/3; playlists 1/1, playlist_items 0, time 1773064800900999999.)',
  '[2026-03-09 14:00:01.000] MMSYNC_EVENT_MS_1PASSCOMPLETE(operation ID 7)',
  '[2026-03-09 14:00:02.000] MMSYNC_EVENT_SYNC_ERROR(read; opid: 8; param: 5)',
  '[2026-03-09 14:00:02.100] MMSYNC_EVENT_SYNCABORTED(operation ID 8, error 2)',
  '[2026-03-09 14:00:04.000] MMSYNC_EVENT_MS_2PASSCOMPLETE(operation ID 7)',
  '[2026-03-09 14:00:04.100] MMSYNC_EVENT_MS_3PASSCOMPLETE(operation ID 7)',
  '[2026-03-09 14:00:04.200] MMSYNC_EVENT_MS_SYNCCOMPLETE(operation ID 7)',
]);

/** A database whose folders have these paths and the ids 1, 2, 3 and on. Returns its path. */
export function unitDatabase(paths: readonly string[] = ['/', '/Music/', '/Music/Live/']): string {
  const file = join(tempDir(), 'unit.db');
  const db = new Database(file);
  db.pragma('journal_mode = WAL');
  db.exec('CREATE TABLE folders (folderid INTEGER PRIMARY KEY, parentid INTEGER, foldername TEXT, basepath TEXT)');
  const insert = db.prepare('INSERT INTO folders VALUES (?, ?, ?, ?)');
  paths.forEach((path, index) => {
    const [, parent = '', name = ''] = /^(.*\/)([^/]+)\/$/.exec(path) ?? [];
    insert.run(index + 1, paths.indexOf(parent) + 1, name, path);
  });
  db.close();
  return file;
}
