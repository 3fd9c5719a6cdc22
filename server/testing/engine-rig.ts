import { join } from 'node:path';
import type { SyncRequest } from '@/lib/api/requests';
import type { EventType } from '@/lib/events/catalogue';
import type { JournalEvent, Problem } from '@/lib/events/types';
import { checkOrder } from '@/lib/run/order-rules';
import type { Run } from '@/lib/run/run';
import { Service, type ServiceOptions } from '../service/service';
import { DEFAULT_SETTINGS, type Limits, type Settings } from '../settings/settings';
import { StoreReader } from './store-reader';
import { tempDir } from './temp-store';
import { until } from './until';

export type SettingsChanges = Partial<Omit<Settings, 'limits'>> & { limits?: Partial<Limits> };

/** An operation that has ended. */
export interface Outcome extends Run {
  events: JournalEvent[];
  problems: Problem[];
  ofType<T extends EventType>(type: T): JournalEvent<T>[];
}

const rigs = new Set<EngineRig>();

/** The service inside a test's own process, so that a test can act at the very moment of an event. */
export class EngineRig {
  readonly service: Service;
  readonly events: JournalEvent[] = [];

  constructor(changes: SettingsChanges = {}, options: Partial<ServiceOptions> = {}) {
    const settings = { ...DEFAULT_SETTINGS, ...changes, limits: { ...DEFAULT_SETTINGS.limits, ...changes.limits } };
    this.service = Service.open({ dataDir: join(tempDir(), 'data'), settings, ...options });
    this.service.journal.on('written', ({ events }) => this.events.push(...events));
    rigs.add(this);
  }

  /** Attaches a folder without syncing it. */
  async store(path: string): Promise<RigStore> {
    const { id, database = '' } = await this.service.attach(path, { sync: false });
    return new RigStore(this, id, database);
  }

  /** Resolves with what `read` gives as the first matching event from now on is received. */
  at<T extends EventType, Result>(
    type: T,
    read: (event: JournalEvent<T>) => Result,
    matches: (event: JournalEvent<T>) => boolean = () => true,
  ): Promise<Result> {
    return new Promise((resolve) => {
      const listen = ({ events }: { events: JournalEvent[] }): void => {
        const event = (events.filter((it) => it.type === type) as JournalEvent<T>[]).find(matches);
        if (!event) return;
        this.service.journal.off('written', listen);
        // A command given inside the journal's signal would reach other listeners ahead of these events.
        resolve(Promise.resolve(event).then(read));
      };
      this.service.journal.on('written', listen);
    });
  }

  /** The first matching event, whether it has come already or is yet to. */
  waitFor<T extends EventType>(
    type: T,
    matches: (event: JournalEvent<T>) => boolean = () => true,
  ): Promise<JournalEvent<T>> {
    return until(type, () => (this.events.filter((it) => it.type === type) as JournalEvent<T>[]).find(matches));
  }

  /** Throws if any event so far broke an order rule. */
  async finished(operation: number): Promise<Outcome> {
    await this.service.settled(operation);
    const [broken] = checkOrder(this.events);
    if (broken) throw new Error(`Rule ${broken.rule} is broken: ${JSON.stringify(broken)}`);
    const events = this.events.filter(({ run }) => run === operation);
    return {
      ...this.service.run(operation),
      events,
      problems: events.flatMap((event) => (event.type === 'SYNCSCOPE_PROBLEMS' ? event.data.problems : [])),
      ofType: <T extends EventType>(type: T) => events.filter((it) => it.type === type) as JournalEvent<T>[],
    };
  }

  close(): Promise<void> {
    rigs.delete(this);
    return this.service.close();
  }
}

export class RigStore extends StoreReader {
  constructor(
    readonly rig: EngineRig,
    readonly id: string,
    database: string,
  ) {
    super(database);
  }

  start(request: SyncRequest = {}): Promise<number> {
    return this.rig.service.sync(this.id, request);
  }

  async sync(request: SyncRequest = {}): Promise<Outcome> {
    return this.rig.finished(await this.start(request));
  }

  faults(faults: Parameters<Service['setFaults']>[1]): void {
    this.rig.service.setFaults(this.id, faults);
  }
}

/** A folder, attached to a service of its own. */
export function rigStore(path: string, changes: SettingsChanges = {}): Promise<RigStore> {
  return new EngineRig(changes).store(path);
}

/** What one clean sync of this folder into a new database gives. */
export async function freshContent(path: string, changes: SettingsChanges = {}): Promise<unknown> {
  const store = await rigStore(path, changes);
  await store.sync();
  await store.rig.close();
  return store.content();
}

export async function closeRigs(): Promise<void> {
  await Promise.all([...rigs].map((rig) => rig.close()));
}
