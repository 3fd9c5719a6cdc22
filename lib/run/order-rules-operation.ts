// Rules 1 and 3: the life of one operation.
import { isMmsyncType } from '../events/catalogue';
import { PASS, PASSES, passCompletedBy, passName, type Pass } from '../events/passes';
import type { EventBody, SyncScope } from '../events/types';
import {
  broken,
  completeContents,
  completeFolder,
  completePair,
  endWalk,
  excuseFolder,
  inFilesPair,
  startFolder,
  startPair,
  trimFolder,
  type BrokenRule,
  type SourceLine,
  type Walk,
} from './order-rules-folders';

type FirstFidEvent = EventBody<'MMSYNC_EVENT_MS_SYNCFIRSTFID' | 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID'>;
type WalkEvent =
  EventBody<`MMSYNC_EVENT_MS_SYNC_FOLDER_${'STARTED' | 'TRIM_COMPLETE' | 'COMPLETE' | 'CONTENTS_COMPLETE'}`>;

const WORK_OF_OUR_OWN = /^SYNCSCOPE_(PROGRESS|PROBLEMS|SUSPENDED|RESUMED)$/;

/** Plain data, so that a log's reader can store it and go on after a restart. */
export interface OperationOrder {
  phase: 'new' | 'pending' | 'started' | 'ended';
  /** The event that began the phase. */
  since: SourceLine | null;
  /** The highest pass that has completed. */
  done: { pass: Pass; at: SourceLine } | null;
  firstNew: SourceLine | null;
  firstExisting: SourceLine | null;
  prioritized: boolean;
  walk: Walk;
}

export function newOperation(scope: SyncScope | null): OperationOrder {
  const walk = { scope, folders: [], pairs: [], partial: false, entered: false, recursed: false };
  return { phase: 'new', since: null, done: null, firstNew: null, firstExisting: null, prioritized: false, walk };
}

/** Moves the operation on by one event, and returns the rule that the event breaks. */
export function checkOperation(order: OperationOrder, event: EventBody, at: SourceLine): BrokenRule | null {
  const { phase, since } = order;
  if (phase === 'ended') {
    const isWork = isMmsyncType(event.type) || WORK_OF_OUR_OWN.test(event.type);
    return isWork ? broken(1, `${shortName(event)} came after the operation had ended.`, since, at) : null;
  }
  if (!isMmsyncType(event.type)) return null;
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_SYNC_PENDING':
      if (phase !== 'new') return broken(1, `The operation was queued when it was ${phase} already.`, since, at);
      return enter(order, 'pending', at);
    case 'MMSYNC_EVENT_MS_SYNC_STARTED':
      return phase === 'started' ? broken(1, 'The operation started twice.', since, at) : enter(order, 'started', at);
    case 'MMSYNC_EVENT_SYNCABORTED':
      return enter(order, 'ended', at);
    case 'MMSYNC_EVENT_SYNC_ERROR':
      // The medium may leave while its sync still waits, so an error needs no start.
      excuseFolder(order.walk, event.data.param);
      return null;
  }
  if (phase === 'started') return checkWork(order, event, at);
  enter(order, 'started', at);
  order.walk.partial = true;
  const fault = checkWork(order, event, at);
  const startedUnseen = phase === 'new' && !order.walk.scope;
  return startedUnseen ? fault : broken(1, `${shortName(event)} came before MS_SYNC_STARTED.`, since, at);
}

function checkWork(order: OperationOrder, event: EventBody, at: SourceLine): BrokenRule | null {
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED':
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE':
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE':
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE':
      return checkWalk(order, event, at);
    case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED':
      order.prioritized = true;
      return startPair(order.walk, event.data, at);
    case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE':
      return completePair(order.walk, event.data, at);
    case 'MMSYNC_EVENT_MS_SYNCFIRSTFID':
    case 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID':
      return checkFirstFid(order, event, at);
    case 'MMSYNC_EVENT_MS_SYNCCOMPLETE':
      return completeSync(order, at);
    default: {
      const pass = passCompletedBy(event.type);
      return pass ? completePass(order, pass, at) : null;
    }
  }
}

function checkWalk(order: OperationOrder, event: WalkEvent, at: SourceLine): BrokenRule | null {
  const { walk } = order;
  const { folderid, pass, num_files, num_folders, num_playlists } = event.data;
  const isTrim = event.type === 'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE';
  if (isTrim && pass !== PASS.files) return broken(2, `Folder ${folderid} was trimmed outside the files pass.`, at);
  if (isTrim && inFilesPair(walk, folderid)) return null;
  if (!mayBeIn(order, pass)) {
    return broken(
      2,
      `${shortName(event)} of folder ${folderid} came outside its ${passName(pass)} pass.`,
      order.done?.at,
      at,
    );
  }
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED':
      return startFolder(walk, event.data, at, event.detail?.parentid);
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE':
      return completeFolder(walk, event.data, at);
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE':
      return completeContents(walk, event.data, at);
  }
  const fault = trimFolder(walk, event.data, at);
  // A priority folder is listed twice, and may have lost files in between.
  const wasStale = walk.scope && order.firstNew && !order.prioritized && num_files + num_folders + num_playlists > 0;
  return wasStale
    ? broken(3, 'Rows were trimmed after MS_SYNCFIRSTFID had called them valid.', order.firstNew, at)
    : fault;
}

function checkFirstFid(order: OperationOrder, event: FirstFidEvent, at: SourceLine): BrokenRule | null {
  const key = event.type === 'MMSYNC_EVENT_MS_SYNCFIRSTFID' ? 'firstNew' : 'firstExisting';
  const earlier = order[key];
  order[key] ??= at;
  if (earlier && order.walk.scope) return broken(3, `${shortName(event)} came twice.`, earlier, at);
  if (mayBeIn(order, PASS.files) || inFilesPair(order.walk)) return null;
  return broken(3, `${shortName(event)} came outside the files pass.`, order.done?.at, at);
}

function completePass(order: OperationOrder, pass: Pass, at: SourceLine): BrokenRule | null {
  const { done } = order;
  const subject = `The ${passName(pass)} pass completed`;
  if (done && pass <= done.pass) {
    return broken(
      1,
      pass === done.pass ? `${subject} twice.` : `${subject} after the ${passName(done.pass)} pass.`,
      done.at,
      at,
    );
  }
  const inTurn = mayBeIn(order, pass);
  order.done = { pass, at };
  const fault = endWalk(order.walk, pass, at);
  return inTurn ? fault : broken(1, `${subject}, but it was not the next pass asked for.`, done?.at, at);
}

function completeSync(order: OperationOrder, at: SourceLine): BrokenRule | null {
  const missing = nextPass(order);
  const [pair] = order.walk.pairs;
  const folder = order.walk.folders.find(({ step }) => step === 'started' || step === 'trimmed');
  enter(order, 'ended', at);
  if (missing) return broken(1, `The sync completed without its ${passName(missing)} pass.`, at);
  if (folder) return broken(2, `The sync completed with folder ${folder.folderid} still open.`, folder.at, at);
  return pair ? broken(4, `The sync completed with priority folder ${pair.folderid} still open.`, pair.at, at) : null;
}

/** A unit does not say which passes it was asked for, so any that lies ahead will do. */
function mayBeIn(order: OperationOrder, pass: Pass): boolean {
  return order.walk.scope ? pass === nextPass(order) : pass > (order.done?.pass ?? 0);
}

function nextPass({ walk, done }: OperationOrder): Pass | undefined {
  return PASSES.find((pass) => pass > (done?.pass ?? 0) && walk.scope?.passes.includes(passName(pass)));
}

function enter(order: OperationOrder, phase: OperationOrder['phase'], at: SourceLine): null {
  order.phase = phase;
  order.since = at;
  if (phase === 'ended') Object.assign(order, newOperation(null), { phase, since: at });
  return null;
}

function shortName({ type }: EventBody): string {
  return type.replace('MMSYNC_EVENT_', '');
}
