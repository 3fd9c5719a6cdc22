// What mm-sync's names mean, in the words that every screen uses.
import { PASS_NAMES, passName, type Pass } from '../events/passes';
import type { AbortCause, SyncError } from '../events/sync-errors';
import type { Faults, LogStatus, SyncScope } from '../events/types';
import type { Store } from './overview';
import type { Abort, Run } from './run';
import { formatCount, plural } from '../format/numbers';
import { formatDateTime, formatDuration } from '../format/time';

export const PASS_LABEL: Record<Pass, string> = { 1: 'Files', 2: 'Metadata', 4: 'Playlists' };

export interface Explanation {
  what: string;
  advice: string;
  /** Our engine's setting for a limit. */
  setting?: string;
}

const explain = (what: string, advice: string): Explanation => ({ what, advice });
const limit = (what: string, setting: string): Explanation => ({
  ...explain(what, 'What lies past the limit is not indexed.'),
  setting: `limits.${setting}`,
});

export const ERROR_WORDS: Record<SyncError, Explanation> = {
  NONE: explain('Error without a cause', 'The events before it may say more.'),
  MEDIABUSY: explain('Medium busy', 'Wait for the other program to finish, then sync again.'),
  READ: explain('Read error', 'Check the medium and its permissions, then sync again.'),
  NETWORK: explain('Network error', 'Check the link to the mediastore, then sync again.'),
  UNSUPPORTED: explain('Medium not supported', 'Try a medium with another filesystem.'),
  USERCANCEL: explain('Sync cancelled', 'What was indexed is kept. Sync again to finish.'),
  NOTSPECIFIED: explain('Unspecified error', 'The events before it may say more.'),
  LIB_LIMIT: limit('Library is full', 'maxFiles'),
  MS_FOLDER_LIMIT: limit('Too many folders', 'maxFolders'),
  FOLDER_LIMIT: limit('Too many items in a folder', 'maxFolderItems'),
  DATABASE: explain('Database error', 'Check the disk that holds the database, then sync again.'),
  FOLDER_DEPTH_LIMIT: limit('Folders nested too deep', 'maxDepth'),
  DB_LIMIT: limit('Database at its size limit', 'maxDatabaseMb'),
  FOLDER_NONMEDIA_LIMIT: limit('Too many non-media files in a folder', 'maxFolderNonMediaItems'),
  FOLDER_MEDIA_LIMIT: limit('Too many media files in a folder', 'maxFolderMediaItems'),
  MEMORY_ALLOCATION: explain('Out of memory', 'Free some memory, then sync again.'),
  DOTNOMEDIAFILE: explain('Folder hidden by .nomedia', 'Delete that file if the folder should be indexed.'),
};

const CAUSE_WORDS: Record<AbortCause, Explanation> = {
  cancelled: ERROR_WORDS.USERCANCEL,
  superseded: explain('Replaced by a newer sync', 'What was indexed is kept.'),
  shutdown: explain('Stopped by shutdown', 'Restart Syncscope, and the next sync goes on from here.'),
  removed: explain('Stick removed', 'Nothing was deleted. Put it back, and the next sync goes on from here.'),
  'not-answering': explain(
    'Stick stopped answering',
    'Nothing was deleted. Plug it in again, or try another port, then sync again.',
  ),
  interrupted: explain('Interrupted', 'Syncscope stopped without warning. Sync again to finish.'),
  crashed: explain('Sync thread crashed', 'What was indexed is kept. Sync again to finish.'),
  'disk-full': explain('Disk full', 'Free some space in the data folder, then sync again.'),
  database: ERROR_WORDS.DATABASE,
  'database-limit': ERROR_WORDS.DB_LIMIT,
  busy: explain('Database in use', ERROR_WORDS.MEDIABUSY.advice),
};

/** A unit's limits are not among our settings. */
export function adviceFor({ advice, setting }: Explanation, isOurs: boolean): string {
  return setting && isOurs ? `${advice} The setting is ${setting}.` : advice;
}

export function duringPass(pass: Pass | null): string {
  return pass === null ? '' : ` during the ${passName(pass)} pass`;
}

/** "Stick removed during the metadata pass". A unit gives only an error, so nothing finer is claimed for it. */
export function explainAbort({ cause, error, pass }: Abort): Explanation {
  const words = cause ? CAUSE_WORDS[cause] : ERROR_WORDS[error];
  const outcome = cause || error === 'USERCANCEL' ? words.what : `${words.what} ended the sync`;
  return { what: outcome + duringPass(pass), advice: adviceFor(words, cause !== null) };
}

/** How a request differs from a whole sync. */
export function describeScope(scope: SyncScope | null): string[] {
  if (!scope) return [];
  const { path, passes, recursive, force, reset } = scope;
  return [
    path !== '/' && `only ${path}`,
    !recursive && 'no subfolders',
    passes.length < PASS_NAMES.length && `${passes.join(' and ')} ${passes.length === 1 ? 'pass' : 'passes'} only`,
    force && 'tags read again',
    reset && 'database reset',
  ].filter((part) => part !== false);
}

export function describeFaults({ latencyMs, unreadable, pulled, locked }: Faults): string {
  return [
    latencyMs > 0 && `${formatDuration(latencyMs)} latency`,
    unreadable.length > 0 && plural(unreadable.length, 'unreadable path'),
    pulled && 'pulled',
    locked && 'locked',
  ]
    .filter(Boolean)
    .join(', ');
}

/** A unit's run goes by the number in its log, which is the one that people search for. */
export function runName(run: Pick<Run, 'id' | 'source' | 'operation_id'>): string {
  return run.source === 'unit' ? `Operation ${run.operation_id}` : `Run ${run.id}`;
}

/** Earlier than this, a time is one that a log counted from its unit's start, and not a date. */
const FIRST_DATE_MS = Date.UTC(1990, 0);

export function describeStart({ timed, openedAt }: Run): string {
  if (!timed) return 'no timing';
  return openedAt < FIRST_DATE_MS ? `${formatDuration(openedAt)} on the log's clock` : formatDateTime(openedAt);
}

/** "Run 12 · 2026-12-21 09:30:00 · tags read again" */
export function describeRun(run: Run): string {
  return [runName(run), ...(run.ecu ? [run.ecu] : []), describeStart(run), ...describeScope(run.scope)].join(' · ');
}

export function describePlace({ kind, mountpath }: Store): string {
  if (kind === 'demo') return 'Demo media, in the data folder';
  if (kind === 'import') return 'Imported file';
  if (kind === 'log') return `Head unit log, from ${mountpath ?? 'standard input'}`;
  return mountpath ?? '';
}

export function describeLog({ state, lines, events, ignored, unreadable, skippedBytes }: LogStatus): string {
  return [
    state !== 'ended' && capitalise(state),
    plural(lines, skippedBytes === undefined ? 'line' : 'message'),
    plural(events, 'event'),
    ignored > 0 && `${formatCount(ignored)} ignored`,
    unreadable > 0 && `${formatCount(unreadable)} unreadable`,
    skippedBytes && `${plural(skippedBytes, 'byte')} skipped`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
