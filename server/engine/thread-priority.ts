import { constants, getPriority, setPriority } from 'node:os';

/** Enough for other threads to go first, and little enough that a busy machine does not starve a sync. */
const NICENESS = 5;

/** Lowers this thread, and those that it starts. Only Linux has a priority for each thread. */
export function giveWay(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it, and the sync is none the worse.
  }
}
