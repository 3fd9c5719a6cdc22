import { PASS, PASSES, passCompletedBy, type Pass } from '../events/passes';
import type { JournalEvent } from '../events/types';
import { formatCount, plural } from '../format/numbers';
import { describeFaults, describeScope } from './words';

export function shortType(type: string): string {
  return type.replace(/^MMSYNC_EVENT_/, '');
}

/** The pass that an event names or belongs to, if any. */
export function passOfEvent(event: JournalEvent): Pass | undefined {
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_UPDATE':
      return PASSES.find((pass) => pass === event.data.flags);
    case 'MMSYNC_EVENT_MS_SYNCFIRSTFID':
    case 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID':
      return PASS.files;
    case 'MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE':
      return PASS.playlists;
    case 'SYNCSCOPE_PROBLEMS':
      return event.data.problems[0]?.pass;
    default:
      return 'pass' in event.data ? event.data.pass : passCompletedBy(event.type);
  }
}

/** What tells this event from others of its type, on one line. */
export function summariseEvent(event: JournalEvent): string {
  const path = event.detail && 'path' in event.detail ? event.detail.path : undefined;
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_UPDATE': {
      const { added_filecount: files, added_foldercount: folders, playlist_count: playlists } = event.data;
      return [plural(files, 'file'), plural(folders, 'folder'), plural(playlists, 'playlist')].join(', ');
    }
    case 'MMSYNC_EVENT_SYNC_ERROR':
      return `${event.data.type} ${path ?? `(param ${event.data.param})`}`;
    case 'MMSYNC_EVENT_SYNCABORTED':
      return [event.data.error, event.detail?.message].filter(Boolean).join(': ');
    case 'MMSYNC_EVENT_MS_SYNCFIRSTFID':
    case 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID':
      return path ?? `fid ${event.data.fid}`;
    case 'MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE':
      return path ?? event.detail?.text ?? '';
    case 'SYNCSCOPE_PROGRESS': {
      const { done, total, path: reading } = event.data;
      return `${formatCount(done)}${total === null ? '' : ` of ${formatCount(total)}`} ${reading}`;
    }
    case 'SYNCSCOPE_PROBLEMS':
      return `${plural(event.data.problems.length, 'item')}, from ${event.data.problems[0]?.path ?? ''}`;
    case 'SYNCSCOPE_CHANGES':
      return `${formatCount(event.data.paths.length)} ${event.data.change}, from ${event.data.paths[0] ?? ''}`;
    case 'SYNCSCOPE_LINES_UNREAD':
      return `${plural(event.data.count, 'line')}, from line ${event.data.line}: ${event.data.reason}`;
    case 'SYNCSCOPE_RUN_OPENED':
      return [event.data.storeName, ...describeScope(event.data.scope)].join(', ');
    case 'SYNCSCOPE_FAULTS_SET':
      return describeFaults(event.data) || 'none';
    case 'SYNCSCOPE_NOTE':
      return event.data.text;
    case 'SYNCSCOPE_RULE_BROKEN':
      return event.data.message;
    case 'SYNCSCOPE_RUN_CLOSED':
      return event.data.reason;
    default:
      return path ?? ('folderid' in event.data ? `folder ${event.data.folderid}` : '');
  }
}
