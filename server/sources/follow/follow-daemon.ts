import { once } from 'node:events';
import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describeError, errorCode } from '../../system-error';
import { arrivals } from './follow-stream';
import type { FollowedLog } from './followed-log';
import type { Daemon } from './plan';

const RETRY_MS = 500;
/** Each try at something that is not DLT adds to the journal. */
const STRANGER_RETRY_MS = 30_000;
const CONNECT_MS = 5000;
/** A unit that loses power closes nothing, so a silent connection is probed. It is given up about 10 s later. */
const PROBE_AFTER_MS = 2000;

/** Follows a unit's DLT daemon, and connects again whenever it must, until its FollowedLog is told to stop. */
export async function followDaemon({ host, port }: Daemon, log: FollowedLog): Promise<never> {
  const daemon = `the DLT daemon at ${log.store.name}`;
  let wasReached = false;
  for (;;) {
    const socket = addAbortSignal(log.stopping, new Socket());
    const counted = log.count;
    const isStranger = (): boolean => log.count === counted && log.isSkipping;
    let cause = 'it closes the connection';
    try {
      socket.setTimeout(CONNECT_MS, () => socket.destroy(Object.assign(new Error(), { code: 'ETIMEDOUT' })));
      await once(socket.connect({ host, port, keepAlive: true, keepAliveInitialDelay: PROBE_AFTER_MS }), 'connect');
      socket.setTimeout(0);
      for await (const chunk of arrivals(socket)) {
        // A tunnel accepts and then closes while nothing is behind it, so only bytes or a quiet spell count.
        if (chunk === 'idle') continue;
        wasReached = true;
        if (chunk !== 'quiet') log.push(chunk, true);
        if (isStranger()) log.setState('failed', `What comes from ${log.store.name} is not DLT version 1.`);
        else log.setState('following');
        await log.commit();
        await nextTurn();
      }
    } catch (error) {
      if (log.stopping.aborted || errorCode(error) === undefined) throw error;
      cause = describeError(error);
    } finally {
      socket.destroy();
    }
    const wasStranger = isStranger();
    if (!wasReached) log.setUnreached(`Waiting for ${daemon}: ${cause}.`);
    else if (!wasStranger) log.setState('failed', `Lost the connection to ${daemon}. Trying again.`);
    log.disconnect();
    await log.commit();
    await sleep(wasStranger ? STRANGER_RETRY_MS : RETRY_MS, undefined, { signal: log.stopping });
  }
}
