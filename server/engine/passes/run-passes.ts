import { PASS, type Pass } from '@/lib/events/passes';
import { now } from '../../clock';
import type { Folder, Region } from '../database/folder-rows';
import type { StoreDatabase } from '../database/store-database';
import type { Amounts } from '../operation/updates';
import type { Root } from '../volume/presence';
import type { RawPath } from '../volume/raw-names';
import { FilesPass } from './files-pass';
import { metadataPass } from './metadata-pass';
import { playlistPass } from './playlist-pass';
import { createSync, type Operation, type Sync } from './sync';

interface PassRunner {
  readonly pass: Pass;
  /** Walks the operation's region, with the folder events. */
  run(region: Region): Promise<void>;
  /** In place of `run`: touches nothing, and reports under another pass the problems that earlier syncs stored. */
  recall(region: Region, during: Pass): Promise<void>;
  /** Takes one priority folder, without its subfolders, and returns what it wrote. */
  runFirst(folder: Folder): Promise<Amounts>;
}

/** Does a job on a database: the reset if one is due, then the passes in rising order, with any priority folders. */
export async function runJob(operation: Operation, database: StoreDatabase, root: Root): Promise<void> {
  const { job, pace, reporter } = operation;
  const passes = job.scope.passes.map((name) => PASS[name]);
  const time = (reporter.updates.timestamp = Math.round(now()));
  const isReset = await reset(operation, database, time);
  database.beginSync(job.store, root, passes);
  if (isReset) reporter.flush();

  const sync = createSync(operation, database, time);
  const filesPass = new FilesPass(sync);
  const all: PassRunner[] = [filesPass, metadataPass(sync), playlistPass(sync)];
  const runners = all.filter(({ pass }) => passes.includes(pass));
  let isListing = passes.includes(PASS.files);
  const rowOf = (path: RawPath): Folder | undefined => (isListing ? filesPass.reach(path) : sync.folders.find(path));

  const folder = rowOf(job.target.folder);
  const region = folder && { folder, recursive: job.scope.recursive, file: job.target.file };
  markUnread(sync, region, passes);
  pace.takePriority = (path) => runPriority(sync, rowOf(path), runners, isListing);

  for (const runner of runners) {
    await pace.checkpoint();
    if (region) await runner.run(region);
    isListing = false;
    if (runner === runners[0]) {
      filesPass.leftOut.storeLimits();
      // What a pass that was not asked for knows to be wrong is still wrong.
      for (const other of all) if (region && !runners.includes(other)) await other.recall(region, runner.pass);
    }
    if (runner.pass === PASS.metadata) await tidyNames(sync);
    database.endPass(isDoneEverywhere(sync, runner.pass, region) ? runner.pass : 0, Date.now());
    reporter.passComplete(runner.pass);
  }
  pace.takePriority = null;
  await tidyNames(sync);
  database.indexNames();
}

/** Returns whether the database starts afresh. */
async function reset({ job, pace, reporter }: Operation, database: StoreDatabase, timestamp: number): Promise<boolean> {
  const message = database.notice ?? (job.scope.reset ? 'The database was cleared on request.' : null);
  if (message === null) return false;
  for (const steps = database.clear(); !steps.next().done;) {
    database.commit();
    await pace.checkpoint();
  }
  const data = { operation_id: job.operationId, timestamp };
  reporter.emit({ type: 'MMSYNC_EVENT_DB_RESET', data, detail: { message } });
  return true;
}

/** Marks the rows that have to be read again although their files have not changed. */
function markUnread(sync: Sync, region: Region | undefined, passes: readonly Pass[]): void {
  const { database, entries, files, folders, job, playlists, reporter } = sync;
  const { fallbackEncoding, limits, profile } = job.settings;
  const { maxPlaylistEntries } = limits;
  const playlistRules = profile && `${profile.playlistLines} ${profile.ignoreCase}`;
  const mark = (where: Region, pass: Pass): void => {
    if ((pass === PASS.metadata ? files : playlists).markUnread(where) === 0) return;
    folders.reopenPass(where, pass);
    database.reopenPasses(pass);
    reporter.updates.wrote(0);
  };

  const before = database.swapReadSettings({ fallbackEncoding, maxPlaylistEntries, playlistRules });
  const root = folders.root();
  if (root && before.fallbackEncoding !== fallbackEncoding) {
    for (const pass of [PASS.metadata, PASS.playlists]) mark({ folder: root, recursive: true, file: null }, pass);
  }
  if (before.maxPlaylistEntries !== maxPlaylistEntries || before.playlistRules !== playlistRules) entries.markStale();

  if (region && job.scope.force) {
    if (passes.some((pass) => pass !== PASS.playlists)) mark(region, PASS.metadata);
    if (passes.includes(PASS.playlists)) mark(region, PASS.playlists);
  }
  reporter.emit(...reporter.updates.take(0));
}

/** Once the files pass is over, a folder is not listed again: its new subfolders would never be walked. */
async function runPriority(
  { volume, reporter }: Sync,
  folder: Folder | undefined,
  runners: readonly PassRunner[],
  isListing: boolean,
): Promise<void> {
  if (!folder) return;
  await volume.aside(async () => {
    for (const runner of runners) {
      reporter.folder('PRIORITY_FOLDER_STARTED', runner.pass, folder);
      reporter.flush();
      const written = runner.pass === PASS.files && !isListing ? {} : await runner.runFirst(folder);
      reporter.folder('PRIORITY_FOLDER_COMPLETE', runner.pass, folder, written);
    }
    reporter.flush();
  });
}

async function tidyNames({ names, pace }: Sync): Promise<void> {
  for (const steps = names.tidy(); !steps.next().done;) if (pace.due) await pace.checkpoint();
}

/** `syncflags` speaks for the whole store, so after a directed sync the rest must have nothing left to do either. */
function isDoneEverywhere({ folders, files, playlists }: Sync, pass: Pass, region: Region | undefined): boolean {
  if (region?.folder.parentId === 0 && region.recursive && region.file === null) return true;
  return folders.areAllListed() && (pass === PASS.files || !(pass === PASS.metadata ? files : playlists).hasWork());
}
