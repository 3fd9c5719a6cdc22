import { expect, test } from 'vitest';
import { readClock, type ClockState } from './log-clock';

const NOW = new Date(2026, 5, 15, 12, 0, 0).getTime();
const local = (...parts: [number, number, ...number[]]) => new Date(...parts).getTime();
const readStamp = (state: ClockState, prefix: string) =>
  readClock(state, { line: 1, text: prefix }, prefix, { time: NOW, live: false }, true);
const times = (...prefixes: string[]) => {
  const state = { last: null, tracks: {} };
  return prefixes.map((prefix) => readStamp(state, prefix)?.time);
};

test.each([
  ['2026-03-09T14:00:01.250Z ', Date.UTC(2026, 2, 9, 14, 0, 1, 250)],
  ['2026-03-09T14:00:01.250000+05:30 unit mm-sync[12]: ', Date.UTC(2026, 2, 9, 8, 30, 1, 250)],
  ['[2026-03-09 14:00:01,25] ', local(2026, 2, 9, 14, 0, 1, 250)],
  ['2026/03/09 14:00:01 ', local(2026, 2, 9, 14, 0, 1)],
  ['Mar  9 14:00:01.250 mmsyncclient.77 0 ', local(2026, 2, 9, 14, 0, 1, 250)],
  ['Dec 21 09:30:01.123 ', local(2025, 11, 21, 9, 30, 1, 123)],
  ['[Mon Mar 09 14:00:01.250 2020] ', local(2020, 2, 9, 14, 0, 1, 250)],
  ['09:30:01.123 ', local(2026, 5, 15, 9, 30, 1, 123)],
  ['3/9/2026 1:30:01 PM ', local(2026, 5, 15, 13, 30, 1)],
  ['1773064801.250 ', 1773064801250],
  ['[1773064801250] ', 1773064801250],
  ['1773064801: ', 1773064801000],
  ['20260309T140001.25Z ', Date.UTC(2026, 2, 9, 14, 0, 1, 250)],
  ['00:11:22:33:44:55 ', undefined],
  ['# ', undefined],
  ['unit 10.0.0.12 said ', undefined],
])('reads the time in %j', (prefix, time) => expect(times(prefix)).toEqual([time]));

test.each([
  ['23:59:59.900 ', '00:00:00.100 '],
  ['Dec 31 23:59:59.900 ', 'Jan  1 00:00:00.100 '],
  ['[11:59:59.9 PM] ', '[12:00:00.1 AM] '],
  ['[   12.345] ', '[   12.545] '],
  ['[0.900000 0.000100] ', '[1.100000 0.200000] '],
])('%j and %j are 200 ms apart', (first, second) => {
  const [from, to] = times(first, second);
  expect(to! - from!).toBeCloseTo(200, 1);
});

test('a line that is stamped a little early is not a day late', () => {
  const [from, to] = times('10:00:00.500 ', '10:00:00.400 ');
  expect(to! - from!).toBe(-100);
});

test('seconds since boot that go back are a reboot, and time goes on', () => {
  const state = { last: null, tracks: {} };
  const [before, after] = ['[  900.0] ', '[    4.0] '].map((prefix) => readStamp(state, prefix));
  expect([before?.rebooted, after?.rebooted]).toEqual([false, true]);
  expect(after?.time).toBeGreaterThan(before!.time);
});
