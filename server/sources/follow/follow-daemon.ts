import { once } from 'node:events';
import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describeError, errorCode } from '../../system-error';
import { arrivals } from './follow-stream';
import type { FollowedLog } from './followed-log';
import type { Daemon } from './plan';

const RETRY_MS = 500;
const CONNECT_MS = 5000;
/** A unit that loses power closes nothing, so a silent connection is probed. It is given up about 10 s later. */
const PROBE_AFTER_MS = 2000;

/** Follows a unit's DLT daemon, and connects again whenever it must, until its FollowedLog is told to stop. */
export async function followDaemon({ host, port }: Daemon, log: FollowedLog): Promise<never> {
  const daemon = `the DLT daemon at ${log.store.name}`;
  let wasReached = false;
  for (; ; await sleep(RETRY_MS, undefined, { signal: log.stopping })) {
    const socket = addAbortSignal(log.stopping, new Socket());
    try {
      socket.setTimeout(CONNECT_MS, () => socket.destroy(Object.assign(new Error('no answer'), { code: 'ETIMEDOUT' })));
      await once(socket.connect({ host, port, keepAlive: true, keepAliveInitialDelay: PROBE_AFTER_MS }), 'connect');
      socket.setTimeout(0);
      const counted = log.count;
      // A tunnel accepts and then closes while nothing is behind it, so only bytes or a quiet spell count as reaching it.
      for await (const chunk of arrivals(socket)) {
        if (chunk === 'idle') continue;
        wasReached = true;
        if (chunk !== 'quiet') log.push(chunk, true);
        if (log.count > counted || !log.isSkipping) log.setState('following');
        else log.setState('failed', `What comes from ${log.store.name} is not DLT version 1.`);
        await log.commit();
        await nextTurn();
      }
      if (!wasReached) log.setUnreached(`Waiting for ${daemon}: it closes the connection.`);
    } catch (error) {
      if (log.stopping.aborted || errorCode(error) === undefined) throw error;
      if (!wasReached) log.setUnreached(`Waiting for ${daemon}: ${describeError(error)}.`);
    } finally {
      socket.destroy();
    }
    if (wasReached) log.setState('failed', `Lost the connection to ${daemon}. Trying again.`);
    log.disconnect();
    await log.commit();
  }
}
