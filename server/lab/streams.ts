// A bench's two streams: how messages are put in, and how they are checked as they come out.
import type { z } from 'zod';
import { LAB_FORMAT, MAX_MESSAGE_LENGTH, type RunMessage, type StateMessage } from '@/lib/lab/messages';
import { describeIssue } from '../describe-issue';
import { keyOf, type Broker } from './broker';

/** For each bench, in its stream and on a wall. */
export const RUNS_KEPT = 1000;
/** A bench that has been silent for this long leaves the lab. */
export const FORGET_AFTER_MS = 7 * 24 * 3600_000;

/** The runs go in with the state, so a wall that sees a verdict also has its run. */
export async function publish(broker: Broker, bench: string, state: StateMessage, runs: RunMessage[]): Promise<void> {
  const transaction = broker.multi();
  for (const [kind, messages, threshold] of [
    ['runs', runs, RUNS_KEPT],
    ['state', [state], 1],
  ] as const) {
    const key = keyOf(kind, bench);
    for (const message of messages) {
      transaction.xAdd(key, '*', { json: JSON.stringify(message) }, { TRIM: { strategy: 'MAXLEN', threshold } });
    }
    transaction.pExpire(key, FORGET_AFTER_MS);
  }
  await transaction.exec();
}

/** The message in a stream's entry, or else why it cannot be read, fit to follow a colon. */
export function readEntry<Message extends object>(
  schema: z.ZodType<Message>,
  { json = '' }: { json?: string },
): Message | string {
  if (json.length > MAX_MESSAGE_LENGTH) return 'it is larger than 1 MB';
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return 'it is not JSON';
  }
  const version = value instanceof Object && 'version' in value ? value.version : undefined;
  if (typeof version === 'number' && version > LAB_FORMAT) return `it has format ${version}, which needs a newer wall`;
  const result = schema.safeParse(value);
  return result.success ? result.data : describeIssue(result.error).replace(/\.$/, '').slice(0, 200);
}
