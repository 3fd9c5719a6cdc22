/** In rem. Smaller than this, a tile cannot be read at arm's length, and the stores take turns on pages instead. */
const LEAST = { width: 15, height: 5.75 };
/** Width over height of a tile that holds its parts best. */
const BEST_SHAPE = 2.4;

export interface Grid {
  columns: number;
  rows: number;
  /** How much a tile has room to say. */
  detail: 'brief' | 'medium' | 'full';
}

/** The grid for this many tiles in this much room, in rem. It holds fewer when they cannot all fit. */
export function chooseGrid(count: number, width: number, height: number): Grid {
  const mostColumns = Math.max(1, Math.floor(width / LEAST.width));
  const mostRows = Math.max(1, Math.floor(height / LEAST.height));
  const shown = Math.max(1, Math.min(count, mostColumns * mostRows));
  const [{ columns, rows } = { columns: 1, rows: 1 }] = Array.from(
    { length: Math.min(shown, mostColumns) },
    (_, index) => {
      const grid = { columns: index + 1, rows: Math.ceil(shown / (index + 1)) };
      const shape = width / grid.columns / (height / grid.rows);
      return { ...grid, cost: Math.abs(Math.log(shape / BEST_SHAPE)) + (grid.columns * grid.rows - shown) * 0.4 };
    },
  )
    .filter((grid) => grid.rows <= mostRows)
    .sort((a, b) => a.cost - b.cost);
  const isFull = height / rows >= 22 && width / columns >= 32;
  return { columns, rows, detail: isFull ? 'full' : height / rows >= 12 ? 'medium' : 'brief' };
}
