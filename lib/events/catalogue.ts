export type EventClass = 'general' | 'sync' | 'none' | 'syncscope';

/**
 * mm-sync's events. A key's position is its code, so the order is fixed.
 * `payload` names the shape of `data` and `detail` in schemas.ts.
 */
export const MMSYNC_EVENTS = {
  MMSYNC_EVENT_NONE: {
    class: 'none',
    payload: 'empty',
    meaning: 'The client asked for an event and had seen them all.',
  },
  MMSYNC_EVENT_MS_1PASSCOMPLETE: {
    class: 'sync',
    payload: 'sync',
    meaning: 'Every file, folder and playlist has a row. Tags are not read yet.',
  },
  MMSYNC_EVENT_MS_SYNCCOMPLETE: {
    class: 'sync',
    payload: 'sync',
    meaning: 'The sync ran all the passes that were asked for.',
  },
  MMSYNC_EVENT_MS_UPDATE: {
    class: 'sync',
    payload: 'update',
    meaning: 'Rows were written, so lists on screen are worth refreshing.',
  },
  MMSYNC_EVENT_SHUTDOWN: {
    class: 'general',
    payload: 'empty',
    meaning: 'Someone told the service to stop. Running syncs will abort.',
  },
  MMSYNC_EVENT_SHUTDOWN_COMPLETED: {
    class: 'general',
    payload: 'empty',
    meaning: 'The service has stopped, and syncs nothing until it is restarted.',
  },
  MMSYNC_EVENT_MS_SYNCFIRSTFID: {
    class: 'sync',
    payload: 'firstFid',
    meaning: 'A new track or video can be played, and no stale row is left.',
  },
  MMSYNC_EVENT_SYNC_ERROR: {
    class: 'sync',
    payload: 'error',
    meaning: 'The sync met a fault or a limit. It goes on unless an abort follows.',
  },
  MMSYNC_EVENT_SYNCABORTED: {
    class: 'sync',
    payload: 'sync',
    meaning: 'The sync ended early. What it had indexed is kept.',
  },
  MMSYNC_EVENT_SYNC_SKIPPED: {
    class: 'sync',
    payload: 'empty',
    meaning: 'A mediastore arrived and waits for someone to start its sync.',
  },
  MMSYNC_EVENT_MS_SYNC_STARTED: { class: 'sync', payload: 'sync', meaning: 'A thread took up the sync.' },
  MMSYNC_EVENT_MS_2PASSCOMPLETE: {
    class: 'sync',
    payload: 'sync',
    meaning: 'Tags, durations and picture sizes have been read.',
  },
  MMSYNC_EVENT_MS_3PASSCOMPLETE: {
    class: 'sync',
    payload: 'sync',
    meaning: 'Playlist lines have been matched to files.',
  },
  MMSYNC_EVENT_MS_SYNC_PENDING: { class: 'sync', payload: 'sync', meaning: 'The sync is queued behind others.' },
  MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED: { class: 'sync', payload: 'folder', meaning: 'The pass entered this folder.' },
  MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE: {
    class: 'sync',
    payload: 'folder',
    meaning: "The pass is done with this folder's own files. Its subfolders come next.",
  },
  MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED: {
    class: 'sync',
    payload: 'folder',
    meaning: 'This folder jumped the queue on request.',
  },
  MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE: {
    class: 'sync',
    payload: 'folder',
    meaning: 'The folder that jumped the queue is through this pass.',
  },
  MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE: {
    class: 'sync',
    payload: 'folder',
    meaning: 'The pass is done with everything below this folder.',
  },
  MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID: {
    class: 'sync',
    payload: 'firstFid',
    meaning: 'A track or video known from an earlier sync is still there, and can be played.',
  },
  MMSYNC_EVENT_BUFFER_TOO_SMALL: {
    class: 'general',
    payload: 'queueSize',
    meaning: 'The next event is larger than the space that the client offered.',
  },
  MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE: {
    class: 'sync',
    payload: 'folder',
    meaning: 'Rows for things that left this folder are gone. The counts say how many.',
  },
  MMSYNC_EVENT_DB_RESET: {
    class: 'sync',
    payload: 'reset',
    meaning: "The mediastore's database was emptied, and fills again from nothing.",
  },
  MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE: {
    class: 'sync',
    payload: 'playlistEntries',
    meaning: "Another batch of a playlist's lines is stored.",
  },
} as const satisfies Record<string, { class: EventClass; payload: string; meaning: string }>;

/** Journal entries for which mm-sync has no event, each with its meaning. They have no code. */
const SYNCSCOPE_EVENTS = {
  SYNCSCOPE_SERVICE_STARTED: 'Syncscope started.',
  SYNCSCOPE_JOURNAL_REPLACED: 'The journal was damaged. It was set aside, and a new one begun.',
  SYNCSCOPE_STORE_ATTACHED: 'A mediastore or a log was added, or came back.',
  SYNCSCOPE_STORE_REMOVED: 'The medium is no longer there. Its database is kept.',
  SYNCSCOPE_STORE_FORGOTTEN: 'The mediastore was taken off the list.',
  SYNCSCOPE_FAULTS_SET: "The mediastore's injected faults were replaced.",
  SYNCSCOPE_STORE_SETTINGS_SET: "The mediastore's own profile and encoding were replaced.",
  SYNCSCOPE_LAB_STATUS: "Whether this bench reaches its lab's broker.",
  SYNCSCOPE_LOG_STATUS: "How far a head unit's log has been read.",
  SYNCSCOPE_RUN_OPENED: 'A run begins: where it comes from, and what was asked for.',
  SYNCSCOPE_RUN_CLOSED: 'The log holds no end for this operation, so it is incomplete.',
  SYNCSCOPE_RUNS_PRUNED: 'Old runs left the journal.',
  SYNCSCOPE_PROGRESS: 'Where the pass is, and the totals so far.',
  SYNCSCOPE_PROBLEMS: 'Items that were skipped or failed, each with its reason.',
  SYNCSCOPE_CHANGES: 'Media files and playlists that were added, changed or removed.',
  SYNCSCOPE_LINES_UNREAD: 'Lines of the log could not be read, and may have held events of this run.',
  SYNCSCOPE_SUSPENDED: 'The sync was paused, and leaves the medium alone.',
  SYNCSCOPE_RESUMED: 'The paused sync goes on.',
  SYNCSCOPE_NOTE: 'Someone wrote a note on this run.',
  SYNCSCOPE_RULE_BROKEN: "The unit's events came in an order that the rules forbid.",
  SYNCSCOPE_FOLDERS_NAMED: "Folder names were taken from a copy of the unit's database.",
} as const;

export type MmsyncType = keyof typeof MMSYNC_EVENTS;
export type SyncscopeType = keyof typeof SYNCSCOPE_EVENTS;
export type EventType = MmsyncType | SyncscopeType;

export const MMSYNC_TYPES = Object.keys(MMSYNC_EVENTS) as MmsyncType[];
export const SYNCSCOPE_TYPES = Object.keys(SYNCSCOPE_EVENTS) as SyncscopeType[];

const CODES = new Map<string, number>(MMSYNC_TYPES.map((type, code) => [type, code]));

export function isMmsyncType(type: string): type is MmsyncType {
  return CODES.has(type);
}

export function eventCode(type: EventType): number | undefined {
  return CODES.get(type);
}

export function eventClass(type: EventType): EventClass {
  return isMmsyncType(type) ? MMSYNC_EVENTS[type].class : 'syncscope';
}

export function eventMeaning(type: EventType): string {
  return isMmsyncType(type) ? MMSYNC_EVENTS[type].meaning : SYNCSCOPE_EVENTS[type];
}
