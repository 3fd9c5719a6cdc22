/** Intl would do, but takes a head unit a tenth of a second to set up. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 file", "1,200 files". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Two significant figures, so that the last digits do not flicker. */
export function formatRate(perSecond: number): string {
  const rounded = Number(perSecond.toPrecision(2));
  return `${rounded < 10 ? rounded.toFixed(1) : formatCount(rounded)}/s`;
}

export function formatBytes(bytes: number): string {
  let size = bytes;
  let unit = 'B';
  for (const larger of ['KB', 'MB', 'GB', 'TB']) {
    if (size < 999.5) break;
    size /= 1000;
    unit = larger;
  }
  return `${size.toFixed(unit === 'B' || size >= 9.95 ? 0 : 1)} ${unit}`;
}
