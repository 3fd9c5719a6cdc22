import type { Pass } from '../events/passes';
import type { JournalEvent, Problem } from '../events/types';
import { Folders, adopt, parentPath, type Folder } from './folders';

/** Nesting that is only inferred stops here, since a log that drops lines would deepen for ever. */
const MAX_INFERRED_DEPTH = 64;

/** One pass over one folder's own files, as positions on the run's timeline. */
export interface FolderSpan {
  folder: Folder;
  pass: Pass;
  from: number;
  to: number | null;
  priority: boolean;
  /** Time inside the span that went to a suspension or to a priority folder. */
  awayMs: number;
}

/** The time spent on the folder itself. `edge` is where an open span has got to. */
export function spanLength({ from, to, awayMs }: FolderSpan, edge: number): number {
  return Math.max(0, (to ?? edge) - from - awayMs);
}

type FolderEvent = JournalEvent<
  | `MMSYNC_EVENT_MS_SYNC_${'' | 'PRIORITY_'}FOLDER_${'STARTED' | 'COMPLETE'}`
  | 'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE'
>;

/** A run's folders, grown in place from its events: copying 10,000 nodes for each one would freeze a head unit. */
export class FolderTree {
  readonly folders = new Folders();
  readonly spans: FolderSpan[] = [];
  private open: FolderSpan[] = [];
  /** A unit's folders that have started and whose contents are not complete, outermost first. */
  private walk: Folder[] = [];
  private walkNests = false;
  /** Our engine does. A unit's error is the only sign of a problem. */
  private listsProblems = false;
  private suspendedAt: number | null = null;

  /** The folder being read. */
  get active(): Folder | undefined {
    return this.open[this.open.length - 1]?.folder;
  }

  /** `at` is the event's position on the run's timeline. */
  apply(event: JournalEvent, at: number): void {
    switch (event.type) {
      case 'SYNCSCOPE_RUN_OPENED':
        this.listsProblems = event.data.source === 'engine';
        return;
      case 'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED':
      case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED':
        return this.start(event, at);
      case 'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE':
      case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE':
        return this.complete(event, at);
      case 'MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE': {
        const folder = this.folders.ensure(event.data.folderid, event.detail?.path);
        // mm-sync's own counts leave out what was inside a removed folder.
        if (folder) folder.removed += event.detail?.removed ?? event.data.num_files + event.data.num_playlists;
        return;
      }
      case 'MMSYNC_EVENT_MS_SYNC_FOLDER_CONTENTS_COMPLETE': {
        const folder = this.folders.find(event.data.folderid);
        if (folder) folder.whole |= event.data.pass;
        return this.leave(event.data.folderid);
      }
      case 'MMSYNC_EVENT_SYNC_ERROR':
        return this.blame(event);
      case 'SYNCSCOPE_PROBLEMS':
        return event.data.problems.forEach((problem) => this.count(problem));
      case 'SYNCSCOPE_FOLDERS_NAMED':
        return this.folders.name(event.data.folders);
      case 'SYNCSCOPE_SUSPENDED':
        this.suspendedAt = at;
        return;
      case 'SYNCSCOPE_RESUMED':
        return this.resume(at);
      case 'MMSYNC_EVENT_MS_1PASSCOMPLETE':
      case 'MMSYNC_EVENT_MS_2PASSCOMPLETE':
      case 'MMSYNC_EVENT_MS_3PASSCOMPLETE':
      case 'MMSYNC_EVENT_MS_SYNCCOMPLETE':
      case 'MMSYNC_EVENT_SYNCABORTED':
      case 'SYNCSCOPE_RUN_CLOSED':
        this.resume(at);
        this.walk = [];
        return this.close(() => true, at);
    }
  }

  private start({ type, data, detail }: FolderEvent, at: number): void {
    const priority = type === 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED';
    // The walk reads one folder at a time, so one still open has lost its COMPLETE.
    this.close((span) => span.priority || !priority, at);
    const folder = this.folders.ensure(data.folderid, detail?.path);
    if (!folder) return;
    folder.started |= data.pass;
    folder.priority ||= priority;
    if (!priority && detail?.path === undefined) this.enter(folder);
    const span = { folder, pass: data.pass, from: at, to: null, priority, awayMs: 0 };
    this.spans.push(span);
    this.open.push(span);
  }

  private complete({ type, data, detail }: FolderEvent, at: number): void {
    const priority = type === 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_COMPLETE';
    const folder = this.folders.ensure(data.folderid, detail?.path);
    if (!folder) return;
    folder.started |= data.pass;
    folder.done |= data.pass;
    if (data.pass === 1) folder.added += data.num_files + data.num_playlists;
    folder.changed += detail?.changed ?? 0;
    folder.hasSubfolders ||= (detail?.folders ?? 0) > 0;
    if (detail?.files !== undefined) folder.files = detail.files;
    this.close((span) => span.folder === folder && span.priority === priority, at);
  }

  private close(chosen: (span: FolderSpan) => boolean, at: number): void {
    const closing = this.open.filter(chosen);
    this.open = this.open.filter((span) => !closing.includes(span));
    for (const span of closing) {
      const ms = spanLength(span, at);
      span.to = at;
      span.folder.ownMs += ms;
      if (span.priority) for (const outer of this.open) outer.awayMs += ms;
    }
  }

  private resume(at: number): void {
    for (const span of this.open) span.awayMs += at - Math.max(span.from, this.suspendedAt ?? at);
    this.suspendedAt = null;
  }

  private enter(folder: Folder): void {
    const outer = this.walk[this.walk.length - 1];
    if (this.walk.length >= MAX_INFERRED_DEPTH) return;
    if (this.walkNests) this.infer(folder, outer);
    this.walk.push(folder);
  }

  /** Starts alone do not show nesting, so none is inferred until the log proves that it has CONTENTS_COMPLETE too. */
  private leave(id: number): void {
    if (!this.walkNests) this.walk.forEach((folder, depth) => this.infer(folder, this.walk[depth - 1]));
    this.walkNests = true;
    const depth = this.walk.findIndex((folder) => folder.id === id);
    if (depth >= 0) this.walk.length = depth;
  }

  private infer(folder: Folder, parent: Folder | undefined): void {
    if (folder.path === null && folder.parent === null) adopt(parent, folder);
  }

  private blame({ data: { type, param }, detail }: JournalEvent<'MMSYNC_EVENT_SYNC_ERROR'>): void {
    // For LIB_LIMIT the parameter is the limit, not a folder.
    if (type === 'LIB_LIMIT' || param <= 0) return;
    const folder = this.folders.ensure(param, detail?.path?.endsWith('/') ? detail.path : undefined);
    if (folder && !this.listsProblems) folder[type === 'DOTNOMEDIAFILE' ? 'skipped' : 'failed'] += 1;
  }

  private count({ folderid, path, outcome }: Problem): void {
    const folder = this.folders.find(folderid) ?? this.folders.atPath(parentPath(path) || '/');
    if (folder) folder[outcome] += 1;
  }
}
