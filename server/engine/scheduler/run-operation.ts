import { PASS } from '@/lib/events/passes';
import type { EventBody } from '@/lib/events/types';
import { Refusal } from '../../refusal';
import { isBusy, isCorrupt, isDiskFull } from '../../sqlite/open';
import { describeError, errorCode } from '../../system-error';
import { FolderRows } from '../database/folder-rows';
import { ItemRows } from '../database/item-rows';
import { StoreDatabase } from '../database/store-database';
import { runJob } from '../passes/run-passes';
import type { Operation } from '../passes/sync';
import type { Inbox } from '../operation/inbox';
import { Pace } from '../operation/pace';
import { Reporter } from '../operation/reporter';
import { assertSameVolume, type Known } from '../operation/same-volume';
import type { Job } from '../protocol';
import { SyncAbort, abortEvents, type AbortReason } from '../sync-abort';
import type { VolumeChild } from '../volume/child';
import type { Root } from '../volume/presence';
import { Volume } from '../volume/volume';

const OPEN_PATIENCE_MS = 2000;
/** A sync whose medium is slower than this to answer starts without it, so that the wait is seen. */
const ROOT_PATIENCE_MS = 500;

/**
 * Takes one operation to its end. Whatever happens, that is exactly one MS_SYNCCOMPLETE or SYNCABORTED.
 * `child` is an idle volume process, if there is one to take over.
 */
export async function runOperation(job: Job, inbox: Inbox, child: VolumeChild | null = null): Promise<void> {
  const { operationId, store, settings, faults } = job;
  const reporter = new Reporter(job, inbox);
  const volume = new Volume(
    { mountpath: store.mountpath, settings, faults, root: null },
    { news: inbox.wake, working: () => reporter.working(), called: (...call) => reporter.stopwatch.called(...call) },
    child,
  );
  const pace = new Pace(inbox, reporter, volume);
  const operation = { job, reporter, pace, volume };
  let database: StoreDatabase | undefined;
  let failure: unknown;
  let ending: EventBody[];
  try {
    let root: Root | undefined;
    try {
      volume.send({ task: 'root' });
      database = await openDatabase(job, pace);
      const patienceMs = Math.min(ROOT_PATIENCE_MS, settings.fileTimeoutMs / 2);
      await pace.until(() => (root = volume.poll('root')) ?? (volume.silentMs > patienceMs || undefined));
    } finally {
      // A sync that cannot work still starts, and then aborts.
      inbox.send({ report: 'ready' });
      await pace.until(() => inbox.started || undefined);
      reporter.stopwatch.start(volume.silentMs);
    }
    await work(operation, database, await checkedRoot(operation, database, root));
    const data = { operation_id: operationId, error: 'NONE' } as const;
    const detail = { counts: reporter.tally.counts(), ...reporter.times() };
    ending = [{ type: 'MMSYNC_EVENT_MS_SYNCCOMPLETE', data, detail }];
  } catch (error) {
    failure = error;
    // After any other error the last rows are rolled back, and the totals would overstate what is kept.
    const totals = { ...(keepsItsWork(error) && { counts: reporter.tally.counts() }), ...reporter.times() };
    ending = abortEvents(operationId, reasonFor(error, store.database), reporter.folderId, totals);
  }
  volume.close();
  database?.close(isCorrupt(failure));
  reporter.end(ending);
  inbox.close();
}

/** The root, once it is known to be that of the medium which the rows came from. */
async function checkedRoot(operation: Operation, database: StoreDatabase, found: Root | undefined): Promise<Root> {
  const { job, pace, reporter, volume } = operation;
  if (!found) reporter.progress = { pass: PASS[job.scope.passes[0] ?? 'files'], done: 0, total: null, path: '/' };
  const root = found ?? (await pace.until(() => volume.poll('root')));
  const known = job.scope.reset || !database.hasRows() ? null : knownVolume(job, database);
  await assertSameVolume(operation, root, known);
  reporter.progress = null;
  return root.isUnknown ? { ...root, uuid: known?.uuid ?? job.store.uuid } : root;
}

function knownVolume({ settings }: Job, database: StoreDatabase): Known {
  return {
    ...database.volume(),
    sample(count) {
      const folders = new FolderRows(database.sql, settings.fallbackEncoding, 0);
      const files = new ItemRows(database.sql, 'files', settings.fallbackEncoding, 0).sample(count);
      return files.map((file) => ({ ...file, path: `${folders.get(file.folderId)?.raw}${file.raw}` }));
    },
  };
}

/** Even a program that only reads locks a database for a moment, as it opens or closes one that nobody else has open. */
function openDatabase({ store, settings }: Job, pace: Pace): Promise<StoreDatabase> {
  const deadline = performance.now() + OPEN_PATIENCE_MS;
  return pace.until(() => {
    try {
      return StoreDatabase.open(store.database, settings.limits.maxDatabaseMb);
    } catch (error) {
      if (isBusy(error) && performance.now() < deadline) return undefined;
      throw error;
    }
  });
}

async function work(operation: Operation, database: StoreDatabase, root: Root): Promise<void> {
  const { reporter } = operation;
  reporter.commit = () => database.commit();
  try {
    await runJob(operation, database, root);
  } catch (error) {
    if (keepsItsWork(error)) reporter.flushAll();
    throw error;
  }
  reporter.flushAll();
}

/** These are thrown only where the database is in a state that may be committed. */
function keepsItsWork(error: unknown): boolean {
  return error instanceof SyncAbort && error.reason.error !== 'DB_LIMIT';
}

function reasonFor(error: unknown, path: string): AbortReason {
  if (error instanceof SyncAbort) return error.reason;
  if (isBusy(error)) return { error: 'MEDIABUSY', cause: 'busy', message: `Another program is writing ${path}.` };
  if (isDiskFull(error, path))
    return {
      error: 'DATABASE',
      cause: 'disk-full',
      message: `The disk that holds ${path} is full, or its quota is used up.`,
    };
  const failed = (message: string): AbortReason => ({ error: 'DATABASE', cause: 'database', message });
  if (isCorrupt(error)) return failed(`${path} is corrupt. It was set aside, and the next sync builds a new one.`);
  if (error instanceof Refusal) return failed(error.message);
  // The medium's errors arrive as replies, so a system error here is the database's.
  const isSystemError = /^(SQLITE_|E(?!RR_))/.test(errorCode(error) ?? '');
  return isSystemError ? failed(`Cannot write ${path}: ${describeError(error)}.`) : SyncAbort.crashed(error).reason;
}
