import { describe, expect, test } from 'vitest';
import type { EventDraft } from '../events/types';
import { checkOrder } from './order-rules';

const NAMES: Record<string, string> = {
  pending: 'MS_SYNC_PENDING',
  start: 'MS_SYNC_STARTED',
  pass1: 'MS_1PASSCOMPLETE',
  pass2: 'MS_2PASSCOMPLETE',
  pass3: 'MS_3PASSCOMPLETE',
  done: 'MS_SYNCCOMPLETE',
  abort: 'SYNCABORTED',
  error: 'SYNC_ERROR',
  first: 'MS_SYNCFIRSTFID',
  existing: 'MS_SYNC_FIRST_EXISTING_FID',
  enter: 'MS_SYNC_FOLDER_STARTED',
  trim: 'MS_SYNC_FOLDER_TRIM_COMPLETE',
  listed: 'MS_SYNC_FOLDER_COMPLETE',
  leave: 'MS_SYNC_FOLDER_CONTENTS_COMPLETE',
  jump: 'MS_SYNC_PRIORITY_FOLDER_STARTED',
  jumped: 'MS_SYNC_PRIORITY_FOLDER_COMPLETE',
  shutdown: 'SHUTDOWN',
  stopped: 'SHUTDOWN_COMPLETED',
};
const WHOLE = { path: '/', passes: ['files', 'metadata', 'playlists'], recursive: true, force: false, reset: false };

/** `enter:2:4` is FOLDER_STARTED of folder 2 in pass 4. Gives the rule and the place of each event that breaks one. */
function faults(script: string, scope: object | null) {
  const events = script.split(' ').map((word, index) => {
    const [name = '', folderid = 0, pass = 1] = word.split(':');
    const counts = { num_files: 1, num_folders: 0, num_playlists: 0, timestamp: 0 };
    const data = { operation_id: 1, folderid: +folderid, param: +folderid, pass: +pass, ...counts };
    const ofService = name === 'shutdown' || name === 'stopped';
    return { type: `MMSYNC_EVENT_${NAMES[name]}`, data: ofService ? {} : data, detail: { line: index + 1 } };
  });
  const opened = { type: 'SYNCSCOPE_RUN_OPENED', run: 1, data: { scope } };
  return checkOrder([opened, ...events] as EventDraft[]).map(({ rule, lines }) => `${rule}@${lines.at(-1)?.line}`);
}

describe('rules for any source', () => {
  const cases: [string, string[]][] = [
    ['pending start pass1 pass2 pass3 done', []],
    ['pending abort', []],
    ['start enter:1 error:1 abort', []],
    ['start enter:1 trim:1 listed:1 enter:2 first listed:2 leave:2 leave:1 pass1 pass2 pass3 done', []],
    ['start enter:1 listed:1 jump:5 trim:5 jumped:5 jump:5:2 jumped:5:2 leave:1 pass1 pass2 pass3 done', []],
    ['start shutdown abort stopped', []],
    ['start start', ['1@2']],
    ['start pending', ['1@2']],
    ['pending pass1', ['1@2']],
    ['start pass1 pass1', ['1@3']],
    ['start pass1 pass2 pass3 done abort', ['1@6']],
    ['start abort enter:1', ['1@3']],
    ['start enter:1 enter:2', ['2@3']],
    ['start listed:1', ['2@2']],
    ['start enter:1 listed:1 listed:1', ['2@4']],
    ['start enter:1 listed:1 trim:1', ['2@4']],
    ['start enter:1 leave:1', ['2@3']],
    ['start enter:1 listed:1 enter:2 listed:2 leave:1', ['2@6']],
    ['start enter:1 pass1', ['2@3']],
    ['start pass1 enter:1', ['2@3']],
    ['start pass1 first', ['3@3']],
    ['start pass1 existing', ['3@3']],
    ['start jumped:5', ['4@2']],
    ['start jump:5 jump:5', ['4@3']],
    ['start jump:5 pass1 pass2 pass3 done', ['4@6']],
    ['shutdown start', ['5@2']],
    ['start abort stopped', ['5@3']],
  ];
  test.each(cases)('%s', (script, expected) => {
    expect(faults(script, WHOLE)).toEqual(expected);
    expect(faults(script, null)).toEqual(expected);
  });
});

describe("what only our engine's runs are held to, since they say what was asked for", () => {
  test.each([
    ['pass2 pass3 done', {}, '1@1'],
    ['start pass1 done', {}, '1@3'],
    ['start pass2', {}, '1@2'],
    ['start pass1 pass2', { passes: ['files'] }, '1@3'],
    ['start trim:4', {}, '2@2'],
    ['start enter:1 listed:1 pass1', {}, '2@4'],
    ['start enter:1 listed:1 leave:1', { recursive: false }, '2@4'],
    ['start enter:1 listed:1 enter:2', { recursive: false }, '2@4'],
    ['start enter:1 listed:1 leave:1 enter:2', {}, '2@5'],
    ['start first first', {}, '3@3'],
    ['start first enter:1 trim:1', {}, '3@4'],
    ['start jump:5:2', { passes: ['files'] }, '4@2'],
  ])('%s %j', (script, asked, fault) => {
    expect(faults(script, { ...WHOLE, ...asked })).toEqual([fault]);
    expect(faults(script, null)).toEqual([]);
  });
});

test("any stretch of a unit's sound log is sound", () => {
  const words =
    `pending start enter:1 trim:1 listed:1 enter:2 existing trim:2 listed:2 enter:3 trim:3 jump:7 trim:7 jumped:7
    listed:3 leave:3 leave:2 enter:4 error:4 enter:5 listed:5 leave:5 leave:1 first pass1 enter:1:2 listed:1:2 enter:2:2
    jump:5:2 jumped:5:2 listed:2:2 leave:2:2 leave:1:2 pass2 pass3 done`.split(/\s+/);
  for (let from = 0; from < words.length; from += 1) {
    expect(faults(words.slice(from).join(' '), null), `from ${words[from]}`).toEqual([]);
  }
});
