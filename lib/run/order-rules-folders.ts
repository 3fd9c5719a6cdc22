// Rules 2 and 4: the walk through the folders, and the priority folders that interrupt it.
import { PASS, passName, type Pass } from '../events/passes';
import type { EventData, SyncScope } from '../events/types';

export type BrokenRule = EventData<'SYNCSCOPE_RULE_BROKEN'>;

/** An event as its reader would point to it. */
export type SourceLine = BrokenRule['lines'][number];

type FolderData = EventData<'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED'>;

/** Past these, the oldest entries are let go and their ends are taken on trust. */
const MAX_OPEN_FOLDERS = 256;
const MAX_OPEN_PAIRS = 64;

interface OpenFolder {
  folderid: number;
  /** `failed`: a unit reported an error in it, and may say no more of it. */
  step: 'started' | 'trimmed' | 'failed' | 'complete';
  at: SourceLine;
}

export interface Walk {
  /** What our engine was asked for. Null for a unit, whose walk is judged on what the log shows. */
  scope: SyncScope | null;
  /** From the top down to the folder at work. */
  folders: OpenFolder[];
  pairs: { folderid: number; pass: Pass; at: SourceLine }[];
  /** Folders may have started unseen. */
  partial: boolean;
  /** In this pass: a folder has started; a folder's contents have completed. */
  entered: boolean;
  recursed: boolean;
}

export function broken(rule: number, message: string, ...lines: (SourceLine | null | undefined)[]): BrokenRule {
  return { rule, message, lines: lines.filter((line) => line != null) };
}

export function startFolder(
  walk: Walk,
  { folderid }: FolderData,
  at: SourceLine,
  parentid?: number,
): BrokenRule | null {
  const parent = topFolder(walk, folderid);
  const again = walk.folders.findIndex((folder) => folder.folderid === folderid);
  let fault: BrokenRule | null = null;
  if (again >= 0) {
    fault = broken(2, `Folder ${folderid} started twice in one pass.`, walk.folders.splice(again)[0]?.at, at);
  } else if (parent && parent.step !== 'complete') {
    fault = broken(2, `Folder ${folderid} started before folder ${parent.folderid} was complete.`, parent.at, at);
  } else if (walk.scope && walk.entered && !walk.scope.recursive) {
    fault = broken(2, `Folder ${folderid} is a second folder in a sync that is not recursive.`, at);
  } else if (
    walk.scope &&
    walk.entered &&
    !walk.partial &&
    (!parent || (parentid ?? parent.folderid) !== parent.folderid)
  ) {
    fault = broken(2, `Folder ${folderid} started outside its parent.`, parent?.at, at);
  }
  walk.entered = true;
  if (walk.folders.push({ folderid, step: 'started', at }) > MAX_OPEN_FOLDERS) {
    walk.folders.shift();
    walk.partial = true;
  }
  return fault;
}

export function trimFolder(walk: Walk, { folderid }: FolderData, at: SourceLine): BrokenRule | null {
  const folder = topFolder(walk, folderid);
  if (folder?.folderid !== folderid) {
    // By default, trims are the only folder events that a unit sends.
    const unseen = !walk.scope && (!walk.entered || (walk.partial && !folder));
    return unseen ? null : broken(2, `Folder ${folderid} was trimmed while it was not being synced.`, folder?.at, at);
  }
  if (folder.step === 'complete')
    return broken(2, `Folder ${folderid} was trimmed after it was complete.`, folder.at, at);
  if (folder.step === 'trimmed') return broken(2, `Folder ${folderid} was trimmed twice.`, folder.at, at);
  folder.step = 'trimmed';
  folder.at = at;
  return null;
}

export function completeFolder(walk: Walk, { folderid }: FolderData, at: SourceLine): BrokenRule | null {
  const top = topFolder(walk, folderid);
  const folder = top?.folderid === folderid ? top : walk.folders.find((open) => open.folderid === folderid);
  if (!folder) {
    const unseen = walk.partial && !top;
    if (walk.folders.length < MAX_OPEN_FOLDERS) walk.folders.push({ folderid, step: 'complete', at });
    return unseen ? null : broken(2, `Folder ${folderid} completed without having started.`, at);
  }
  if (folder.step === 'complete') return broken(2, `Folder ${folderid} completed twice in one pass.`, folder.at, at);
  // If it is not on top, the early start of its subfolder was reported already.
  folder.step = 'complete';
  folder.at = at;
  return null;
}

export function completeContents(walk: Walk, { folderid }: FolderData, at: SourceLine): BrokenRule | null {
  const top = topFolder(walk, folderid);
  const subject = `The contents of folder ${folderid} completed`;
  walk.recursed = true;
  if (top?.folderid === folderid) {
    walk.folders.pop();
    if (walk.scope?.recursive === false) return broken(2, `${subject} in a sync that is not recursive.`, at);
    const early = top.step === 'started' || top.step === 'trimmed';
    return early ? broken(2, `${subject} before the folder itself.`, top.at, at) : null;
  }
  const index = walk.folders.findIndex((folder) => folder.folderid === folderid);
  if (index < 0) return walk.partial && !top ? null : broken(2, `${subject}, but the folder was not open.`, at);
  walk.folders.length = index;
  return broken(2, `${subject} before those of its subfolder ${top?.folderid}.`, top?.at, at);
}

export function excuseFolder(walk: Walk, folderid: number): void {
  const top = walk.folders[walk.folders.length - 1];
  if (!walk.scope && top?.folderid === folderid) top.step = 'failed';
}

/** Ends the pass's walk, and readies the next. */
export function endWalk(walk: Walk, pass: Pass, at: SourceLine): BrokenRule | null {
  const { scope, folders } = walk;
  // A path without a closing slash may be one file, whose folder is not walked into.
  const recursive = scope ? scope.recursive && (scope.path.endsWith('/') || folders.length > 1) : walk.recursed;
  const open = folders.filter(({ step }) => step !== 'failed' && (recursive || step !== 'complete')).pop();
  Object.assign(walk, { folders: [], partial: false, entered: false, recursed: false });
  return open
    ? broken(2, `The ${passName(pass)} pass ended with folder ${open.folderid} still open.`, open.at, at)
    : null;
}

export function startPair(walk: Walk, { folderid, pass }: FolderData, at: SourceLine): BrokenRule | null {
  const open = walk.pairs.find((pair) => pair.folderid === folderid && pair.pass === pass);
  if (open) return broken(4, `Priority folder ${folderid} started again before it completed.`, open.at, at);
  if (walk.pairs.push({ folderid, pass, at }) > MAX_OPEN_PAIRS) walk.pairs.shift();
  if (!walk.scope || walk.scope.passes.includes(passName(pass))) return null;
  return broken(4, `Priority folder ${folderid} took the ${passName(pass)} pass, which was not asked for.`, at);
}

export function completePair(walk: Walk, { folderid, pass }: FolderData, at: SourceLine): BrokenRule | null {
  const index = walk.pairs.findIndex((pair) => pair.folderid === folderid && pair.pass === pass);
  if (index >= 0) walk.pairs.splice(index, 1);
  return index >= 0 || walk.partial
    ? null
    : broken(4, `Priority folder ${folderid} completed without having started.`, at);
}

/** Whether a priority folder (this one, if given) is in its files pass. */
export function inFilesPair(walk: Walk, folderid?: number): boolean {
  return walk.pairs.some((pair) => pair.pass === PASS.files && pair.folderid === (folderid ?? pair.folderid));
}

/** The folder at work, as an event about `folderid` finds it. */
function topFolder({ folders }: Walk, folderid: number): OpenFolder | undefined {
  const top = folders[folders.length - 1];
  if (top?.step !== 'failed' || top.folderid === folderid) return top;
  // Its subfolders may still follow, or its siblings: from here on the nesting is not known.
  folders.pop();
  return folders[folders.length - 1];
}
