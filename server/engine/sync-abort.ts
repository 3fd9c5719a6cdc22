import type { AbortCause, SyncError } from '@/lib/events/sync-errors';
import type { EventBody } from '@/lib/events/types';
import { errorCode } from '../system-error';

export interface AbortReason {
  error: SyncError;
  cause: AbortCause;
  /** A sentence for a tester. */
  message: string;
}

/** What an operation's last event says of the whole. */
export type Totals = NonNullable<EventBody<'MMSYNC_EVENT_MS_SYNCCOMPLETE'>['detail']>;

/** Thrown to end a sync from any depth. */
export class SyncAbort extends Error {
  constructor(readonly reason: AbortReason) {
    super(reason.message);
  }

  static removed(message: string): SyncAbort {
    return new SyncAbort({ error: 'READ', cause: 'removed', message });
  }

  static notAnswering(mountpath: string, evidence: string): SyncAbort {
    const message = `The medium at ${mountpath} is not answering: ${evidence}.`;
    return new SyncAbort({ error: 'READ', cause: 'not-answering', message });
  }

  static crashed(error: unknown, isOutOfMemory = errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'): SyncAbort {
    return new SyncAbort({
      error: isOutOfMemory ? 'MEMORY_ALLOCATION' : 'NOTSPECIFIED',
      cause: 'crashed',
      message: `A worker crashed: ${error instanceof Error ? error.message : String(error)}`,
    });
  }
}

/** The events that end an operation. A medium that has gone is first reported as a read error. */
export function abortEvents(operation_id: number, reason: AbortReason, folderid = 0, totals: Totals = {}): EventBody[] {
  const { error, cause, message } = reason;
  const abort: EventBody = {
    type: 'MMSYNC_EVENT_SYNCABORTED',
    data: { operation_id, error },
    detail: { cause, message, ...totals },
  };
  if (error !== 'READ') return [abort];
  const data = { operation_id, type: error, param: folderid };
  return [{ type: 'MMSYNC_EVENT_SYNC_ERROR', data, detail: { message } }, abort];
}
