import { NO_FAULTS, hasFaults } from '@/lib/events/faults';
import type { EventBody, EventData, EventDraft } from '@/lib/events/types';
import { now } from '../clock';
import { abortEvents } from '../engine/sync-abort';
import type { Journal } from '../journal/journal';
import type { DataFolder } from './data-folder';

const INTERRUPTED = {
  error: 'NOTSPECIFIED',
  cause: 'interrupted',
  message: 'The sync was interrupted: Syncscope ended before it did.',
} as const;

/** The events that begin a life of the service, and close what the last one left open. */
export function startEvents(
  journal: Journal,
  folder: DataFolder,
  started: EventData<'SYNCSCOPE_SERVICE_STARTED'>,
  notice: string | null,
): EventDraft[] {
  const draft = (store: string | null, body: EventBody): EventDraft => ({ time: now(), store, ...body });
  const drafts = [draft(null, { type: 'SYNCSCOPE_SERVICE_STARTED', data: started })];
  if (notice !== null) drafts.push(draft(null, { type: 'SYNCSCOPE_JOURNAL_REPLACED', data: { message: notice } }));

  for (const { id, store, source, imported, openedAt, position } of journal.history.openRuns()) {
    if (source !== 'engine' || imported) continue;
    // It ended at its last sign of life. The hours until this start are not part of the run.
    const time = Math.round((openedAt + position) * 10) / 10;
    drafts.push(...abortEvents(id, INTERRUPTED).map((body) => ({ time, store, run: id, ...body })));
  }
  for (const { id, kind, name, mountpath, identity, database, present, faults } of journal.overview.stores) {
    const hasMoved = database !== undefined && folder.hasMoved(identity, database);
    if (hasMoved) {
      const data = { name, kind, mountpath, identity, database: folder.databaseOf(identity) };
      drafts.push(draft(id, { type: 'SYNCSCOPE_STORE_ATTACHED', data }));
    }
    if (hasFaults(faults)) drafts.push(draft(id, { type: 'SYNCSCOPE_FAULTS_SET', data: NO_FAULTS }));
    if (kind === 'demo' && !started.demo) drafts.push(draft(id, { type: 'SYNCSCOPE_STORE_FORGOTTEN', data: {} }));
    // The watcher attaches its stores again if they are still there.
    else if (present ? kind === 'watched' : hasMoved)
      drafts.push(draft(id, { type: 'SYNCSCOPE_STORE_REMOVED', data: {} }));
  }
  return drafts;
}
