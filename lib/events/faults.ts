import type { Faults } from './types';

export const NO_FAULTS: Faults = { latencyMs: 0, unreadable: [], pulled: false };

export function hasFaults(faults: Faults): boolean {
  return faults.latencyMs > 0 || faults.unreadable.length > 0 || faults.pulled || faults.locked === true;
}

/** The worst of both, which is what a run that lived through both is labelled with. */
export function mergeFaults(a: Faults, b: Faults): Faults {
  return {
    latencyMs: Math.max(a.latencyMs, b.latencyMs),
    unreadable: Array.from(new Set([...a.unreadable, ...b.unreadable])),
    pulled: a.pulled || b.pulled,
    ...((a.locked || b.locked) && { locked: true }),
  };
}
