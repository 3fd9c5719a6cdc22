import type { z } from 'zod';
import type { EventType, MMSYNC_EVENTS, MmsyncType, SyncscopeType } from './catalogue';
import type * as schemas from './schemas';

export type SyncScope = z.infer<typeof schemas.syncScopeSchema>;
export type Faults = z.infer<typeof schemas.faultsSchema>;
export type Counts = z.infer<typeof schemas.countsSchema>;
export type Problem = z.infer<typeof schemas.problemSchema>;
export type Budgets = z.infer<typeof schemas.budgetsSchema>;
export type Spent = z.infer<typeof schemas.spentSchema>;
export type LogStatus = z.infer<typeof schemas.logStatusSchema>;

type Payload<T extends MmsyncType> = (typeof schemas.MMSYNC_PAYLOADS)[(typeof MMSYNC_EVENTS)[T]['payload']];

type Bodies = {
  [T in MmsyncType]: { type: T; data: z.infer<Payload<T>['data']>; detail?: z.infer<Payload<T>['detail']> };
} & {
  [T in SyncscopeType]: { type: T; data: z.infer<(typeof schemas.SYNCSCOPE_PAYLOADS)[T]>; detail?: undefined };
};

/** What happened. */
export type EventBody<T extends EventType = EventType> = Bodies[T];
export type EventData<T extends EventType> = Bodies[T]['data'];

/** What happened, when and to what: all that a source knows. */
export type EventDraft<T extends EventType = EventType> = EventBody<T> & {
  /** Milliseconds since the epoch. */
  time: number;
  /** Null for the service as a whole. */
  store: string | null;
  /** The run's id, which stays unique where a unit's `operation_id` does not. */
  run?: number;
};

/** A draft that the journal has stored and numbered. */
export type JournalEvent<T extends EventType = EventType> = EventDraft<T> & { seq: number; code?: number };
