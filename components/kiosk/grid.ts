/** Width over height of a tile that holds its parts best. */
const BEST_SHAPE = 2.4;

export interface Room {
  width: number;
  height: number;
}

export interface Grid {
  columns: number;
  rows: number;
  tile: Room;
}

/** The grid for this many tiles in this much room. It holds fewer when some would be smaller than `least`. */
export function chooseGrid(count: number, { width, height }: Room, least: Room): Grid {
  const mostColumns = Math.max(1, Math.floor(width / least.width));
  const mostRows = Math.max(1, Math.floor(height / least.height));
  const shown = Math.max(1, Math.min(count, mostColumns * mostRows));
  const gridOf = (columns: number): Grid => {
    const rows = Math.ceil(shown / columns);
    return { columns, rows, tile: { width: width / columns, height: height / rows } };
  };
  const cost = ({ columns, rows, tile }: Grid): number =>
    Math.abs(Math.log(tile.width / tile.height / BEST_SHAPE)) + (3.2 * (columns * rows - shown)) / shown;
  const [best = gridOf(1)] = Array.from({ length: Math.min(shown, mostColumns) }, (_, index) => gridOf(index + 1))
    .filter(({ rows }) => rows <= mostRows)
    .sort((a, b) => cost(a) - cost(b));
  return best;
}

/** A way to draw a tile, with the room that it needs in multiples of its text's size. */
export interface Layout<Detail> extends Room {
  detail: Detail;
}

/** The first layout whose text would be of `leastSize` or more, else the last, and the largest text that fits it. */
export function chooseLayout<Detail>(
  tile: Room,
  layouts: readonly [Layout<Detail>, ...Layout<Detail>[]],
  leastSize: number,
): { detail: Detail; size: number } {
  const sizeOf = ({ width, height }: Room): number => Math.min(tile.width / width, tile.height / height);
  const layout = layouts.reduce((chosen, next) => (sizeOf(chosen) >= leastSize ? chosen : next));
  return { detail: layout.detail, size: sizeOf(layout) };
}
