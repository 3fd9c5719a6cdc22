/** In the order of QNX 7.0's numbers. Events carry the name, because the numbers differ between versions. */
export const SYNC_ERRORS = [
  'NONE',
  'MEDIABUSY',
  'READ',
  'NETWORK',
  'UNSUPPORTED',
  'USERCANCEL',
  'NOTSPECIFIED',
  'LIB_LIMIT',
  'MS_FOLDER_LIMIT',
  'FOLDER_LIMIT',
  'DATABASE',
  'FOLDER_DEPTH_LIMIT',
  'DB_LIMIT',
  'FOLDER_NONMEDIA_LIMIT',
  'FOLDER_MEDIA_LIMIT',
  'MEMORY_ALLOCATION',
  'DOTNOMEDIAFILE',
] as const;

export type SyncError = (typeof SYNC_ERRORS)[number];

/** Why our engine aborted, which is finer than mm-sync's error. */
export const ABORT_CAUSES = [
  'cancelled',
  'superseded',
  'shutdown',
  'removed',
  'not-answering',
  'interrupted',
  'crashed',
  'disk-full',
  'database',
  'database-limit',
  'busy',
] as const;

export type AbortCause = (typeof ABORT_CAUSES)[number];
