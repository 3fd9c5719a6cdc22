import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { MMSYNC_EVENTS, isMmsyncType } from '@/lib/events/catalogue';
import { MMSYNC_PAYLOADS, SYNCSCOPE_PAYLOADS } from '@/lib/events/schemas';
import type { EventDraft, JournalEvent } from '@/lib/events/types';
import { Replay } from '@/lib/run/replay';
import { isOpen } from '@/lib/run/run';
import { Refusal } from '../../refusal';
import { TWO_STICKS_LOG as LOG } from '../../testing/unit-log';
import { readCapture } from '../../testing/unit-log-runs';
import { SavedFile } from './saved-file';

function open() {
  let runs = 0;
  return new SavedFile({ store: 's', storeName: 'unit.log', qnx: '7.0', nextRunId: () => ++runs });
}

const read = (content: string | Buffer, chunkBytes?: number) => readCapture(content, { chunkBytes }).drafts;

const noise = (bytes: number) => createHash('shake128', { outputLength: bytes }).update('seed').digest();
const eachLine = (change: string) => LOG.replace(/.+/g, change);

describe('a log gives the same events however it was saved', () => {
  const crlf = LOG.replaceAll('\n', '\r\n');
  test.each([
    ['with a byte-order mark', `\ufeff${LOG}`],
    ['by PowerShell', iconv.encode(crlf, 'utf-16le', { addBOM: true })],
    ['as UTF-16 with no mark', iconv.encode(LOG, 'utf-16be')],
    ['in a code page', iconv.encode(crlf, 'windows-1252')],
    ['with CRs alone', LOG.replaceAll('\n', '\r')],
    ['with a CR after each time', LOG.replaceAll('] ', '] \r')],
    ['without a last line end', LOG.trimEnd()],
    ['in lower case', LOG.toLowerCase()],
    ['indented and padded', eachLine('\t  $&  ')],
    ['quoted by a spreadsheet', eachLine('"$&",,')],
    ['quoted in a mail', eachLine('> $&')],
    ['in colour', eachLine('\x1b]0;unit\x07\x1b[36m$&\x1b[0m\x1b[K')],
    ['after a hole of NULs', Buffer.concat([Buffer.alloc(3 << 20), Buffer.from(LOG)])],
  ])('%s', (_, content) => {
    expect(read(content)).toEqual(read(LOG));
    if (content.length < 10_000) expect(read(content, 7)).toEqual(read(LOG));
  });

  test("after a serial port's garbage", () => {
    const bare = (drafts: EventDraft[]) => drafts.map(({ detail, ...rest }) => rest);
    expect(bare(read(Buffer.concat([noise(100_000), Buffer.from(LOG)])))).toEqual(bare(read(LOG)));
  });
});

describe('refusals', () => {
  test.each([
    ['', /"unit.log" is empty/],
    ['login: root\n# ls\n', /no mm-sync event in its 2 lines.*MMSYNC_EVENT_MS_SYNC_STARTED/],
    ['MMSYNC_EVENT_MS_SYNC_STARTED(op', /Line 1 names one, but it is cut off/],
    [JSON.stringify({ events: [{ type: 'MMSYNC_EVENT_SHUTDOWN' }] }, null, 2), /as JSON/],
    [noise(3000), /binary file/],
    [Buffer.alloc(3000), /binary file/],
    [gzipSync(LOG), /gzip archive. Unpack/],
    [`BZh91AY&SY${LOG}`, /bzip2 archive/],
    [`${'unit.log'.padEnd(257, '\0')}ustar\0${LOG}`, /tar archive/],
    [Buffer.from(`\xd4\xc3\xb2\xa1${LOG}`, 'latin1'), /pcap/],
    [`LPKSHHRH${LOG}`, /journalctl --file/],
  ])('case %# names its cause', (content, message) => expect(() => read(content)).toThrow(message));

  test.each([
    ['a binary file', noise(65_536), /binary file/],
    ['an endless line', Buffer.alloc(65_536, 'a'), /line 1 is longer than the limit of 1 MB/],
  ])('%s is refused within its first 2 MB', (_, chunk, message) => {
    const file = open();
    expect(() => Array.from({ length: 32 }, () => file.push(chunk))).toThrow(message);
  });
});

test('a mangled log gives well-formed runs or a refusal', () => {
  const lines = LOG.split('\n');
  const pieces = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...lines).map((line) => `${line}\n`) },
    { weight: 3, arbitrary: fc.constantFrom(...LOG.split(/\b/), ...Object.keys(MMSYNC_EVENTS)) },
    fc.constantFrom(
      '\x1b[',
      '\0',
      '\r',
      '(',
      ')',
      '-',
      '9'.repeat(30),
      '[ 1.5] ',
      '0001-01-01 ',
      'Feb 31 ',
      '23:59:60',
    ),
    fc.string({ unit: 'binary', maxLength: 8 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), pieces), { maxLength: 12 });
  let accepted = 0;
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 60, size: 'max' }), edits, (parts, changes) => {
      let text = parts.join('');
      for (const [place, cut, piece] of changes) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + piece + text.slice(at + cut);
      }
      let drafts;
      try {
        drafts = read(text, 100);
      } catch (error) {
        return void expect(error).toBeInstanceOf(Refusal);
      }
      accepted += 1;
      for (const { type, data, time } of drafts) {
        (isMmsyncType(type) ? MMSYNC_PAYLOADS[MMSYNC_EVENTS[type].payload].data : SYNCSCOPE_PAYLOADS[type]).parse(data);
        expect(new Date(time).getTime()).not.toBeNaN();
      }
      for (const run of new Set(drafts.flatMap((draft) => draft.run ?? []))) {
        const fold = new Replay(drafts.filter((draft) => draft.run === run) as JournalEvent[]).at(Infinity)!;
        expect(fold.events[0]?.type).toBe('SYNCSCOPE_RUN_OPENED');
        expect(isOpen(fold.run)).toBe(false);
        expect(fold.positions).toEqual(fold.positions.toSorted((a, b) => a - b));
      }
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
  );
  expect(accepted).toBeGreaterThan(500);
});
