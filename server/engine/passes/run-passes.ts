import { PASS, type Pass } from '@/lib/events/passes';
import type { Folder } from '../database/folder-rows';
import type { Sync } from '../operation/sync';
import type { RawPath } from '../volume/raw-names';
import { FilesPass } from './files-pass';
import { markUnread } from './mark-unread';
import { metadataPass } from './metadata-pass';
import type { PassRunner } from './pass-runner';
import { playlistPass } from './playlist-pass';

/** Runs the passes in rising order, with any priority folders that interrupt them. */
export async function runPasses(sync: Sync, passes: readonly Pass[]): Promise<void> {
  const { database, files, folders, job, pace, reporter } = sync;
  const filesPass = new FilesPass(sync);
  const runners = [filesPass, metadataPass(sync), playlistPass(sync)].filter(({ pass }) => passes.includes(pass));
  let isListing = passes.includes(PASS.files);
  const rowOf = (path: RawPath): Folder | undefined => (isListing ? filesPass.reach(path) : folders.find(path));

  const folder = rowOf(job.target.folder);
  const region = folder && { folder, recursive: job.scope.recursive, file: job.target.file };
  markUnread(sync, region, passes);
  pace.takePriority = (path) => runPriority(sync, rowOf(path), runners, isListing);

  for (const runner of runners) {
    await pace.checkpoint();
    if (region) await runner.run(region);
    isListing = false;
    database.completePass(runner.pass, Date.now());
    reporter.passComplete(runner.pass);
  }
  if (files.lastOldId > 0 || pace.interruptions > 0) database.pruneNames();
}

/** Once the files pass is over, a folder is not listed again: its new subfolders would never be walked. */
async function runPriority(
  { lanes, reporter }: Sync,
  folder: Folder | undefined,
  runners: readonly PassRunner[],
  isListing: boolean,
): Promise<void> {
  if (!folder) return;
  await lanes.aside(async (volume) => {
    for (const runner of runners) {
      reporter.folder('PRIORITY_FOLDER_STARTED', runner.pass, folder);
      reporter.flush();
      const written = runner.pass === PASS.files && !isListing ? {} : await runner.runFirst(folder, volume);
      reporter.folder('PRIORITY_FOLDER_COMPLETE', runner.pass, folder, written);
    }
    reporter.flush();
  });
}
