import { useMemo } from 'react';

/** Tests each item once, however often the list grows. */
class Matches<Item> {
  private readonly found: number[] = [];
  private tested = 0;

  constructor(
    private readonly items: readonly Item[],
    private readonly test: (item: Item) => boolean,
  ) {}

  among(count: number): number[] {
    for (; this.tested < count; this.tested += 1) {
      if (this.test(this.items[this.tested] as Item)) this.found.push(this.tested);
    }
    return count === this.tested ? this.found : this.found.filter((index) => index < count);
  }
}

/** The indexes of the first `count` items that pass the test. `items` may grow in place; `test` must be memoized. */
export function useMatches<Item>(
  items: readonly Item[],
  count: number,
  test: (item: Item) => boolean,
): readonly number[] {
  return useMemo(() => new Matches(items, test), [items, test]).among(count);
}
