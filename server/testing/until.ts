import { setTimeout as sleep } from 'node:timers/promises';

/** Generous, since it is only ever reached by a test that is failing. */
const PATIENCE_MS = 45_000;

type Nothing = undefined | null | false;

/** Asks until `read` gives something, and returns it. `what` ends the sentence "Gave up waiting for". */
export async function until<T>(
  what: string,
  read: () => Promise<T | Nothing> | T | Nothing,
  patienceMs = PATIENCE_MS,
): Promise<T> {
  const deadline = performance.now() + patienceMs;
  for (;;) {
    const value = await read();
    if (value !== undefined && value !== null && value !== false) return value;
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(15);
  }
}
