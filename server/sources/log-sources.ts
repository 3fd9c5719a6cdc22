import { copyFile, mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ImportResponse, UnitDatabaseResponse } from '@/lib/api/responses';
import { DEFAULT_QNX, type QnxVersion } from '@/lib/unit-log/error-names';
import type { FolderNames, NamedFolder } from '@/lib/unit-log/folder-names';
import { Refusal } from '../refusal';
import type { Service } from '../service/service';
import { describeError } from '../system-error';
import { Imports } from './files/imports';
import { Spool, save } from './files/spool';
import { readUnitFolders } from './files/unit-database';
import { Tails, resolveTails, type Tail } from './follow/tails';
import { checkFileSize } from './limits';
import { nameRunFolders, nameStoreFolders } from './name-folders';

/** What `--tail`, `--qnx` and `--unit-db` ask for. */
export interface LogPlan {
  tails: Tail[];
  qnx: QnxVersion;
  folders: NamedFolder[] | null;
}

/** Finds what is wrong with these options, without touching the data folder. */
export async function planLogs(options: { tail: string[]; qnx?: QnxVersion; unitDb?: string }): Promise<LogPlan> {
  const { tail, qnx = DEFAULT_QNX, unitDb } = options;
  if (unitDb !== undefined && tail.length === 0) {
    throw new Refusal('bad-request', '--unit-db names the folders of a followed log, so it needs --tail.');
  }
  return { tails: await resolveTails(tail), qnx, folders: unitDb === undefined ? null : await readCopyOf(unitDb) };
}

/** The second source of events: followed logs, and imported logs and runs. */
export class LogSources {
  private readonly stopping = new AbortController();
  private readonly spool: Spool;
  private readonly imports: Imports;
  private readonly tails: Tails;

  constructor(
    private readonly service: Service,
    private readonly plan: LogPlan,
  ) {
    this.spool = new Spool(service.dataDir);
    this.imports = new Imports(service.journal, this.spool, this.stopping.signal);
    this.tails = new Tails(service.journal, plan.qnx);
    service.onForget(async (store) => {
      if (store.kind === 'import') await this.imports.forget(store);
      if (store.kind !== 'log') return;
      await this.tails.release(store);
      this.keepFolders(store.id, []);
    });
  }

  async start(): Promise<void> {
    const { tails, folders } = this.plan;
    await this.imports.clearUnfinished();
    const stores = tails.map((tail) => ({ id: this.tails.attach(tail), tail }));
    await this.tails.releaseOthers(stores.map(({ id }) => id));
    const follow = async ({ id, tail }: (typeof stores)[number]): Promise<void> => {
      const isNew = folders !== null && JSON.stringify(folders) !== JSON.stringify(this.keptFolders(id));
      if (isNew) await this.nameStore(id, folders);
      await this.tails.start(id, tail, byId(this.keptFolders(id)));
    };
    await Promise.all(stores.map(follow));
  }

  import(body: AsyncIterable<Buffer>, name: string, qnx = this.plan.qnx): Promise<ImportResponse> {
    return this.imports.add(body, { name, qnx });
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
        ? await this.nameStore(service.store(id).id, folders)
        : Number(await nameRunFolders(service.journal, service.run(runId), byId(folders)));
    return { folders: folders.length, runs: named };
  }

  async close(): Promise<void> {
    this.stopping.abort(new Refusal('shut-down', 'Syncscope is stopping, so nothing was imported.'));
    await this.tails.close();
  }

  private async nameStore(id: string, folders: NamedFolder[]): Promise<number> {
    const names = byId(folders);
    this.tails.rename(id, names);
    const named = await nameStoreFolders(this.service.journal, id, names);
    if (this.service.journal.store(id)?.kind === 'log') this.keepFolders(id, folders);
    return named;
  }

  /** For the lines that are yet to come, after a restart too. No store's id has a slash in it. */
  private keepFolders(id: string, folders: NamedFolder[]): void {
    this.service.journal.append([], { store: `${id}/folders`, value: JSON.stringify(folders) });
  }

  private keptFolders(id: string): NamedFolder[] {
    return JSON.parse(this.service.journal.history.bookmark(`${id}/folders`) ?? '[]') as NamedFolder[];
  }
}

function byId(folders: NamedFolder[]): FolderNames {
  return new Map(folders.map((folder) => [folder.folderid, folder]));
}

/** SQLite makes files beside one that it opens, and may replay its write-ahead log into it. */
async function readCopyOf(file: string): Promise<NamedFolder[]> {
  const dir = await mkdtemp(join(tmpdir(), 'syncscope-unit-'));
  try {
    const copy = join(dir, 'unit.db');
    checkFileSize(`"${file}"`, (await stat(file)).size);
    await copyFile(file, copy);
    await copyFile(`${file}-wal`, `${copy}-wal`).catch(() => undefined);
    return await readUnitFolders(copy, `"${file}"`);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal('bad-path', `Cannot read "${file}": ${describeError(error)}.`);
  } finally {
    await rm(dir, { recursive: true, force: true });
  }
}
