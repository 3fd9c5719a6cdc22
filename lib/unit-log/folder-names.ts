import type { EventBody, EventData } from '../events/types';

export type NamedFolder = EventData<'SYNCSCOPE_FOLDERS_NAMED'>['folders'][number];

/** The folders of a unit's database, by id. */
export type FolderNames = ReadonlyMap<number, NamedFolder>;

/** The folder that an event is about, if it is about one. */
export function folderIdOf(event: EventBody): number | undefined {
  // For LIB_LIMIT the parameter is the limit.
  if (event.type === 'MMSYNC_EVENT_SYNC_ERROR') return event.data.type === 'LIB_LIMIT' ? undefined : event.data.param;
  return 'folderid' in event.data ? event.data.folderid : undefined;
}
