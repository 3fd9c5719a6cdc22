import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PASS } from '@/lib/events/passes';
import type { Store } from '@/lib/run/overview';
import { isOpen } from '@/lib/run/run';
import type { Written } from '../journal/write-events';
import { Refusal } from '../refusal';
import type { Service } from '../service/service';
import { describeError } from '../system-error';
import { DEMO_STORES, NIGHTLY_BUILDS, NIGHTLY_STORE, type DemoStore } from './stores';
import { writeStore } from './write-store';

/** Writes a few stores into the data folder and has the engine sync them. It acts only as a tester could. */
export class Demo {
  private readonly folder: string;
  private starting: Promise<number[]> | null = null;

  constructor(private readonly service: Service) {
    this.folder = join(service.dataDir, 'demo');
  }

  /** Starts the next round, and returns its operations. Calls that overlap share one. */
  run(): Promise<number[]> {
    return (this.starting ??= this.startRound().finally(() => (this.starting = null)));
  }

  private async startRound(): Promise<number[]> {
    const { service } = this;
    if (service.journal.overview.service.state !== 'running') {
      throw new Refusal('shut-down', 'The service is shut down. Restart Syncscope to run the demo again.');
    }
    // Last first: one that waits would otherwise take the thread that another gives up.
    const shown = service.journal.overview.stores.filter(({ kind }) => kind === 'demo').reverse();
    await Promise.all(shown.map(({ id }) => service.stopSyncs(id)));
    const round = await this.writeMedia();

    const stores = new Map<DemoStore, Store>();
    for (const store of DEMO_STORES) stores.set(store, await this.attach(store));
    // It comes last on the list, but its times must not include a wait behind the others.
    await this.makeHistory();
    const operations: number[] = [];
    for (const [plan, store] of stores) operations.push(await this.sync(plan, store, round));
    return operations;
  }

  private async writeMedia(): Promise<number> {
    const counter = join(this.folder, 'rounds');
    const round = Number(/^\d{1,9}/.exec(await readFile(counter, 'utf8').catch(() => ''))?.[0] ?? 0);
    try {
      await Promise.all(
        [...DEMO_STORES, NIGHTLY_STORE].map((store) =>
          writeStore(join(this.folder, store.folder), store.contents(round)),
        ),
      );
      await writeFile(counter, `${round + 1}\n`);
    } catch (error) {
      throw new Refusal('storage', `Cannot write the demo's media to ${this.folder}: ${describeError(error)}.`);
    }
    return round;
  }

  private attach({ folder, name }: DemoStore): Promise<Store> {
    return this.service.attach(join(this.folder, folder), { kind: 'demo', name, sync: false });
  }

  /** One sync for each build, once in a data folder. */
  private async makeHistory(): Promise<void> {
    const { service } = this;
    const { id, runs } = await this.attach(NIGHTLY_STORE);
    if (runs.length > 0) return;
    // A first sync is other work than the forced ones that follow it.
    await service.settled(await service.sync(id, {}));
    for (const { build, latencyMs } of NIGHTLY_BUILDS) {
      service.setFaults(id, { latencyMs });
      await service.settled(
        await service.sync(id, { force: true, labels: { build: `${build}`, latency: `${latencyMs} ms` } }),
      );
    }
  }

  private async sync(plan: DemoStore, { id, settings }: Store, round: number): Promise<number> {
    const { service } = this;
    const { latencyMs, unreadable = [], mishap, profile } = plan;
    service.setFaults(id, { latencyMs, unreadable });
    // This starts a sync, which the request below then returns.
    const needsProfile = profile !== undefined && settings?.profile?.name !== profile;
    if (needsProfile) await service.setSettings(id, { profile });
    // Without `force`, a later round would read only its few new files and be over before anyone saw it.
    const operation = await service.sync(id, { force: round > 0 && !needsProfile });
    if (mishap) this.injectDuring(operation, mishap);
    return operation;
  }

  private injectDuring(operation: number, { fault, share }: NonNullable<DemoStore['mishap']>): void {
    const { service } = this;
    const watch = ({ runs }: Written): void => {
      const run = runs.find(({ id }) => id === operation);
      if (!run) return;
      const { pass, done = 0, total } = run.progress ?? {};
      const isDue = pass === PASS.metadata && done >= (total ?? Infinity) * share;
      if (isOpen(run) && !isDue) return;
      service.journal.off('written', watch);
      // The journal's other listeners must hear these events before the one that the fault adds.
      queueMicrotask(() => this.inject(operation, fault));
    };
    service.journal.on('written', watch);
  }

  private inject(operation: number, fault: 'pulled' | 'locked'): void {
    const { service } = this;
    const run = service.journal.history.run(operation);
    if (!run || !isOpen(run)) return;
    try {
      service.setFaults(run.store, { ...service.store(run.store).faults, [fault]: true });
    } catch (error) {
      // A service that is stopping, or a full disk, ends the run by itself.
      if (!(error instanceof Refusal)) throw error;
    }
  }
}
