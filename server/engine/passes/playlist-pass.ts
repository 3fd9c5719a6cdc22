import { PASS } from '@/lib/events/passes';
import type { Folder } from '../database/folder-rows';
import { withoutExtension, type UnreadItem } from '../database/item-rows';
import type { Sync } from '../operation/sync';
import { resolveEntry } from '../playlists/resolve-entry';
import type { ParsedPlaylist } from '../playlists/types';
import { ReadingPass, type Failure } from './reading-pass';

/** Resolves each playlist's entries to fids, and keeps their order, their repeats and those that match nothing. */
export function playlistPass(sync: Sync): ReadingPass {
  const { entries, playlists } = sync;
  return new ReadingPass(sync, {
    pass: PASS.playlists,
    rows: playlists,
    // One reading can hold `maxPlaylistEntries` lines.
    readAhead: 2,
    kindOf: () => 'playlist',
    kindOfProblem: ({ id }) => (entries.hasEntries(id) ? 'limit' : 'damaged'),
    store(item, folder, reading) {
      if (reading.kind === 'playlist') return storeEntries(sync, item, folder, reading);
      if (reading.kind !== 'damaged') throw new Error(`The playlist pass was given ${reading.kind}.`);
      entries.begin(item.id, withoutExtension(item.filename), 0);
      entries.finish(item.id, reading.reason);
      return reading;
    },
  });
}

async function storeEntries(
  { entries, playlists, job, pace, reporter }: Sync,
  { id: plid, filename }: UnreadItem,
  folder: Folder,
  playlist: ParsedPlaylist,
): Promise<Failure | null> {
  const num_total = playlist.entries.length;
  let num_updated = 0;
  let unresolved = 0;
  entries.begin(plid, playlist.name ?? withoutExtension(filename), num_total);
  for (const entry of playlist.entries) {
    const fid = resolveEntry(entry.text, folder.path, entries.findFiles);
    const oid = entries.addEntry(plid, entry, fid);
    if (fid === 0) unresolved += 1;
    reporter.updates.wrote(PASS.playlists, 'entries');
    if (++num_updated % job.settings.playlistEntriesPerEvent === 0) {
      const data = { operation_id: job.operationId, plid, oid, num_updated, num_total };
      reporter.emit({ type: 'MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE', data, detail: { path: folder.path + filename } });
    }
    if (!pace.due) continue;
    await pace.checkpoint();
    // A priority request may have written this very playlist in the meantime.
    if (pace.interruptions > 0 && !playlists.isUnread(plid)) return null;
  }
  entries.finish(plid, playlist.cut);
  reporter.tally.unresolved(plid, unresolved);
  return playlist.cut === null ? null : { kind: 'limit', reason: playlist.cut };
}
