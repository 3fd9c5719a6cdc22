// What passes between the scheduler and a running operation.
import type { Labels } from '@/lib/events/labels';
import type { EventDraft, Faults, SyncScope } from '@/lib/events/types';
import type { Settings } from '../settings/settings';
import type { AbortReason } from './sync-abort';

/** A folder, or one file in it, as the medium spells them. */
export interface Target {
  folder: string;
  file: string | null;
}

/** What an operation is asked to do. */
export interface Job {
  operationId: number;
  store: { id: string; name: string; mountpath: string; uuid: string | null; database: string };
  scope: SyncScope;
  /** Where `scope.path` leads. */
  target: Target;
  faults: Faults;
  /** The store's own: its profile and encoding may differ from the service's. */
  settings: Settings;
  labels: Labels;
}

export type Command =
  /** The answer to `ready`: MS_SYNC_STARTED is in the journal. */
  | { command: 'start' }
  /** The answer to `events`. */
  | { command: 'recorded' }
  | { command: 'stop'; reason: AbortReason }
  | { command: 'suspend' | 'resume' }
  | { command: 'priority'; folder: Target['folder'] }
  | { command: 'faults'; faults: Faults };

export type Report =
  | { report: 'ready' }
  /** Their rows are committed. `last` events end the operation, and its database is closed. */
  | { report: 'events'; events: EventDraft[]; last: boolean };
