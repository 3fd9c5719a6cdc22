import type { JournalEvent } from '@/lib/events/types';

export const SNAPSHOT_KEY = ['snapshot'] as const;
export const RUN_LOGS_KEY = ['run-log'] as const;
export const HISTORY_KEY = ['history'] as const;
export const libraryKey = (store: string): readonly string[] => ['library', store];

/** The lists that the server has to be asked for again after this event. */
export function keysOutdatedBy({ type, store }: JournalEvent): (readonly string[])[] {
  const library = store === null ? [] : [libraryKey(store)];
  switch (type) {
    case 'MMSYNC_EVENT_MS_UPDATE':
    case 'MMSYNC_EVENT_MS_1PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_2PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_3PASSCOMPLETE':
    case 'MMSYNC_EVENT_DB_RESET':
    case 'SYNCSCOPE_STORE_ATTACHED':
      return library;
    case 'MMSYNC_EVENT_MS_SYNCCOMPLETE':
    case 'MMSYNC_EVENT_SYNCABORTED':
      return [HISTORY_KEY, ...library];
    case 'SYNCSCOPE_RUN_OPENED':
    case 'SYNCSCOPE_RUN_CLOSED':
    case 'SYNCSCOPE_RUNS_PRUNED':
    case 'SYNCSCOPE_RULE_BROKEN':
    case 'SYNCSCOPE_NOTE':
      return [HISTORY_KEY];
    default:
      return [];
  }
}
