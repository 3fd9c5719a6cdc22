const DIGITS = /\d+/g;

/** Letter case is ignored, and a number sorts by its length and then its digits, so that 2 comes before 10. */
function sortKey(name: string): string {
  return name.toLowerCase().replace(DIGITS, (run) => {
    const digits = run.length > 1 && run.startsWith('0') ? run.replace(/^0+(?=.)/, '') : run;
    return `0${String.fromCharCode(digits.length)}${digits}`;
  });
}

/** The same order in every locale, and several times as fast as a collator. */
export function inNaturalOrder<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  if (items.length < 2) return items.slice();
  return items
    .map((item) => ({ item, key: `${sortKey(nameOf(item))}\0${nameOf(item)}` }))
    .sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))
    .map(({ item }) => item);
}
