import type { JournalEvent } from '../events/types';
import type { StoresResponse } from './responses';

export interface SocketAuth {
  /** `overview` is the thin stream: `overview` messages in the place of `events`. It needs no `after`. */
  view?: 'events' | 'overview';
  /** The last event that the client has. Left out, it gets only what happens from now on. */
  after?: number;
  token?: string;
  /** The journal that `after` counts in. If the server has another, the client gets `reset`. */
  journal?: string;
  /** A client that would rather take a new snapshot than fall more than this many events behind gets `reset`. */
  maxLag?: number;
}

/** The first has all the stores. Each later one has those that changed, and the ids of those forgotten. */
export interface OverviewMessage extends StoresResponse {
  removed: string[];
}

export interface ServerMessages {
  overview: (message: OverviewMessage) => void;
  events: (events: JournalEvent[]) => void;
  /** The client's place is lost. The stream goes on after `seq`, so a snapshot taken from now on joins up with it. */
  reset: (from: { seq: number; journal: string }) => void;
}
