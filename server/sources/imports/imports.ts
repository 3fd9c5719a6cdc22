import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_CAPTURE_BYTES, MAX_FILE_BYTES, type ImportResponse, type UnitDatabaseResponse } from '@/lib/api/responses';
import type { Labels } from '@/lib/events/labels';
import type { EventBody, EventDraft } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import type { QnxVersion } from '@/lib/unit-log/error-names';
import type { RunTerms } from '@/lib/unit-log/unit-runs';
import { now } from '../../clock';
import type { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import type { Service } from '../../service/service';
import { unpacked } from '../capture/file-kinds';
import { CHUNK_BYTES, checkFileSize } from '../capture/limits';
import { SavedFile, termsOf, type SavedFileOptions } from '../capture/saved-file';
import type { Source } from '../source';
import { readUnitFolders } from '../unit-folders/unit-database';
import type { UnitFolders } from '../unit-folders/unit-folders';
import { Spool, save, saving } from './spool';

const RETRY_MS = 2000;
const RUNS_DELETED_A_TURN = 200;
/** How often the dashboard is told how far a long import is. */
const STATUS_EVERY_MS = 500;

export interface ImportRequest {
  name: string;
  qnx?: QnxVersion;
  labels?: Labels;
  /** As the client declared it. */
  size?: number;
}

/**
 * Each imported file becomes a store of its own. It is read twice: as it arrives, to refuse it before the journal
 * has heard of it, and then into the journal, a chunk in each turn of the event loop.
 */
export class Imports implements Source {
  private readonly writing = new Set<string>();
  private readonly stopping = new AbortController();
  private readonly journal: Journal;
  private readonly spool: Spool;

  constructor(
    private readonly service: Service,
    private readonly defaults: { qnx: QnxVersion; terms: RunTerms },
    private readonly folders: UnitFolders,
  ) {
    this.journal = service.journal;
    this.spool = new Spool(service.dataDir);
  }

  add(body: AsyncIterable<Buffer>, request: ImportRequest): Promise<ImportResponse> {
    return this.spool.withFile(async (path) => {
      let [runs, bytes] = [0, 0];
      const { name, size = 0 } = request;
      const trial = new SavedFile({ ...this.optionsOf(request), store: '', nextRunId: () => ++runs, verifyOnly: true });
      for await (const chunk of unpacked(saving(path, body), name)) {
        trial.push(chunk);
        bytes += chunk.length;
        // By then it has shown whether it is DLT, even if it begins in the middle of a message.
        if (bytes < 2 * CHUNK_BYTES) continue;
        checkFileSize(`"${name}"`, Math.max(size, bytes), trial.isDlt ? MAX_CAPTURE_BYTES : MAX_FILE_BYTES);
      }
      trial.end();
      return this.write(path, request);
    });
  }

  /** Each mediastore has folder ids of its own, so in a log of several, `runId` picks the run that this one fits. */
  async useUnitDatabase(id: string, body: AsyncIterable<Buffer>, runId?: number): Promise<UnitDatabaseResponse> {
    const { service } = this;
    const { kind, name, runs, log } = service.store(id);
    if (kind !== 'log' && (kind !== 'import' || runs.some((run) => run.source !== 'unit'))) {
      throw new Refusal('conflict', `"${name}" is not a head unit's log. Its folders have their names already.`);
    }
    if (log?.state === 'importing') throw new Refusal('conflict', `"${name}" is being imported. Wait for that to end.`);
    if (runId !== undefined && service.run(runId).store !== id) {
      throw new Refusal('not-found', `Run ${runId} is not one of "${name}".`);
    }
    const folders = await this.spool.withFile(async (path) => {
      let bytes = 0;
      await save(path, body, (chunk) => checkFileSize('The file', (bytes += chunk.length)));
      return readUnitFolders(path, 'The file');
    });
    const named =
      runId === undefined
        ? await this.folders.nameStore(service.store(id).id, folders)
        : Number(await this.folders.nameRun(service.run(runId), folders));
    return { folders: folders.length, runs: named };
  }

  /** Takes back the imports that a crash or a stop cut short. */
  async start(): Promise<void> {
    for (const { id, kind, log } of this.journal.overview.stores) {
      if (kind === 'import' && log?.state === 'importing') await this.takeBack(id);
    }
  }

  close(): void {
    this.stopping.abort(new Refusal('shut-down', 'Syncscope is stopping, so nothing was imported.'));
  }

  /** Retention leaves imported runs alone, so they go with their store. */
  async forget({ id, name, kind }: Store): Promise<void> {
    if (kind !== 'import') return;
    if (this.writing.has(id)) throw new Refusal('conflict', `"${name}" is being imported. Forget it when that ends.`);
    await this.deleteRuns(id);
  }

  /** An exported run was judged elsewhere, so this service's own labels and budgets are not put on it. */
  private optionsOf({ name, qnx, labels }: ImportRequest): Omit<SavedFileOptions, 'store' | 'nextRunId'> {
    const { defaults } = this;
    const terms = termsOf({ ...defaults.terms.labels, ...labels }, defaults.terms.budgets);
    return { storeName: name, qnx: qnx ?? defaults.qnx, terms, runTerms: termsOf(labels) };
  }

  private async write(path: string, request: ImportRequest): Promise<ImportResponse> {
    const { name } = request;
    const { journal } = this;
    const identity = `import:${randomUUID()}`;
    const store = journal.history.storeId(identity, name);
    const result: ImportResponse = { store, operation_id: null, runs: 0 };
    const nextRunId = (): number => {
      result.runs += 1;
      return (result.operation_id = journal.nextRunId());
    };
    const file = new SavedFile({ ...this.optionsOf(request), store, nextRunId });
    const about = (body: EventBody): EventDraft => ({ ...body, time: now(), store });
    const status = (state: 'importing' | 'ended'): EventDraft =>
      about({ type: 'SYNCSCOPE_LOG_STATUS', data: file.status(state) });

    const data = { name, kind: 'import', mountpath: null, identity } as const;
    this.append([about({ type: 'SYNCSCOPE_STORE_ATTACHED', data }), status('importing')]);
    this.writing.add(store);
    try {
      let toldAt = performance.now();
      for await (const chunk of unpacked(createReadStream(path, { highWaterMark: CHUNK_BYTES }), name)) {
        const drafts = file.push(chunk);
        if (performance.now() - toldAt > STATUS_EVERY_MS) {
          toldAt = performance.now();
          drafts.push(status('importing'));
        }
        this.append(drafts);
        await nextTurn();
      }
      this.append([...file.end(), status('ended')]);
      return result;
    } catch (error) {
      // Deleting takes room too, which may be what ran out.
      await rm(path);
      await this.keepTakingBack(store);
      throw error;
    } finally {
      this.writing.delete(store);
    }
  }

  /** If the journal cannot take this now, it is tried again, and at the latest by the next start. */
  private async keepTakingBack(store: string): Promise<void> {
    try {
      await this.takeBack(store);
    } catch {
      if (!this.stopping.signal.aborted) setTimeout(() => void this.keepTakingBack(store), RETRY_MS).unref();
    }
  }

  private async takeBack(store: string): Promise<void> {
    await this.deleteRuns(store);
    if (this.journal.store(store)) this.append([{ time: now(), store, type: 'SYNCSCOPE_STORE_FORGOTTEN', data: {} }]);
  }

  private async deleteRuns(store: string): Promise<void> {
    do {
      await nextTurn();
      this.stopping.signal.throwIfAborted();
    } while (this.journal.deleteRunsOf(store, RUNS_DELETED_A_TURN) > 0);
  }

  private append(drafts: EventDraft[]): void {
    this.stopping.signal.throwIfAborted();
    if (drafts.length > 0) this.journal.append(drafts);
  }
}
