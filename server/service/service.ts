import { basename, resolve } from 'node:path';
import type { FaultsRequest, NoteRequest, StoreSettingsRequest, SyncRequest } from '@/lib/api/requests';
import { NO_FAULTS } from '@/lib/events/faults';
import { faultOfLabels, type Labels } from '@/lib/events/labels';
import type { EventBody } from '@/lib/events/types';
import { MAX_NOTES } from '@/lib/run/fold-run';
import { isEngineStore, type Store } from '@/lib/run/overview';
import { positionOf, type Run } from '@/lib/run/run';
import { now } from '../clock';
import type { Job } from '../engine/protocol';
import { Scheduler } from '../engine/scheduler/scheduler';
import { SyncAbort, type AbortReason } from '../engine/sync-abort';
import type { SyncHost } from '../engine/scheduler/sync-host';
import { isNotAnswering } from '../engine/volume/probe';
import { Journal } from '../journal/journal';
import { packageVersion } from '../package-root';
import { Refusal } from '../refusal';
import type { Settings } from '../settings/settings';
import { describeError } from '../system-error';
import { DataFolder, refuseInside } from './data-folder';
import { identify, uuidOf } from './identify';
import { faultPath, priorityFolder, scopeOf } from './scope';
import { startEvents } from './start-events';
import { StoreSettings } from './store-settings';

const CANCELLED = { error: 'USERCANCEL', cause: 'cancelled', message: 'The sync was cancelled.' } as const;
const SUPERSEDED = { error: 'USERCANCEL', cause: 'superseded', message: 'A newer sync took its place.' } as const;
const SHUT_DOWN = { error: 'USERCANCEL', cause: 'shutdown', message: 'The service was shut down.' } as const;

export interface ServiceOptions {
  dataDir?: string;
  settings: Settings;
  /** The settings before `--profile` overlaid them, if it did. */
  unprofiled?: Settings;
  /** For every run. */
  labels?: Labels;
  readOnly?: boolean;
  demo?: boolean;
  /** For the message that a second process gets. */
  command?: 'serve' | 'sync';
  spawn?: () => SyncHost;
}

export interface AttachOptions {
  kind?: 'folder' | 'watched' | 'demo';
  name?: string;
  database?: string;
  /** Left out, `autoSync` decides between a sync and SYNC_SKIPPED. */
  sync?: boolean;
}

type EngineStore = Store & { mountpath: string; database: string };

/** Every command that the API and the command line can give. What comes of each is read from the journal. */
export class Service {
  readonly dataDir: string;
  private readonly scheduler: Scheduler;
  private readonly storeSettings: StoreSettings;
  private readonly forgetHooks: ((store: Store) => Promise<void> | void)[] = [];
  private shuttingDown: Promise<void> | null = null;
  private closing: Promise<void> | null = null;

  static open(options: ServiceOptions): Service {
    const { dataDir, settings, readOnly = false, demo = false, command = 'serve' } = options;
    const folder = DataFolder.claim(command, dataDir);
    try {
      const { journal, notice } = Journal.open(folder.journalPath, settings.keepRuns);
      journal.append(startEvents(journal, folder, { version: packageVersion(), readOnly, demo }, notice));
      return new Service(journal, notice, folder, options);
    } catch (error) {
      folder.release();
      if (error instanceof Refusal) throw error;
      throw new Refusal('storage', `Cannot open the journal ${folder.journalPath}: ${describeError(error)}.`);
    }
  }

  private constructor(
    readonly journal: Journal,
    /** Says that a corrupt journal was set aside. */
    readonly notice: string | null,
    private readonly folder: DataFolder,
    private readonly options: ServiceOptions,
  ) {
    this.dataDir = folder.path;
    this.storeSettings = new StoreSettings(journal, options.settings, options.unprofiled ?? options.settings);
    this.scheduler = new Scheduler(journal, options.settings.maxThreads, options.spawn);
    journal.on('trouble', (message, diskFull) => {
      this.scheduler.abandonAll({ error: 'DATABASE', cause: diskFull ? 'disk-full' : 'database', message });
    });
  }

  store(id: string): Store {
    return this.journal.store(id) ?? refuse('not-found', `There is no mediastore "${id}".`);
  }

  run(id: number): Run {
    return this.journal.history.run(id) ?? refuse('not-found', `There is no operation ${id}.`);
  }

  async attach(path: string, { kind = 'folder', name, database, sync }: AttachOptions): Promise<Store> {
    const { identity, mountpath } = await identify(path, this.journal.overview.stores);
    const known = this.journal.overview.stores.find((store) => store.identity === identity);
    const settings = await this.storeSettings.of(known);
    await refuseInside(mountpath, this.dataDir, 'data folder', '--data');
    this.assertRunning();
    name ??= basename(resolve(path)) || mountpath;
    database ??= this.storeSettings.databaseFor(settings, this.folder.databaseOf(identity));
    const id = this.journal.history.storeId(identity, name);
    for (const other of this.journal.overview.stores.filter(isEngineStore)) {
      const wasReplaced = other.id !== id && other.mountpath === mountpath;
      if (wasReplaced || (other.id === id && other.mountpath !== mountpath)) this.remove(other.id);
    }
    this.append(id, { type: 'SYNCSCOPE_STORE_ATTACHED', data: { name, kind, mountpath, identity, database } });
    if (sync ?? this.options.settings.autoSync) await this.sync(id, {});
    else if (sync === undefined) this.append(id, { type: 'MMSYNC_EVENT_SYNC_SKIPPED', data: {} });
    return this.store(id);
  }

  /** The medium has gone. Its database and its place on the list stay. */
  remove(id: string): void {
    const store = this.journal.store(id);
    if (!store?.present || this.closing) return;
    this.record(id, { type: 'SYNCSCOPE_STORE_REMOVED', data: {} });
    void this.stopSyncs(id, SyncAbort.removed(`The medium at ${store.mountpath} was removed.`).reason);
  }

  /** Takes a store off the list. A mediastore's database and past runs are kept. */
  async forget(id: string): Promise<void> {
    const store = this.store(id);
    for (const hook of this.forgetHooks) await hook(store);
    // A sync asked for while another is stopping has to be stopped too.
    while (this.scheduler.isBusy(id)) await this.stopSyncs(id);
    if (this.journal.store(id)) this.append(id, { type: 'SYNCSCOPE_STORE_FORGOTTEN', data: {} });
  }

  /** The hook runs before a store is forgotten, and may refuse. */
  onForget(hook: (store: Store) => Promise<void> | void): void {
    this.forgetHooks.push(hook);
  }

  sync(id: string, request: SyncRequest): Promise<number> {
    return this.submit(id, request, false);
  }

  reset(id: string): Promise<number> {
    return this.submit(id, { cancelCurrent: true }, true);
  }

  setFaults(id: string, request: FaultsRequest): Store {
    this.engineStore(id);
    const { latencyMs, unreadable, pulled, locked } = { ...NO_FAULTS, ...request };
    const faults = {
      latencyMs,
      unreadable: [...new Set(unreadable.map(faultPath))],
      pulled,
      ...(locked && { locked }),
    };
    this.append(id, { type: 'SYNCSCOPE_FAULTS_SET', data: faults });
    this.scheduler.setFaults(id, faults);
    return this.store(id);
  }

  /** The store syncs again at once, as its last run no longer speaks for it. */
  async setSettings(id: string, request: StoreSettingsRequest): Promise<Store> {
    this.assertRunning();
    await this.storeSettings.set(this.engineStore(id), request);
    if (this.store(id).present) await this.sync(id, { cancelCurrent: true });
    return this.store(id);
  }

  /** Those that a sync of this store runs under. */
  settingsOf(id: string): Promise<Settings> {
    return this.storeSettings.of(this.store(id));
  }

  /** The service's settings as they are without `--profile`. */
  get unprofiled(): Settings {
    return this.options.unprofiled ?? this.options.settings;
  }

  stopSyncs(id: string, reason: AbortReason = CANCELLED): Promise<void> {
    return this.scheduler.stop(({ store }) => store.id === id, reason);
  }

  /** Resolves when the operation has ended, even if the journal could not record that. */
  settled(id: number): Promise<void> {
    return this.scheduler.ended(id);
  }

  cancel(id: number): void {
    this.openJob(id);
    void this.scheduler.stop(({ operationId }) => operationId === id, CANCELLED);
  }

  suspend(id: number): void {
    this.openJob(id);
    if (this.scheduler.isWaiting(id))
      refuse('conflict', `Operation ${id} is still waiting, so it cannot be suspended.`);
    this.scheduler.send(id, { command: 'suspend' });
  }

  resume(id: number): void {
    this.openJob(id);
    this.scheduler.send(id, { command: 'resume' });
  }

  async prioritize(id: number, path: string): Promise<void> {
    const folder = await priorityFolder(this.openJob(id), path);
    this.openJob(id);
    this.scheduler.send(id, { command: 'priority', folder });
  }

  addNote(id: number, { text, at }: NoteRequest): void {
    const run = this.run(id);
    if (run.notes.length >= MAX_NOTES) refuse('too-many', `A run takes at most ${MAX_NOTES} notes.`);
    const end = positionOf(run, now());
    const data = { text, at: Math.min(at ?? end, end) };
    this.journal.append([{ time: now(), store: run.store, run: id, type: 'SYNCSCOPE_NOTE', data }]);
  }

  shutdown(): Promise<void> {
    if (this.shuttingDown || this.closing) return this.shuttingDown ?? Promise.resolve();
    this.record(null, { type: 'MMSYNC_EVENT_SHUTDOWN', data: {} });
    return (this.shuttingDown = this.scheduler
      .stop(() => true, SHUT_DOWN)
      .then(() => this.record(null, { type: 'MMSYNC_EVENT_SHUTDOWN_COMPLETED', data: {} })));
  }

  /** Ends any sync that still runs, and gives up the data folder. */
  close(): Promise<void> {
    return (this.closing ??= (this.shuttingDown ?? this.scheduler.stop(() => true, SHUT_DOWN)).then(() => {
      this.journal.close();
      this.folder.release();
    }));
  }

  private async submit(id: string, request: SyncRequest, reset: boolean): Promise<number> {
    const { present, kind, name, mountpath, database } = this.engineStore(id);
    this.assertRunning();
    const labels = { ...this.options.labels, ...request.labels };
    const fault = faultOfLabels(labels);
    if (fault !== null) refuse('bad-request', fault);
    if (!present) await this.findAgain(id, mountpath, { kind: kind === 'watched' ? kind : 'folder', name, database });
    const settings = await this.settingsOf(id);
    const { scope, target } = await scopeOf(mountpath, request, settings, this.store(id).faults);
    this.assertRunning();
    this.journal.assertWritable();
    const store = this.withDatabaseFor(this.engineStore(id), settings);
    if (request.cancelCurrent) void this.stopSyncs(id, SUPERSEDED);
    return this.scheduler.submit({
      store: { id, name, mountpath, database: store.database, uuid: uuidOf(store) },
      scope: { ...scope, reset },
      target,
      faults: store.faults,
      settings,
      labels,
    });
  }

  private withDatabaseFor(store: EngineStore, settings: Settings): EngineStore {
    const { id, name, kind, mountpath, identity } = store;
    const database = this.storeSettings.databaseFor(settings, this.folder.databaseOf(identity), store.database);
    if (database === store.database) return store;
    this.append(id, { type: 'SYNCSCOPE_STORE_ATTACHED', data: { name, kind, mountpath, identity, database } });
    return { ...store, database };
  }

  /** Nothing may be watching a removed store's path any more, so a request looks for itself. */
  private async findAgain(id: string, mountpath: string, options: AttachOptions): Promise<void> {
    const medium = await identify(mountpath, [this.store(id)]).catch((error: unknown) => {
      if (isNotAnswering(error)) throw error;
    });
    const isBack = medium?.identity === this.store(id).identity && !medium.isBare;
    if (!isBack) refuse('conflict', `${options.name} is not at ${mountpath}. Insert it, then sync again.`);
    await this.attach(mountpath, { ...options, sync: false });
  }

  private engineStore(id: string): EngineStore {
    const store = this.store(id);
    const { mountpath, database } = store;
    if (isEngineStore(store) && mountpath !== null && database !== undefined) return { ...store, mountpath, database };
    return refuse('conflict', `${store.name} is a recording, not a mediastore, so it takes no commands.`);
  }

  private openJob(id: number): Job {
    const { source, imported } = this.run(id);
    const why = source === 'unit' || imported ? 'is a recording, so it takes no commands' : 'has ended already';
    return this.scheduler.jobOf(id) ?? refuse('conflict', `Operation ${id} ${why}.`);
  }

  private assertRunning(): void {
    if (this.shuttingDown || this.closing) refuse('shut-down', 'The service is shut down. Restart Syncscope to sync.');
  }

  private append(store: string, body: EventBody): void {
    this.journal.append([{ time: now(), store, ...body }]);
  }

  private record(store: string | null, body: EventBody): void {
    this.journal.record([{ time: now(), store, ...body }]);
  }
}

function refuse(...[code, message]: ConstructorParameters<typeof Refusal>): never {
  throw new Refusal(code, message);
}
