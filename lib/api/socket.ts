import type { JournalEvent } from '../events/types';

export interface SocketAuth {
  /** The last event that the client has. Left out, it gets only what happens from now on. */
  after?: number;
  token?: string;
  /** The journal that `after` counts in. If the server has another, the client gets `reset`. */
  journal?: string;
  /** A client that would rather take a new snapshot than fall more than this many events behind gets `reset`. */
  maxLag?: number;
}

export interface ServerMessages {
  events: (events: JournalEvent[]) => void;
  /** The client's place is lost. The stream goes on after `seq`, so a snapshot taken from now on joins up with it. */
  reset: (from: { seq: number; journal: string }) => void;
}
