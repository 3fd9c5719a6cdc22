import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DLT_ARRIVAL, dltBacklog, dltFile, dltNumber, rawArgument, slog2Arguments } from '../../testing/dlt';
import { storedMessage, unsignedArgument, wireMessage, type DltSpec } from '../../testing/dlt';
import { plainSync, unitLine } from '../../testing/unit-log';
import { readCapture } from '../../testing/unit-log-runs';

const SYNC = plainSync(12);
const BACKLOG = dltBacklog(SYNC);
const CLEAN = { operation_id: 12, durationMs: 4000, verdict: 'clean' };
const ABORT = 'MMSYNC_EVENT_SYNCABORTED(operation ID 12, error 2)';
const SERIAL = Buffer.from('DLS\x01');
const each = (change: (line: string, index: number) => Partial<DltSpec>) =>
  dltFile(BACKLOG.map((spec, index) => ({ ...spec, ...change(SYNC[index]!, index) })));
const named = (type: number, name: string, head: Buffer[], value: Buffer) =>
  Buffer.concat([dltNumber(type + 0x800, 4), ...head, Buffer.from(`${name}\0`), value]);
const control = (service: number, value: number, uptimeMs: number): DltSpec => {
  return { info: 0x26, uptimeMs, args: [dltNumber(service, 4), Buffer.of(0, value, 0, 0, 0, 0)] };
};

describe("a backlog takes the unit's own 4 s", () => {
  test.each([
    ['in a file', dltFile(BACKLOG)],
    ['as the daemon sent it', Buffer.concat(BACKLOG.map(wireMessage))],
    ['with serial headers', Buffer.concat(BACKLOG.flatMap((spec) => [SERIAL, wireMessage(spec)]))],
    ['big-endian', each(() => ({ bigEndian: true }))],
    ['with its ECU in the storage header alone', each(() => ({ ecu: null }))],
    ['with a line end in each text', each((line) => ({ args: [`${line}\r\n`] }))],
    ['through the slog2 adapter', each((line) => ({ args: slog2Arguments(line) }))],
    ...[58_000, DLT_ARRIVAL].map((from): [string, Buffer] => [
      `forwarded at once by the slog2 adapter, logged from ${from}`,
      each((line, index) => ({ args: slog2Arguments(line, from + index * 1000), uptimeMs: 90_000 + index })),
    ]),
    [
      "as slog2info's lines, forwarded at once",
      each((line, index) => ({ args: [`Jan 01 00:00:1${index}.250 mm.7 0 ${line}`], uptimeMs: 90_000 + index })),
    ],
    ['with its id as a number', each((line) => ({ args: [line.slice(0, -4), unsignedArgument(12, 4), ')'] }))],
    [
      'after arguments of every other type, with names',
      each((line) => ({
        args: [
          named(0x11, 'ok', [dltNumber(3, 2)], Buffer.of(1)),
          named(0x84, 'load', [dltNumber(5, 2), dltNumber(0, 2)], Buffer.alloc(8, 7)),
          named(0x25, 'big', [dltNumber(4, 2), dltNumber(0, 2)], Buffer.alloc(16, 255)),
          rawArgument(Buffer.from(ABORT)),
          named(0x200, 'text', [dltNumber(line.length + 1, 2), dltNumber(5, 2)], Buffer.from(`${line}\0`)),
        ],
      })),
    ],
    [
      'while its uptime runs over',
      each((_, index) => ({ uptimeMs: (2 ** 32 / 10 - 1500 + index * 1000) % (2 ** 32 / 10) })),
    ],
  ])('%s', (_, content) => {
    for (const chunkBytes of [65_536, 7]) {
      expect(readCapture(content, { chunkBytes })).toMatchObject({
        lines: SYNC,
        runs: [CLEAN],
        status: { skippedBytes: 0 },
      });
    }
  });
});

test.each<[string, DltSpec]>([
  ['is not verbose', { args: [ABORT], info: 0x40 }],
  ['is a control message', { args: [ABORT], info: 0x27 }],
  ['has no extended header', { args: [ABORT], info: null }],
  ['holds a stored message as raw bytes', { args: [rawArgument(storedMessage({ args: [ABORT] }))] }],
  ['holds the mark of one', { args: ['copied DLT\x01 and 1234567890 more'] }],
  ['has an earlier uptime', { args: ['fix 3D'], uptimeMs: 5 }],
])('a message that %s is passed over', (_, other) => {
  const { runs, status } = readCapture(dltFile(BACKLOG.toSpliced(2, 0, other)));
  expect([runs, status]).toMatchObject([[CLEAN], { lines: 6, events: 5, ignored: 1, unreadable: 0 }]);
});

test('each ECU has its own clock and operation ids, and an uptime that goes back is a reboot', () => {
  const rear = dltBacklog(SYNC, 5000, { ecu: 'RSE' }).map((spec) => ({ ...spec, uptimeMs: spec.uptimeMs! / 2 }));
  const later = dltBacklog([...plainSync(13).slice(0, 2), ...plainSync(13).slice(2)], 70_000);
  const rebooted = later.map((spec, index) => (index < 2 ? spec : { ...spec, uptimeMs: index * 1000 }));
  const { runs } = readCapture(dltFile([...BACKLOG.flatMap((spec, index) => [spec, rear[index]!]), ...rebooted]));
  expect(runs).toMatchObject([
    { ...CLEAN, ecu: 'HU01' },
    { ...CLEAN, ecu: 'RSE', durationMs: 2000 },
    { state: 'incomplete', closedReason: expect.stringContaining('restarted') },
    { state: 'complete', verdict: 'unknown' },
  ]);
  expect(runs[2]!.openedAt - runs[0]!.openedAt).toBe(10_000);
});

test("arrival places a run in the day, and the daemon's greeting dates a backlog", () => {
  expect(readCapture(dltFile(BACKLOG)).runs[0]!.openedAt).toBe(DLT_ARRIVAL);
  expect(readCapture(dltFile([control(0xf02, 2, 90_000), ...BACKLOG])).runs[0]!.openedAt).toBe(DLT_ARRIVAL - 30_000);
});

test('without an uptime, arrival gives the times, unless all came at once', () => {
  const spread = each((_, index) => ({ uptimeMs: undefined, arrival: DLT_ARRIVAL + index * 1000 }));
  expect(readCapture(spread).runs).toMatchObject([CLEAN]);
  expect(readCapture(each(() => ({ uptimeMs: undefined }))).runs).toMatchObject([{ timed: false, durationMs: null }]);
});

describe('what may have held an event leaves the verdict unknown', () => {
  const error = storedMessage({ args: ['MMSYNC_EVENT_SYNC_ERROR(read; opid: 12; param: 4)'] });
  test.each([
    ['a cut message', error.subarray(0, 60), 60],
    ['garbage', Buffer.alloc(500, 0xee), 500],
    ['a text after an array', storedMessage({ args: [dltNumber(0x141, 4), ABORT] }), 0],
    ["the daemon's word of a full buffer", storedMessage(control(0x14, 1, 0)), 0],
  ])('%s', (_, bytes, skippedBytes) => {
    const content = Buffer.concat([dltFile(BACKLOG.slice(0, 2)), bytes, dltFile(BACKLOG.slice(2))]);
    const runs = [{ ...CLEAN, verdict: 'unknown' }];
    expect(readCapture(content)).toMatchObject({ lines: SYNC, runs, status: { unreadable: 1, skippedBytes } });
  });

  test('a file that begins in the middle of a message', () => {
    const { lines, runs, status } = readCapture(Buffer.concat([error.subarray(30), dltFile(BACKLOG)]));
    expect([lines, runs[0]?.verdict, status.skippedBytes]).toEqual([SYNC, 'unknown', error.length - 30]);
  });

  test.each([
    ['', Buffer.alloc(0)],
    [' with serial headers', SERIAL],
  ])("garbage in a daemon's stream%s", (_, mark) => {
    const pieces = BACKLOG.map((spec) => Buffer.concat([mark, wireMessage(spec)]));
    const { lines, status } = readCapture(
      Buffer.concat(pieces.toSpliced(2, 0, Buffer.from('\xff= 12 stray bytes\n', 'latin1'))),
    );
    expect([lines, status.skippedBytes]).toEqual([SYNC, 18]);
  });
});

test('a capture with no event is refused as DLT, and so is version 2', () => {
  expect(() => readCapture(dltFile([{ args: [ABORT], info: 0x40 }]))).toThrow(/1 DLT message\. Only verbose/);
  expect(() => readCapture(Buffer.from(`DLT\x02${SYNC.join('\n')}`))).toThrow(/DLT version 2/);
});

describe('fuzzing', () => {
  const options = {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 300),
    endOnFailure: true,
  };
  const bytes = (maxLength: number) =>
    fc.uint8Array({ minLength: 1, maxLength, size: 'max' }).map((one) => Buffer.from(one));
  const others = fc.oneof(
    fc.string().map((text): DltSpec => ({ args: [text] })),
    bytes(300).map((raw): DltSpec => ({ args: [rawArgument(raw), 'done'] })),
  );
  const step = fc.record({
    other: fc.option(others, { freq: 2 }),
    cutAt: fc.oneof({ weight: 3, arbitrary: fc.constant(null) }, fc.nat()),
    garbage: fc.oneof({ weight: 5, arbitrary: fc.constant(null) }, bytes(200)),
  });
  const event = (index: number) => unitLine('MS_SYNC_STARTED', index + 1);

  test('cut messages and garbage give the events of the whole messages, and a count of the rest', () => {
    fc.assert(
      fc.property(
        fc.array(step, { maxLength: 25, size: 'max' }),
        fc.integer({ min: 1, max: 700 }),
        (steps, chunkBytes) => {
          const pieces = [storedMessage({ args: [event(99)], uptimeMs: 1 })];
          const whole = [event(99)];
          let skippedBytes = 0;
          for (const [index, { other, garbage, ...step }] of steps.entries()) {
            // A message has no checksum, so garbage or another stump after a cut could pass for its rest.
            const cutAt = steps[index - 1]?.cutAt == null ? step.cutAt : null;
            const message = storedMessage({ ...(other ?? { args: [event(index)] }), uptimeMs: index + 2 });
            const kept = cutAt === null ? message : message.subarray(0, 1 + (cutAt % (message.length - 1)));
            const added = cutAt === null ? garbage : null;
            pieces.push(kept, ...(added ? [added] : []));
            skippedBytes += (cutAt === null ? 0 : kept.length) + (added?.length ?? 0);
            if (cutAt === null && !other) whole.push(event(index));
          }
          const { lines, status } = readCapture(Buffer.concat(pieces), { chunkBytes });
          expect([lines, status.skippedBytes]).toEqual([whole, skippedBytes]);
        },
      ),
      options,
    );
  });

  test('bytes that are overwritten cost no event but those of their own messages', () => {
    const lines = Array.from({ length: 12 }, (_, index) => event(index));
    const messages = dltBacklog(lines).map(storedMessage);
    fc.assert(
      fc.property(
        fc.integer({ min: messages[0]!.length, max: Buffer.concat(messages).length }),
        bytes(120),
        (at, noise) => {
          const content = Buffer.concat(messages);
          noise.copy(content, at);
          let end = 0;
          const spared = lines.filter((_, index) =>
            messages[index]!.equals(content.subarray(end, (end += messages[index]!.length))),
          );
          expect(readCapture(content).lines).toEqual(expect.arrayContaining(spared));
        },
      ),
      options,
    );
  });
});
