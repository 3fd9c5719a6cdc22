// What passes between the scheduler and a sync's thread.
import type { EventDraft, Faults, SyncScope } from '@/lib/events/types';
import type { Settings } from '../settings/settings';
import type { AbortReason } from './sync-abort';
import type { RawPath } from './volume/raw-names';
import type { Target } from './volume/store-path';

/** A sync in the background leaves the processor to the server's thread whenever both want it. */
export type Standing = 'foreground' | 'background';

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
  | { command: 'job'; job: Job }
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
