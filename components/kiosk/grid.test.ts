import { expect, test } from 'vitest';
import { chooseGrid, chooseLayout } from './grid';

/** The room for tiles on 800×480, in rem. */
const SMALL = { width: 49, height: 25.75 };
const LEAST = { width: 15, height: 5.75 };

test('tiles are about twice as wide as high, and leave few cells empty', () => {
  const shapes = [1, 4, 6, 8].map((count) => chooseGrid(count, SMALL, LEAST));
  expect(shapes.map(({ columns, rows }) => `${columns}×${rows}`)).toEqual(['1×1', '2×2', '2×3', '2×4']);
});

test('every store has a cell, until they would be too small to read', () => {
  for (let count = 1; count <= 40; count += 1) {
    const { columns, rows } = chooseGrid(count, SMALL, LEAST);
    expect(columns * rows).toBeGreaterThanOrEqual(Math.min(count, 12));
    expect(columns * rows).toBeLessThanOrEqual(12);
  }
  expect(chooseGrid(0, { width: 0, height: 0 }, LEAST)).toMatchObject({ columns: 1, rows: 1 });
});

test('a tile says less before its text gets small', () => {
  const layouts = [
    { detail: 'much', width: 20, height: 10 },
    { detail: 'little', width: 10, height: 4 },
  ] as const;
  expect([20, 8, 2].map((height) => chooseLayout({ width: 40, height }, layouts, 1))).toEqual([
    { detail: 'much', size: 2 },
    { detail: 'little', size: 2 },
    { detail: 'little', size: 0.5 },
  ]);
});
