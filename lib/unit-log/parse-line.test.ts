import { describe, expect, test } from 'vitest';
import type { QnxVersion } from './error-names';
import { parseLine } from './parse-line';

const parse = (line: string, qnx: QnxVersion = '7.0') => parseLine(line, { qnx, passOf: () => 2, idFor: () => 1 });
const eventOf = (line: string, qnx?: QnxVersion) => {
  const mentions = parse(line, qnx);
  expect(mentions).toHaveLength(1);
  return 'event' in mentions[0]! ? mentions[0].event : mentions[0]!.reason;
};
const dataOf = (line: string, qnx?: QnxVersion) => (eventOf(line, qnx) as { data: Record<string, unknown> }).data;
const folder = { operation_id: 3, pass: 1, folderid: 9, num_files: 0, num_folders: 0, num_playlists: 0, timestamp: 0 };

describe('the lines that a unit prints', () => {
  test.each([
    ['MMSYNC_EVENT_MS_SYNC_PENDING(operation ID 3)', { operation_id: 3, error: 'NONE' }],
    ['MMSYNC_EVENT_SYNCABORTED(operation ID 3, error 5)', { operation_id: 3, error: 'USERCANCEL' }],
    ['MMSYNC_EVENT_SYNC_ERROR(media is busy; opid: 3; param: 8)', { operation_id: 3, type: 'MEDIABUSY', param: 8 }],
    ['MMSYNC_EVENT_MS_SYNCFIRSTFID(77, operation ID 3)', { operation_id: 3, fid: 77, timestamp: 0 }],
    [
      'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID(77, operation ID 3, count 1)',
      { operation_id: 3, fid: 77, timestamp: 0 },
    ],
    [
      'MMSYNC_EVENT_MS_UPDATE(Flags 4; Op ID: 3; files 1/2; folders 3/4; playlists 5/6, playlist_items 7, time 8000000.)',
      {
        ...{ operation_id: 3, flags: 4, timestamp: 8, playlist_item_count: 7 },
        ...{ added_filecount: 1, added_foldercount: 3, playlist_count: 5 },
        ...{ pass_added_filecount: 2, pass_added_foldercount: 4, pass_playlist_count: 6 },
      },
    ],
    ['MS_SYNC_FOLDER_STARTED(Operation ID 3; folder 9, pass 1)', folder],
    ['MS_SYNC_FOLDER_CONTENTS_COMPLETE(Operation ID 3; folder 9, pass 1, folders 2)', { ...folder, num_folders: 2 }],
    [
      'MS_SYNC_FOLDER_TRIM_COMPLETE(Operation ID: 3; folder 9, del files 4, del folders 5, del pls 6, timestamp 0)',
      { ...folder, num_files: 4, num_folders: 5, num_playlists: 6 },
    ],
    [
      'MS_SYNC_PRIORITY_FOLDER_COMPLETE(folder 9, pass 4, operation id 3, files 1, folders 0, playlists 2)',
      { ...folder, pass: 4, num_files: 1, num_playlists: 2 },
    ],
    ['MMSYNC_EVENT_DB_RESET(Operation ID: 3; timestamp 5000000)', { operation_id: 3, timestamp: 5 }],
    ['MMSYNC_EVENT_SYNC_SKIPPED(4)', {}],
    ['MMSYNC_EVENT_SHUTDOWN_COMPLETED', {}],
  ])('%s', (line, data) => {
    const type = `MMSYNC_EVENT_${/\w+/.exec(line)![0].replace('MMSYNC_EVENT_', '')}`;
    expect(eventOf(line)).toEqual({ type, data });
  });

  test('nanoseconds are not rounded through a double', () => {
    // As a double, this count rounds up into the next millisecond.
    const data = dataOf('MMSYNC_EVENT_DB_RESET(Operation ID: 1; timestamp 1773064800900999999)');
    expect(data.timestamp).toBe(1773064800900);
  });

  test('abort numbers from 8 up depend on the version', () => {
    const errors = (qnx: QnxVersion) =>
      [7, 8, 9, 14].map((n) => dataOf(`SYNCABORTED(operation ID 1, error ${n})`, qnx).error);
    expect(errors('7.0')).toEqual(['LIB_LIMIT', 'MS_FOLDER_LIMIT', 'FOLDER_LIMIT', 'FOLDER_MEDIA_LIMIT']);
    expect(errors('6.6')).toEqual(['LIB_LIMIT', 'FOLDER_LIMIT', 'DATABASE', 'MEMORY_ALLOCATION']);
  });

  test.each([
    ['MMSYNC_EVENT_SYNCABORTED(operation ID 1, error 99)', { error: 'NOTSPECIFIED' }],
    ['MMSYNC_EVENT_SYNC_ERROR(disc on fire; opid: 1; param: 0)', { type: 'NOTSPECIFIED' }],
    ['MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE(op 1, some other form)', { operation_id: 1 }],
  ])('keeps the text that a payload cannot hold: %s', (line, data) => {
    expect(eventOf(line)).toMatchObject({ data, detail: { text: line } });
  });
});

describe('forgiveness', () => {
  test.each([
    'ms_sync_folder_started(OPERATION ID 3, FOLDER 9; PASS 1)',
    'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED ( pass=1, folderid=9, operation_id=3, depth=4 )',
    'MS_SYNC_FOLDER_STARTED(Operation ID 3 folder 9 pass 1)',
    'MS_SYNC_FOLDER_STARTED: op 3, folder 0x9, pass 1',
    '\x1b[1;32mMS_SYNC_FOLDER_STARTED\x1b[0m(Operation\u00a0ID \x1b[33m3\x1b[m; folder 9, pass 1)\r',
    '\0MS_SYNC_FOL\0DER_STARTED(Operation ID 3; folder 9, pass 1) (from 2 threads)',
    '{"log":"MS_SYNC_FOLDER_STARTED(Operation ID 3; folder 9, pass 1)\\n","stream":"stdout"}',
  ])('reads %j', (line) => {
    expect(dataOf(line)).toEqual(folder);
  });

  test('a folder event without its pass takes the one that its operation is in', () => {
    expect(dataOf('MS_SYNC_FOLDER_STARTED(Operation ID 3; folder 9)').pass).toBe(2);
  });

  test('finds both events where a line break was lost, and the second where the first was cut', () => {
    const started = 'MMSYNC_EVENT_MS_SYNC_STARTED(operation ID 2)';
    expect(parse(`MMSYNC_EVENT_SHUTDOWN${started}`).map((one) => 'event' in one && one.event.type)).toEqual([
      'MMSYNC_EVENT_SHUTDOWN',
      'MMSYNC_EVENT_MS_SYNC_STARTED',
    ]);
    expect(parse(`MMSYNC_EVENT_MS_1PA${started}`)).toMatchObject([{ reason: expect.any(String) }, { event: {} }]);
  });

  test.each(['# mmsyncclient -e /dev/mmsync', 'SHUTDOWN requested', 'ntp: SYNC_ERROR(timeout)', 'ITEMS_UPDATE(1)', ''])(
    'ignores %j',
    (line) => expect(parse(line)).toEqual([]),
  );

  test.each([
    ['MMSYNC_EVENT_MS_SYNCCOMPLETE(operation ID 1', /cut off/],
    ['MMSYNC_EVENT_MS_SYNCCOMPLETE(operation ID x)', /no operation id/],
    ['MMSYNC_EVENT_MS_SYNCCOMPLETE(operation ID -1)', /cannot be an id/],
    ['MMSYNC_EVENT_MS_SYNCCOMPLETE(operation ID 99999999999999999999)', /too large/],
    ['MS_SYNC_FOLDER_STARTED(Operation ID 1; folder 2, pass 7)', /pass 7/],
    ['MMSYNC_EVENT_WARP_DRIVE(operation ID 1)', /no event of this name/],
    ['# grep MMSYNC_EVENT_SHUTDOWN unit.log', /part of other text/],
    ['  "type": "MMSYNC_EVENT_SHUTDOWN",', /JSON/],
  ])('says why %j cannot be read', (line, reason) => expect(eventOf(line)).toMatch(reason));
});
