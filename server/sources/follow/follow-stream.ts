import { addAbortSignal, type Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../../system-error';
import type { FollowedLog } from './followed-log';

/** Bytes that had to be waited for this long were not lying in a buffer. */
export const IDLE_MS = 50;
const QUIET_MS = 400;
/** This much in one read is a file being copied, not a unit at work. */
const FLOOD_BYTES = 16 << 10;

/** Follows standard input until it closes, or its FollowedLog is told to stop. */
export async function followStream(input: Readable, log: FollowedLog): Promise<void> {
  const chunks = (addAbortSignal(log.stopping, input) as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
  // What is there from the start, or comes in a flood, says nothing of when it happened.
  let live = false;
  try {
    for (;;) {
      const next = chunks.next();
      for (let patience = IDLE_MS; !(await settlesWithin(next, patience)); patience = QUIET_MS) {
        live = true;
        if (patience === QUIET_MS) log.takeWholeEvent();
        await log.commit();
      }
      const result = await next;
      if (result.done) break;
      live &&= result.value.length < FLOOD_BYTES;
      log.push(result.value, live);
      await log.commit();
      await nextTurn();
    }
    log.setState('ended');
  } catch (error) {
    if (log.stopping.aborted) throw error;
    log.setState('failed', `Cannot read standard input: ${describeError(error)}.`);
  }
  log.endInput('The input closed before the operation ended.');
  await log.commit();
}

async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  const settled = promise.then(
    () => true,
    () => true,
  );
  // After a busy stretch, timers run before waiting input does. One more turn lets the input go first.
  const waited = sleep(ms).then(() => nextTurn(false));
  return Promise.race([settled, waited]);
}
