import { expect, test } from 'vitest';
import { chooseGrid } from './grid';

/** The room for tiles on 800×480 and 1280×480, in rem. */
const SMALL = [49, 25.75] as const;
const WIDE = [79, 25.75] as const;

test('tiles say less as there are more of them', () => {
  expect([1, 4, 8].map((count) => chooseGrid(count, ...SMALL))).toEqual([
    { columns: 1, rows: 1, detail: 'full' },
    { columns: 2, rows: 2, detail: 'medium' },
    { columns: 2, rows: 4, detail: 'brief' },
  ]);
  expect(chooseGrid(8, ...WIDE)).toEqual({ columns: 4, rows: 2, detail: 'medium' });
});

test('every store has a cell, until they would be too small to read', () => {
  for (let count = 1; count <= 40; count += 1) {
    const { columns, rows } = chooseGrid(count, ...SMALL);
    expect(columns * rows).toBeGreaterThanOrEqual(Math.min(count, 12));
    expect(columns * rows).toBeLessThanOrEqual(12);
  }
  expect(chooseGrid(0, 0, 0)).toMatchObject({ columns: 1, rows: 1 });
});
