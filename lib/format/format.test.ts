import { expect, test } from 'vitest';
import { formatBytes, formatRate, plural } from './numbers';
import { formatChange, formatDuration, formatEta, formatLength } from './time';

test.each([
  [0, '0 ms'],
  [0.44, '0.4 ms'],
  [9.96, '10 ms'],
  [999.6, '1.0 s'],
  [59_960, '1 min 00 s'],
  [3_599_600, '1 h 00 min'],
])('a duration of %d ms rounds over into the next unit as %s', (ms, text) => {
  expect(formatDuration(ms)).toBe(text);
});

test('an estimate is no finer than it deserves', () => {
  expect([3000, 21_000, 56_000, 7_200_000].map(formatEta)).toEqual([
    'a few seconds left',
    'about 25 s left',
    'about 1 min left',
    'about 2 h left',
  ]);
});

test('figures are grouped, signed and rounded', () => {
  expect([plural(1, 'file'), plural(1200, 'file')]).toEqual(['1 file', '1,200 files']);
  expect([0.25, 9.96, 12_345].map(formatRate)).toEqual(['0.3/s', '10/s', '12,000/s']);
  expect([999, 999_600, 25_000_000].map(formatBytes)).toEqual(['999 B', '1.0 MB', '25 MB']);
  expect([-1500, 20].map(formatChange)).toEqual(['−1.5 s', '+20 ms']);
  expect([59_600, 3_725_000].map(formatLength)).toEqual(['1:00', '1:02:05']);
});

test('a time is no finer than the stamps that it was read from', () => {
  expect([4000, 0, 61_000].map((ms) => formatDuration(ms, 1000))).toEqual([
    'about 4 s',
    'under 1 s',
    'about 1 min 01 s',
  ]);
  expect([437, 4370].map((ms) => formatDuration(ms, 10))).toEqual(['about 440 ms', '4.4 s']);
});
