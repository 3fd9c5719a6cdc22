/** An audit syncs the stick into a scratch folder, again under the profile if there is one, and compares the rows. */
import { fork } from 'node:child_process';
import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Audit } from '@/lib/api/audit';
import type { SyncRequest } from '@/lib/api/requests';
import type { Run } from '@/lib/run/run';
import { threadEntry } from '../package-root';
import { Refusal } from '../refusal';
import { refuseInside } from '../service/data-folder';
import { Service } from '../service/service';
import type { Settings } from '../settings/settings';
import { describeError } from '../system-error';
import type { Answer, Synced } from './audit-process';
import type { Omissions } from './causes';

export interface AuditJob {
  mountpath: string;
  /** Puts a copy of the unit's database at this path. */
  fetchDatabase: (path: string) => Promise<void>;
  /** What a refusal calls that database. */
  subject: string;
  /** Those by which the stick is read, with no profile; and those with the profile that is to explain differences. */
  settings: Settings;
  profiled: Settings;
  /** Where the scratch folder goes, if not among the system's temporary files. */
  dataDir?: string;
  signal: AbortSignal;
}

/** Findings which mean that our own sync did not see all of the stick. */
const BLIND_SPOTS = ['folder-unreadable', 'limit-reached'];

/** Writes to neither the stick nor the unit's database, and leaves nothing behind. */
export async function audit(job: AuditJob): Promise<Audit> {
  const { mountpath, subject, settings, profiled } = job;
  const scratch = await makeScratch(job);
  // A server that is told to stop does not wait for an audit.
  const clear = (): void => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  process.on('exit', clear);
  const ended = new AbortController();
  const signal = AbortSignal.any([job.signal, ended.signal]);
  const work: Promise<unknown>[] = [];
  try {
    const unitDatabase = join(scratch, 'unit.db');
    await job.fetchDatabase(unitDatabase);
    signal.throwIfAborted();
    const comparer = startComparer(unitDatabase, subject, signal);
    const { profile } = profiled;
    const whole = syncOnce(mountpath, join(scratch, 'stick'), settings, {}, signal);
    const partial =
      profile && syncOnce(mountpath, join(scratch, 'profile'), profiled, { passes: ['files', 'playlists'] }, signal);
    work.push(whole, Promise.resolve(partial));
    const sent = Promise.all([whole, partial]).then(([{ database, run }, under]) => {
      const omitted = profile && under && { database: under.database, omissions: { profile, ...under.omitted } };
      comparer.send({ mountpath, database, profiled: omitted });
      return run;
    });
    const [result, { findings }] = await Promise.all([comparer.result, sent]);
    const unseen = findings.filter(({ kind }) => BLIND_SPOTS.includes(kind));
    return {
      ...result,
      skipped: [...result.skipped, ...unseen.map((it) => `Not all of the stick was read. ${it.message}`)],
    };
  } finally {
    ended.abort();
    await Promise.allSettled(work);
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
    process.off('exit', clear);
  }
}

async function makeScratch({ mountpath, dataDir }: AuditJob): Promise<string> {
  const parent = resolve(dataDir ?? tmpdir());
  await refuseInside(mountpath, parent, 'scratch folder', '--data');
  try {
    await mkdir(parent, { recursive: true });
    return await mkdtemp(join(parent, 'syncscope-audit-'));
  } catch (error) {
    throw new Refusal('storage', `Cannot make a scratch folder in ${parent}: ${describeError(error)}.`);
  }
}

async function syncOnce(
  mountpath: string,
  dataDir: string,
  settings: Settings,
  request: SyncRequest,
  signal: AbortSignal,
): Promise<{ database: string; run: Run; omitted: Omit<Omissions, 'profile'> }> {
  const service = Service.open({ dataDir, settings: { ...settings, budgets: {} } });
  const stop = (): void => void service.close();
  signal.addEventListener('abort', stop);
  try {
    const omitted: Omit<Omissions, 'profile'> = { causes: new Map(), overfull: [] };
    service.journal.on('written', ({ events }) => {
      for (const event of events) {
        if (event.type === 'MMSYNC_EVENT_SYNC_ERROR' && event.data.type === 'FOLDER_LIMIT' && event.detail?.path) {
          omitted.overfull.push(event.detail.path);
        }
        for (const { path, reason, setting } of event.type === 'SYNCSCOPE_PROBLEMS' ? event.data.problems : []) {
          if (setting !== undefined) omitted.causes.set(path, { reason, setting });
        }
      }
    });
    const database = join(dataDir, 'index.db');
    const store = await service.attach(mountpath, { database, sync: false });
    const operation = await service.sync(store.id, request);
    await service.settled(operation);
    signal.throwIfAborted();
    const run = service.run(operation);
    if (run.state === 'complete') return { database, run, omitted };
    const cause = service.journal.failure ?? run.findings[0]?.message ?? '';
    throw new Refusal('conflict', `The stick could not be read to its end, so nothing was compared. ${cause}`);
  } finally {
    signal.removeEventListener('abort', stop);
    await service.close();
  }
}

function startComparer(
  unitDatabase: string,
  subject: string,
  signal: AbortSignal,
): { send: (synced: Synced) => void; result: Promise<Audit> } {
  const child = fork(threadEntry('audit-process'), [unitDatabase, subject], {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    killSignal: 'SIGKILL',
    signal,
  });
  const result = new Promise<Audit>((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', () =>
      reject(
        new Refusal('too-large', `The comparison with ${subject} ended with no result. It may have run out of memory.`),
      ),
    );
    child.on('message', (answer: Answer) => {
      if ('audit' in answer) resolve(answer.audit);
      else reject(new Refusal(answer.refusal.code, answer.refusal.message));
    });
  });
  return { send: (synced) => void child.send(synced), result };
}
