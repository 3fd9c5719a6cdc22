// What the two streams share. A client is sent nothing until its connection is ready, so a slow one has no queue to grow.
import type { ServerMessages, SocketAuth } from '@/lib/api/socket';

/** A client's connection. */
export interface Outlet {
  readonly id: string;
  /** False while the last message is still waiting to be handed to the network. */
  ready: boolean;
  drop(): void;
}

/** Sends one message, which is encoded once for all these clients. It needs at least one. */
export type Broadcast = <Name extends keyof ServerMessages>(
  outlets: Outlet[],
  name: Name,
  ...body: Parameters<ServerMessages[Name]>
) => void;

export interface Feed {
  /** Whether every client has been sent all that there is. */
  readonly settled: boolean;
  add(outlet: Outlet, auth: SocketAuth): void;
  remove(outlet: Outlet): void;
  /** Some outlet is ready again. */
  wake(): void;
  close(): void;
}

/** The ready clients that are not at `end`, by their place. Those in one place can share a message. */
export function waitingByPlace<Place>(places: Map<Outlet, Place>, end: Place): Map<Place, Outlet[]> {
  const groups = new Map<Place, Outlet[]>();
  for (const [outlet, place] of places) {
    if (outlet.ready && place !== end) groups.set(place, [...(groups.get(place) ?? []), outlet]);
  }
  return groups;
}

export function allAt<Place>(places: Map<Outlet, Place>, end: Place): boolean {
  return [...places].every(([outlet, place]) => outlet.ready && place === end);
}
