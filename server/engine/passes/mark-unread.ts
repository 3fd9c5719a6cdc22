import { PASS, type Pass } from '@/lib/events/passes';
import type { Region } from '../database/folder-rows';
import type { Sync } from '../operation/sync';

/** Before the passes: marks the rows that have to be read again although their files have not changed. */
export function markUnread(sync: Sync, region: Region | undefined, passes: readonly Pass[]): void {
  const { database, entries, files, folders, job, playlists, reporter } = sync;
  const { fallbackEncoding, limits } = job.settings;
  const mark = (where: Region, pass: Pass): void => {
    if ((pass === PASS.metadata ? files : playlists).markUnread(where) === 0) return;
    folders.reopenPass(where, pass);
    database.reopenPasses(pass);
    reporter.updates.wrote(0);
  };

  const before = database.swapReadSettings({ fallbackEncoding, maxPlaylistEntries: limits.maxPlaylistEntries });
  const root = folders.root();
  if (root && before.fallbackEncoding !== fallbackEncoding) {
    for (const pass of [PASS.metadata, PASS.playlists]) mark({ folder: root, recursive: true, file: null }, pass);
  }
  if (before.maxPlaylistEntries !== limits.maxPlaylistEntries) entries.markCutStale();

  if (region && job.scope.force) {
    if (passes.some((pass) => pass !== PASS.playlists)) mark(region, PASS.metadata);
    if (passes.includes(PASS.playlists)) mark(region, PASS.playlists);
  }
  reporter.emit(...reporter.updates.take(0));
}
