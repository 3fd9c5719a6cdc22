import { PASS } from '@/lib/events/passes';
import type { Folder, Region } from '../database/folder-rows';
import { withoutExtension } from '../database/item-rows';
import { PlaylistResolver } from '../playlists/resolver';
import { storedName } from '../volume/raw-names';
import { ReadingPass, type Failure, type Read } from './reading-pass';
import type { Sync } from './sync';

const ENTRIES_A_STEP = 256;

/** Resolves each playlist's entries to fids, and keeps their order, their repeats and those that match nothing. */
export function playlistPass(sync: Sync): ReadingPass {
  const { entries, folders, job, playlists } = sync;
  let latest: { resolver: PlaylistResolver; revision: number } | undefined;

  /** A resolver remembers the folders, and a priority request may run before they all have rows. */
  function resolver(): PlaylistResolver {
    if (latest?.revision !== folders.revision) {
      const index = { files: entries.findFiles, folders: () => folders.paths() };
      latest = { resolver: new PlaylistResolver(index, job.settings), revision: folders.revision };
    }
    return latest.resolver;
  }

  return new ReadingPass(sync, {
    pass: PASS.playlists,
    rows: playlists,
    // One reading can hold `maxPlaylistEntries` lines, and the volume needs three in hand to tell that it is locked.
    readAhead: 4,
    batch: 1,
    kindOf: () => 'playlist',
    failureOf({ id }, reason) {
      const setting = entries.settingOf(id);
      return setting === null ? { kind: 'damaged', reason } : { kind: 'limit', reason, setting };
    },
    store: (folder, reads) => Promise.all(reads.map((read) => storePlaylist(sync, resolver(), folder, read))),
    recall: (region) => recallUnresolved(sync, region),
  });
}

async function storePlaylist(
  { entries, playlists, job, pace, reporter }: Sync,
  resolver: PlaylistResolver,
  folder: Folder,
  { item: { id: plid, filename }, reading }: Read,
): Promise<Failure | null> {
  if (reading.kind === 'damaged') {
    entries.begin(plid, withoutExtension(filename), 0);
    entries.finish(plid, reading);
    return reading;
  }
  if (reading.kind !== 'playlist') throw new Error(`The playlist pass was given ${reading.kind}.`);
  // A priority request may write this very playlist during any wait.
  const isOvertaken = (): boolean => pace.interruptions > 0 && playlists.state(plid) !== 'unread';
  const { entries: resolved, omission } = await resolver.resolve(reading, folder.path, pace);
  if (isOvertaken()) return null;

  const path = folder.path + filename;
  const perEvent = job.settings.playlistEntriesPerEvent;
  const num_total = resolved.length;
  entries.begin(plid, reading.name ?? withoutExtension(filename), num_total);
  for (let num_updated = 0; num_updated < num_total;) {
    const some = resolved.slice(
      num_updated,
      num_updated + Math.min(ENTRIES_A_STEP, perEvent - (num_updated % perEvent)),
    );
    const oid = entries.addEntries(plid, some);
    num_updated += some.length;
    reporter.updates.wrote(PASS.playlists, 'entries', some.length);
    if (num_updated % perEvent === 0) {
      const data = { operation_id: job.operationId, plid, oid, num_updated, num_total };
      reporter.emit({ type: 'MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE', data, detail: { path } });
    }
    if (pace.due) await pace.checkpoint();
    if (isOvertaken()) return null;
  }
  const failure = omission && ({ kind: omission.setting ? 'limit' : 'damaged', ...omission } as const);
  entries.finish(plid, failure);
  reporter.tally.unresolved(plid, path, resolved.filter(({ fid }) => fid === 0).length);
  return failure;
}

/** A line that matches no file counts in each run, also when its playlist did not have to be read. */
function recallUnresolved({ entries, folders, reporter, spared }: Sync, region: Region): void {
  for (const { plid, folderid, filename, rawname, lines } of entries.withUnresolved()) {
    const folder = folders.get(folderid);
    if (!folder || spared.playlists.has(plid)) continue;
    const isCovered =
      region.file === null
        ? folder.id === region.folder.id || (region.recursive && folder.raw.startsWith(region.folder.raw))
        : folder.id === region.folder.id && storedName(filename, rawname) === region.file;
    if (isCovered) reporter.tally.unresolved(plid, folder.path + filename, lines);
  }
}
