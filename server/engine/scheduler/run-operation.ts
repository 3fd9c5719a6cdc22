import { PASS } from '@/lib/events/passes';
import type { EventBody } from '@/lib/events/types';
import { Refusal } from '../../refusal';
import { isBusy, isCorrupt, isDiskFull } from '../../sqlite/open';
import { describeError, errorCode } from '../../system-error';
import { StoreDatabase } from '../database/store-database';
import { runPasses } from '../passes/run-passes';
import type { Job } from '../protocol';
import { SyncAbort, abortEvents, type AbortReason } from '../sync-abort';
import type { Root } from '../volume/presence';
import type { VolumeWorker } from '../volume/volume-worker';
import type { Inbox } from './inbox';
import { Lanes } from './lanes';
import { Pace } from './pace';
import { Reporter } from './reporter';
import { assertSameVolume } from './same-volume';
import { createSync, type Harness } from './sync';

const OPEN_PATIENCE_MS = 2000;

/** Takes one operation to its end. Whatever happens, that is exactly one MS_SYNCCOMPLETE or SYNCABORTED. */
export async function runOperation(job: Job, inbox: Inbox, reader: VolumeWorker): Promise<void> {
  const reporter = new Reporter(job, inbox);
  const lanes = new Lanes(job, reader, inbox.wake);
  const pace = new Pace(inbox, reporter, lanes);
  const { operationId, store } = job;
  let database: StoreDatabase | undefined;
  let failure: unknown;
  let ending: EventBody[];
  try {
    let root: Root;
    try {
      lanes.main.send({ task: 'root' });
      database = await openDatabase(job, pace);
      root = await pace.until(() => lanes.main.poll('root'));
    } finally {
      // A sync that cannot work still starts, and then aborts.
      inbox.send({ report: 'ready' });
      await pace.until(() => inbox.started || undefined);
    }
    await work({ job, reporter, pace, lanes, volume: lanes.main }, database, root);
    const data = { operation_id: operationId, error: 'NONE' } as const;
    ending = [{ type: 'MMSYNC_EVENT_MS_SYNCCOMPLETE', data, detail: { counts: reporter.tally.counts() } }];
  } catch (error) {
    failure = error;
    // After any other error the last rows are rolled back, and the totals would overstate what is kept.
    const counts = keepsItsWork(error) ? reporter.tally.counts() : undefined;
    ending = abortEvents(operationId, reasonFor(error, store.database), reporter.folderId, counts);
  }
  lanes.close();
  database?.close(isCorrupt(failure));
  reporter.end(ending);
  inbox.close();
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

async function work(harness: Harness, database: StoreDatabase, root: Root): Promise<void> {
  const { job, reporter, lanes } = harness;
  const { scope, store, operationId } = job;
  reporter.commit = () => database.commit();
  lanes.setRoot(root);
  try {
    if (database.notice !== null) reporter.emit(resetEvent(operationId, Date.now(), database.notice));
    assertSameVolume(job, root, database);
    if (scope.reset) database.clear();
    const sync = createSync(harness, database);
    if (scope.reset && database.notice === null) {
      reporter.emit(resetEvent(operationId, sync.time, 'The database was cleared on request.'));
    }
    const passes = scope.passes.map((name) => PASS[name]);
    database.beginSync(store, root, passes);
    if (scope.reset || database.notice !== null) reporter.flush();
    await runPasses(sync, passes);
  } catch (error) {
    if (keepsItsWork(error)) reporter.flushAll();
    throw error;
  }
  reporter.flushAll();
}

function resetEvent(operation_id: number, timestamp: number, message: string): EventBody {
  return { type: 'MMSYNC_EVENT_DB_RESET', data: { operation_id, timestamp }, detail: { message } };
}

/** These are thrown only where the database is in a state that may be committed. */
function keepsItsWork(error: unknown): boolean {
  return error instanceof SyncAbort && error.reason.error !== 'DB_LIMIT';
}

function reasonFor(error: unknown, path: string): AbortReason {
  if (error instanceof SyncAbort) return error.reason;
  if (isBusy(error)) return { error: 'MEDIABUSY', cause: 'busy', message: `Another program is writing ${path}.` };
  if (isDiskFull(error))
    return { error: 'DATABASE', cause: 'disk-full', message: `The disk that holds ${path} is full.` };
  const failed = (message: string): AbortReason => ({ error: 'DATABASE', cause: 'database', message });
  if (isCorrupt(error)) return failed(`${path} is corrupt. It was set aside, and the next sync builds a new one.`);
  if (error instanceof Refusal) return failed(error.message);
  // The medium's errors arrive as replies, so a system error here is the database's.
  const isSystemError = /^(SQLITE_|E(?!RR_))/.test(errorCode(error) ?? '');
  return isSystemError ? failed(`Cannot write ${path}: ${describeError(error)}.`) : SyncAbort.crashed(error).reason;
}
