import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { JournalEvent } from '@/lib/events/types';
import { STORE_FORMAT } from '../engine/database/format';
import { LocalHost } from '../engine/scheduler/sync-host';
import { answerPatiently, probe } from '../engine/volume/probe';
import { checkStore, refuseInside } from '../service/data-folder';
import { scopeOf } from '../service/scope';
import { Service } from '../service/service';
import { assertFormat } from '../sqlite/open';
import { settingsOf, type SyncOptions } from './options';
import { withResults } from './results';
import { SYNC_OUTPUTS } from './sync-output';
import { warn } from '../terminal';

/** Runs one sync. Sets the exit code to 0 or 1; a command that cannot be carried out is a Refusal. */
export function sync(dir: string, options: SyncOptions): Promise<void> {
  return withResults(options, dir, (take) => runSync(dir, options, take));
}

async function runSync(dir: string, options: SyncOptions, take: (events: JournalEvent[]) => void): Promise<void> {
  const { path, passes, recursive, force } = options;
  const request = { path, passes, recursive, force };

  // All that can be wrong with the command is found before anything is written.
  const settings = await settingsOf(options);
  answerPatiently(settings);
  const mountpath = await checkStore(dir, options.data);
  await scopeOf(mountpath, request, settings);
  const database = options.db === undefined ? undefined : await checkDatabase(options.db, mountpath);

  const service = Service.open({
    dataDir: options.data,
    settings,
    labels: options.label,
    command: 'sync',
    spawn: () => new LocalHost(),
  });
  try {
    if (service.notice !== null) warn(service.notice);
    const output = SYNC_OUTPUTS[options.json ? 'json' : (options.format ?? 'text')](service);
    service.journal.on('written', ({ events }) => take(events));
    const store = await service.attach(dir, { database, sync: false });
    const operation = await service.sync(store.id, request);
    let shutdown: Promise<void> | undefined;
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void (shutdown = service.shutdown()));
    await service.settled(operation);
    await shutdown;
    const { failure, history } = service.journal;
    const run = history.run(operation);
    if (failure !== null) warn(failure);
    else if (run) output(run, store);
    process.exitCode = run?.state === 'complete' && run.verdict !== 'failed' ? 0 : 1;
  } finally {
    await service.close();
  }
}

async function checkDatabase(given: string, mountpath: string): Promise<string> {
  await refuseInside(mountpath, given, 'database', '--db');
  const path = await probe('realPath', resolve(given));
  if (existsSync(path)) assertFormat(path, STORE_FORMAT);
  return path;
}
