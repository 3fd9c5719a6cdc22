// Writes a run's events out by hand, for tests of the model.
import { eventCode, type EventType } from '../events/catalogue';
import { PASS_COMPLETE_TYPE, PASS_NAMES, type Pass } from '../events/passes';
import type { SyncError } from '../events/sync-errors';
import type { EventBody, EventData, JournalEvent, Problem } from '../events/types';
import { NO_COUNTS } from './counts';
import { Replay, type RunMoment } from './replay';
import type { Run } from './run';

export const EPOCH_MS = Date.UTC(2026, 0, 1);
export const WHOLE_SCOPE = { path: '/', passes: [...PASS_NAMES], recursive: true, force: false, reset: false };
export const FROM_A_UNIT = { source: 'unit', scope: null } as const;

type FolderStep = 'STARTED' | 'COMPLETE' | 'CONTENTS_COMPLETE' | 'TRIM_COMPLETE';
type FolderRef = [folderid: number, path?: string];

let lastSeq = 0;

/** An event that belongs to no run. All scripts count in one journal. */
export function storeEvent(store: string | null, body: EventBody, time = EPOCH_MS): JournalEvent {
  return { seq: ++lastSeq, time, store, code: eventCode(body.type), ...body };
}

/** Each method adds an event `ms` after EPOCH_MS. */
export class EventScript {
  readonly events: JournalEvent[] = [];

  constructor(
    readonly id = 1,
    opened: Partial<EventData<'SYNCSCOPE_RUN_OPENED'>> = {},
    ms = 0,
  ) {
    const ours = { storeName: 'Stick', source: 'engine', imported: false, timed: true, faults: null } as const;
    this.add(ms, { type: 'SYNCSCOPE_RUN_OPENED', data: { operationId: id, scope: WHOLE_SCOPE, ...ours, ...opened } });
  }

  get moment(): RunMoment {
    return new Replay(this.events).at(Infinity) as RunMoment;
  }

  get run(): Run {
    return this.moment.run;
  }

  add(ms: number, body: EventBody): this {
    this.events.push({ ...storeEvent('stick', body, EPOCH_MS + ms), run: this.id });
    return this;
  }

  private bare(ms: number, type: EventType, data: object = {}, detail?: object): this {
    return this.add(ms, { type, data: { operation_id: this.id, ...data }, detail } as EventBody);
  }

  pending = (ms: number): this => this.bare(ms, 'MMSYNC_EVENT_MS_SYNC_PENDING');
  start = (ms = 0): this => this.bare(ms, 'MMSYNC_EVENT_MS_SYNC_STARTED');
  pass = (ms: number, pass: Pass): this => this.bare(ms, PASS_COMPLETE_TYPE[pass]);
  complete = (ms: number): this => this.bare(ms, 'MMSYNC_EVENT_MS_SYNCCOMPLETE');
  suspend = (ms: number): this => this.bare(ms, 'SYNCSCOPE_SUSPENDED');
  resume = (ms: number): this => this.bare(ms, 'SYNCSCOPE_RESUMED');
  playable = (ms: number, fid = 1): this => this.bare(ms, 'MMSYNC_EVENT_MS_SYNCFIRSTFID', { fid });

  /** The three passes end at these times, and the sync with the last. */
  passes(files: number, metadata: number, playlists: number): this {
    return this.pass(files, 1).pass(metadata, 2).pass(playlists, 4).complete(playlists);
  }

  abort(ms: number, error: SyncError, detail?: JournalEvent<'MMSYNC_EVENT_SYNCABORTED'>['detail']): this {
    return this.bare(ms, 'MMSYNC_EVENT_SYNCABORTED', { error }, detail);
  }

  error(ms: number, type: SyncError, [param, path]: FolderRef): this {
    return this.bare(ms, 'MMSYNC_EVENT_SYNC_ERROR', { type, param }, { path });
  }

  progress(ms: number, pass: Pass, done: number, total: number | null, path = '/a.mp3'): this {
    return this.add(ms, { type: 'SYNCSCOPE_PROGRESS', data: { pass, done, total, path, counts: NO_COUNTS } });
  }

  problem(ms: number, [folderid, path = '']: FolderRef, outcome: Problem['outcome'] = 'failed'): this {
    const problem: Problem = { path, folderid, pass: 2, outcome, kind: 'damaged', reason: 'It is damaged.' };
    return this.add(ms, { type: 'SYNCSCOPE_PROBLEMS', data: { problems: [problem] } });
  }

  folder(ms: number, step: FolderStep, pass: Pass, [folderid, path]: FolderRef, files = 0): this {
    const data = { pass, folderid, num_files: files, num_folders: 0, num_playlists: 0 };
    return this.bare(ms, `MMSYNC_EVENT_MS_SYNC_FOLDER_${step}`, data, path ? { path, files } : undefined);
  }

  /** A folder's own files, from start to end. */
  visit(from: number, to: number, pass: Pass, ref: FolderRef, files = 0): this {
    return this.folder(from, 'STARTED', pass, ref).folder(to, 'COMPLETE', pass, ref, files);
  }

  priority(from: number, to: number, pass: Pass, [folderid, path]: FolderRef): this {
    const data = { pass, folderid, num_files: 0, num_folders: 0, num_playlists: 0 };
    this.bare(from, 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED', data, { path });
    return this.bare(to, 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE', data, { path });
  }
}
