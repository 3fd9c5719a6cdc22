import { MMSYNC_EVENTS, type MmsyncType } from '../events/catalogue';
import { PASS, PASSES, type Pass } from '../events/passes';
import { SYNC_ERRORS, type SyncError } from '../events/sync-errors';
import type { EventBody } from '../events/types';
import { ERROR_WORDS, ERRORS_BY_NUMBER, type QnxVersion } from './error-names';
import { UnreadableLine, lettersOf, type Fields } from './fields';

export interface LineContext {
  qnx: QnxVersion;
  /** The pass that an operation is in, for a folder event that leaves it out. */
  passOf: (operationId: number) => Pass;
  /** The operation of an event that came as a bare name. Throws UnreadableLine if that cannot be told. */
  idFor: (type: MmsyncType) => number;
}

export interface Payload {
  data: EventBody<MmsyncType>['data'];
  /** The line says something that `data` cannot hold. */
  keepText?: boolean;
  message?: string;
}

const OPERATION = ['operationid', 'opid', 'operation', 'op'];
const FOLDER = ['folder', 'folderid'];
const FILES = ['files', 'delfiles', 'numfiles'];
const FOLDERS = ['folders', 'delfolders', 'numfolders'];
const PLAYLISTS = ['playlists', 'delpls', 'delplaylists', 'pls', 'numplaylists'];
const TIME = ['timestamp', 'time'];

const ERRORS_BY_WORDS = new Map<string, SyncError>([
  ['usercanceled', 'USERCANCEL'],
  ...SYNC_ERRORS.flatMap((error) =>
    [ERROR_WORDS[error], error, `MMSYNC_SYNC_ERROR_${error}`].map((words) => [lettersOf(words), error] as const),
  ),
]);

/** A count that the line leaves out is 0. Fields must have the operation, folder or file; a bare name has 0 for those. */
export function readPayload(type: MmsyncType, fields: Fields, isBare: boolean, context: LineContext): Payload {
  const shape = MMSYNC_EVENTS[type].payload;
  const count = (...labels: string[]): number => fields.count(labels) ?? 0;
  if (shape === 'empty') return { data: {} };
  if (shape === 'queueSize') return { data: { first_event: count('firstevent'), all_events: count('allevents') } };

  const required = (labels: string[], what: string): number => {
    const id = isBare ? 0 : fields.count(labels);
    if (id === undefined) throw new UnreadableLine(`it has no ${what} id`);
    return id;
  };
  const operation_id = isBare
    ? context.idFor(type)
    : required(shape === 'sync' ? [...OPERATION, ''] : OPERATION, 'operation');
  switch (shape) {
    case 'sync':
      return type === 'MMSYNC_EVENT_SYNCABORTED'
        ? readAbort(operation_id, fields, context.qnx)
        : { data: { operation_id, error: 'NONE' } };
    case 'error': {
      const error = namedError(fields) ?? ERRORS_BY_NUMBER[context.qnx][fields.integer(['', 'type', 'error']) ?? -1];
      const data = { operation_id, type: error ?? 'NOTSPECIFIED', param: fields.integer(['param']) ?? 0 };
      return error || isBare
        ? { data }
        : { data, keepText: true, message: `The unit printed "${fields.parts.join(';')}".` };
    }
    case 'firstFid': {
      const fid = required(['fid', ''], 'file');
      return { data: { operation_id, fid, timestamp: fields.milliseconds(TIME) } };
    }
    case 'update':
      return {
        data: {
          operation_id,
          flags: count('flags'),
          timestamp: fields.milliseconds(TIME),
          added_filecount: count(...FILES),
          added_foldercount: count(...FOLDERS),
          playlist_count: count(...PLAYLISTS),
          playlist_item_count: count('playlistitems'),
          pass_added_filecount: fields.total(FILES) ?? count(...FILES),
          pass_added_foldercount: fields.total(FOLDERS) ?? count(...FOLDERS),
          pass_playlist_count: fields.total(PLAYLISTS) ?? count(...PLAYLISTS),
        },
      };
    case 'folder': {
      const isTrim = type === 'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE';
      return {
        data: {
          operation_id,
          pass: readPass(fields) ?? (isTrim ? PASS.files : context.passOf(operation_id)),
          folderid: required(FOLDER, 'folder'),
          num_files: count(...FILES),
          num_folders: count(...FOLDERS),
          num_playlists: count(...PLAYLISTS),
          timestamp: fields.milliseconds(TIME),
        },
      };
    }
    case 'playlistEntries': {
      const entries = { num_updated: count('updated', 'numupdated'), num_total: count('total', 'numtotal') };
      return { data: { operation_id, plid: count('plid'), oid: count('oid'), ...entries }, keepText: true };
    }
    case 'reset':
      return { data: { operation_id, timestamp: fields.milliseconds(TIME) } };
  }
}

function readPass(fields: Fields): Pass | undefined {
  const number = fields.count(['pass']);
  const pass = PASSES.find((known) => known === number);
  if (number && !pass) throw new UnreadableLine(`pass ${number} is not 1, 2 or 4`);
  return pass;
}

function readAbort(operation_id: number, fields: Fields, qnx: QnxVersion): Payload {
  const number = fields.integer(['error', 'err']);
  const error = number === undefined ? namedError(fields) : ERRORS_BY_NUMBER[qnx][number];
  if (error) return { data: { operation_id, error } };
  const message =
    number === undefined ? 'The line gives no error that is known.' : `QNX ${qnx} has no error number ${number}.`;
  return { data: { operation_id, error: 'NOTSPECIFIED' }, keepText: true, message };
}

function namedError({ parts }: Fields): SyncError | undefined {
  for (const part of parts) {
    const error = ERRORS_BY_WORDS.get(lettersOf(part).replace(/^(error|type)/, ''));
    if (error) return error;
  }
  return undefined;
}
