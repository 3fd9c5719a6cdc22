const ZERO = 48;

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

function endOfNumber(text: string, start: number): number {
  let end = start;
  while (end < text.length && isDigit(text.charCodeAt(end))) end += 1;
  return end;
}

/** Numbers compare by value, however long, so that 2 comes before 10. */
function compare(a: string, b: string): number {
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    if (isDigit(a.charCodeAt(i)) && isDigit(b.charCodeAt(j))) {
      const endA = endOfNumber(a, i);
      const endB = endOfNumber(b, j);
      while (i < endA - 1 && a.charCodeAt(i) === ZERO) i += 1;
      while (j < endB - 1 && b.charCodeAt(j) === ZERO) j += 1;
      if (endA - i !== endB - j) return endA - i - (endB - j);
      while (i < endA - 1 && a.charCodeAt(i) === b.charCodeAt(j)) {
        i += 1;
        j += 1;
      }
    }
    const gap = a.charCodeAt(i++) - b.charCodeAt(j++);
    if (gap !== 0) return gap;
  }
  return a.length - i - (b.length - j);
}

/** Letter case is ignored. The order is the same in every locale, and several times as fast as a collator's. */
export function inNaturalOrder<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  if (items.length < 2) return items.slice();
  return items
    .map((item) => ({ item, key: nameOf(item).toLowerCase() }))
    .sort((a, b) => compare(a.key, b.key) || (nameOf(a.item) < nameOf(b.item) ? -1 : 1))
    .map(({ item }) => item);
}
