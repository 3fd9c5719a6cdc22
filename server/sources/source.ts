import type { Store } from '@/lib/run/overview';
import type { Service } from '../service/service';

/** Whatever feeds the journal of its own accord: the mount watcher, followed logs and DLT daemons, and imports. */
export interface Source {
  /** Resolves once the stores that it has at the start are on the list. */
  start(): Promise<void>;
  /** Stops feeding. It is called even if `start` failed. */
  close(): Promise<void> | void;
  /** Runs before any store is forgotten, its own or not, and may refuse. */
  forget?(store: Store): Promise<void>;
}

/** Starts the sources in turn. `atStop` is handed each one's way to stop before that one starts. */
export async function startSources(
  service: Service,
  sources: readonly Source[],
  atStop: (stop: () => Promise<void> | void) => void,
): Promise<void> {
  for (const source of sources) {
    atStop(() => source.close());
    service.onForget((store) => source.forget?.(store));
    await source.start();
  }
}
