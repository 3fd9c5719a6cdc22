import { isMmsyncType } from '../events/catalogue';
import type { EventBody } from '../events/types';
import { ERROR_WORDS, ERRORS_BY_NUMBER } from './error-names';

/** The event as `mmsyncclient -e` prints it, with QNX 7.0's error numbers. Null for an event that is not mm-sync's. */
export function printLine(event: EventBody): string | null {
  if (!isMmsyncType(event.type)) return null;
  const name = event.type.includes('_FOLDER_') ? event.type.replace('MMSYNC_EVENT_', '') : event.type;
  const fields = printFields(event);
  return fields === null ? name : `${name}(${fields})`;
}

function printFields({ type, data }: EventBody): string | null {
  switch (type) {
    case 'MMSYNC_EVENT_MS_SYNC_PENDING':
    case 'MMSYNC_EVENT_MS_SYNC_STARTED':
    case 'MMSYNC_EVENT_MS_1PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_2PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_3PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_SYNCCOMPLETE':
      return `operation ID ${data.operation_id}`;
    case 'MMSYNC_EVENT_SYNCABORTED':
      return `operation ID ${data.operation_id}, error ${ERRORS_BY_NUMBER['7.0'].indexOf(data.error)}`;
    case 'MMSYNC_EVENT_SYNC_ERROR':
      return `${ERROR_WORDS[data.type]}; opid: ${data.operation_id}; param: ${data.param}`;
    case 'MMSYNC_EVENT_MS_SYNCFIRSTFID':
    case 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID':
      return `${data.fid}, operation ID ${data.operation_id}`;
    case 'MMSYNC_EVENT_MS_UPDATE':
      return (
        `Flags ${data.flags}; Op ID: ${data.operation_id}; files ${data.added_filecount}/${data.pass_added_filecount}; ` +
        `folders ${data.added_foldercount}/${data.pass_added_foldercount}; ` +
        `playlists ${data.playlist_count}/${data.pass_playlist_count}, playlist_items ${data.playlist_item_count}, ` +
        `time ${nanoseconds(data.timestamp)}.`
      );
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED':
      return `Operation ID ${data.operation_id}; folder ${data.folderid}, pass ${data.pass}`;
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE':
      return `Operation ID ${data.operation_id}; folder ${data.folderid}, pass ${data.pass}, files ${data.num_files}, folders ${data.num_folders}, playlists ${data.num_playlists}`;
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE':
      return `Operation ID ${data.operation_id}; folder ${data.folderid}, pass ${data.pass}, folders ${data.num_folders}`;
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE':
      return `Operation ID: ${data.operation_id}; folder ${data.folderid}, del files ${data.num_files}, del folders ${data.num_folders}, del pls ${data.num_playlists}, timestamp ${nanoseconds(data.timestamp)}`;
    case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED':
      return `folder ${data.folderid}, pass ${data.pass}, operation id ${data.operation_id}`;
    case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE':
      return `folder ${data.folderid}, pass ${data.pass}, operation id ${data.operation_id}, files ${data.num_files}, folders ${data.num_folders}, playlists ${data.num_playlists}`;
    case 'MMSYNC_EVENT_DB_RESET':
      return `Operation ID: ${data.operation_id}; timestamp ${nanoseconds(data.timestamp)}`;
    case 'MMSYNC_EVENT_PLAYLIST_ENTRIES_UPDATE':
      // How a unit prints this event is not known, so the labels are ours.
      return `Operation ID: ${data.operation_id}; plid ${data.plid}, oid ${data.oid}, updated ${data.num_updated}, total ${data.num_total}`;
    case 'MMSYNC_EVENT_SYNC_SKIPPED':
      // A unit prints a number here, though the event carries none.
      return '0';
    default:
      return null;
  }
}

/** Moves the decimal point in the text: the product does not fit a double. */
function nanoseconds(ms: number): string {
  const [whole = '', fraction = ''] = (ms < 1 ? ms.toFixed(6) : String(ms)).split('.');
  return (whole + fraction.padEnd(6, '0').slice(0, 6)).replace(/^0+(?=\d)/, '');
}
