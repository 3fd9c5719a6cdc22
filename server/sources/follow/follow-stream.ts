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
  // What is there from the start, or comes in a flood, says nothing of when it happened.
  let live = false;
  try {
    for await (const chunk of arrivals(addAbortSignal(log.stopping, input))) {
      live = typeof chunk === 'string' || (live && chunk.length < FLOOD_BYTES);
      if (chunk === 'quiet') log.takeWholeEvent();
      else if (chunk !== 'idle') log.push(chunk, live);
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

/** A stream's chunks and, while none comes, `idle` after a moment and then `quiet` again and again. */
export async function* arrivals(input: Readable): AsyncGenerator<Buffer | 'idle' | 'quiet'> {
  const chunks = (input as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
  for (;;) {
    const next = chunks.next();
    let wake = (): void => undefined;
    let hasCome = false;
    const onCome = (): void => {
      hasCome = true;
      wake();
    };
    next.then(onCome, onCome);
    for (let pause: 'idle' | 'quiet' = 'idle'; !hasCome; pause = 'quiet') {
      await new Promise<void>((resolve) => {
        wake = resolve;
        // After a busy stretch, timers run before waiting input does. One more turn lets the input go first.
        void sleep(pause === 'idle' ? IDLE_MS : QUIET_MS).then(() => setImmediate(resolve));
      });
      if (!hasCome) yield pause;
    }
    const result = await next;
    if (result.done) return;
    yield result.value;
  }
}
