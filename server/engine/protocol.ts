// What passes between the scheduler and a running operation.
import type { EventDraft, Faults, SyncScope } from '@/lib/events/types';
import type { Settings } from '../settings/settings';
import type { AbortReason } from './sync-abort';
import type { RawPath } from './volume/raw-names';
import type { Target } from './volume/store-path';

export interface Job {
  operationId: number;
  store: { id: string; name: string; mountpath: string; uuid: string | null; database: string };
  scope: SyncScope;
  /** `scope.path` as the medium spells it. */
  target: Target;
  faults: Faults;
  settings: Settings;
}

export type Command =
  /** The answer to `ready`: MS_SYNC_STARTED is in the journal. */
  | { command: 'start' }
  /** The answer to `events`. */
  | { command: 'recorded' }
  | { command: 'stop'; reason: AbortReason }
  | { command: 'suspend' | 'resume' }
  | { command: 'priority'; folder: RawPath }
  | { command: 'faults'; faults: Faults };

export type Report =
  | { report: 'ready' }
  /** Their rows are committed. `last` events end the operation, and its database is closed. */
  | { report: 'events'; events: EventDraft[]; last: boolean };

export interface SyncListener {
  /** The operation waits for `start`. */
  ready(): void;
  events(events: EventDraft[]): void;
  /** With a reason, the operation did not report its own end. */
  ended(reason: AbortReason | null): void;
}
