import { SYNC_ERRORS, type SyncError } from '../events/sync-errors';

export const QNX_VERSIONS = ['6.6', '7.0'] as const;
export type QnxVersion = (typeof QNX_VERSIONS)[number];
export const DEFAULT_QNX: QnxVersion = '7.0';

/** Each version's errors, by number. */
export const ERRORS_BY_NUMBER: Record<QnxVersion, readonly SyncError[]> = {
  '6.6': SYNC_ERRORS.filter((error) => error !== 'MS_FOLDER_LIMIT' && error !== 'DOTNOMEDIAFILE'),
  '7.0': SYNC_ERRORS,
};

/** As a SYNC_ERROR line spells them. The words for the two errors that 7.0 added are not known, so those are ours. */
export const ERROR_WORDS: Record<SyncError, string> = {
  NONE: 'none',
  MEDIABUSY: 'media is busy',
  READ: 'read',
  NETWORK: 'network',
  UNSUPPORTED: 'unsupported media',
  USERCANCEL: 'user cancelled',
  NOTSPECIFIED: 'not specified',
  LIB_LIMIT: 'library limit reached',
  MS_FOLDER_LIMIT: 'mediastore folder limit reached',
  FOLDER_LIMIT: 'folder limit reached',
  DATABASE: 'database error',
  FOLDER_DEPTH_LIMIT: 'folder depth limit reached',
  DB_LIMIT: 'maximum db size reached',
  FOLDER_NONMEDIA_LIMIT: 'folder non-media file limit reached',
  FOLDER_MEDIA_LIMIT: 'folder media file limit reached',
  MEMORY_ALLOCATION: 'memory allocation error',
  DOTNOMEDIAFILE: 'nomedia file found',
};
