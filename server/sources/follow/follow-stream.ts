import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { addAbortSignal, type Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../refusal';
import { describeError } from '../../system-error';
import { unpacked } from '../capture/file-kinds';
import { CHUNK_BYTES } from '../capture/limits';
import { advance, holds, readAt, startOf } from './file-place';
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
    for await (const chunk of arrivals(unpacked(addAbortSignal(log.stopping, input), log.store.name))) {
      live = typeof chunk === 'string' || (live && chunk.length < FLOOD_BYTES);
      if (chunk === 'quiet') log.takeWholeEvent();
      else if (chunk !== 'idle') log.push(chunk, live);
      await log.commit();
      await nextTurn();
    }
    log.setState('ended');
  } catch (error) {
    fail(log, 'standard input', error);
  }
  log.endInput('The input closed before the operation ended.');
  await log.commit();
}

/** A gzipped file does not grow, so it is read once. After a restart, what has been read is unpacked and passed over. */
export async function readPacked(path: string, log: FollowedLog): Promise<void> {
  try {
    const file = await open(path);
    try {
      const [stats, head] = [await file.stat({ bigint: true }), await readAt(file, 0, CHUNK_BYTES)];
      if (!log.place?.offset || !(await holds(file, log.place))) log.nextFile(advance(startOf(stats), head, stats));
    } finally {
      await file.close();
    }
    let known = log.bytesRead;
    for await (const chunk of unpacked(createReadStream(path, { signal: log.stopping }), log.store.name)) {
      log.stopping.throwIfAborted();
      if (known < chunk.length) log.push(chunk.subarray(known), false);
      known = Math.max(0, known - chunk.length);
      await log.commit();
    }
    log.setState('ended');
  } catch (error) {
    fail(log, path, error);
  }
  log.endFile('The log ends before the operation does.');
  await log.commit();
}

function fail(log: FollowedLog, subject: string, error: unknown): void {
  if (log.stopping.aborted) throw error;
  log.setState('failed', error instanceof Refusal ? error.message : `Cannot read ${subject}: ${describeError(error)}.`);
}

/** A stream's chunks and, while none comes, `idle` after a moment and then `quiet` again and again. */
export async function* arrivals(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer | 'idle' | 'quiet'> {
  const chunks = input[Symbol.asyncIterator]();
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
