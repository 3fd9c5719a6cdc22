// The connection to a lab's Redis or Valkey, and the keys in it.
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'redis';
import { describeError, errorCode } from '../system-error';
import type { LabAddress } from './address';

/** A broker that takes longer over one round counts as lost. */
const PATIENCE_MS = 4000;
const RETRY_MS = 500;

/** A bench has two streams, `state` and `runs`. It holds its name by `owner`, and another that wants it sets `rival`. */
export function keyOf(kind: 'state' | 'runs' | 'owner' | 'rival', bench: string): string {
  return `syncscope:${kind}:${bench}`;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The client's type follows from its options.
function clientFor({ url }: LabAddress) {
  // Each round starts from what the broker holds, so nothing is queued, and a lost connection is replaced by a new one.
  return createClient({ url, RESP: 2, disableOfflineQueue: true, socket: { reconnectStrategy: false } });
}

export type Broker = ReturnType<typeof clientFor>;

export interface Conversation {
  /** One exchange. It gives the time to wait before the next. `isFirst` is set for each new connection. */
  round(broker: Broker, isFirst: boolean): Promise<number>;
  /** `reason` is fit to follow a colon. */
  lost(reason: string): void;
}

/** Holds rounds with the broker, over as many connections as it takes, until `signal` aborts. It never rejects. */
export async function converse(lab: LabAddress, party: Conversation, signal: AbortSignal): Promise<void> {
  const pause = (ms: number): Promise<unknown> => sleep(ms, null, { signal }).catch(() => null);
  while (!signal.aborted) {
    // Its errors also reach whoever is waiting for an answer.
    const broker = clientFor(lab).on('error', () => undefined);
    try {
      await within(PATIENCE_MS, broker.connect());
      for (let isFirst = true; !signal.aborted; isFirst = false) {
        await pause(await within(PATIENCE_MS, party.round(broker, isFirst)));
      }
    } catch (error) {
      party.lost(reasonOf(error));
    }
    if (broker.isOpen) broker.destroy();
    await pause(RETRY_MS);
  }
}

export function within<T>(ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${ms / 1000} s`)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function reasonOf(error: unknown): string {
  if (errorCode(error) === 'ECONNREFUSED') return 'nothing listens there';
  const text = describeError(error);
  if (/^WRONGPASS|^ERR AUTH/.test(text)) return 'it refuses the password';
  if (/^NOAUTH/.test(text)) return 'it needs a password';
  if (/closed|offline|ECONNRESET|EPIPE/.test(text)) return 'the connection closed';
  // A server that does not know a command repeats its arguments, and those of AUTH are secret.
  return text.replace(/,? with args beginning with.*/s, '').replace(/\.$/, '');
}
