export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}

/** The median of each figure over the trials. */
export function medians<Key extends string>(trials: Record<Key, number>[]): Record<Key, number> {
  const keys = Object.keys(trials[0] ?? {}) as Key[];
  return Object.fromEntries(keys.map((key) => [key, median(trials.map((trial) => trial[key]))])) as Record<Key, number>;
}
