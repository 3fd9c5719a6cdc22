import type { SyncAbort } from '../sync-abort';
import { emptyListing, isPlayable, type Listing } from './listing';
import type { Reply, Task } from './protocol';
import type { RawPath } from './raw-names';

/** How many entries a walk may be ahead of the database. */
const MAX_BACKLOG = 2000;

type Walk = Extract<Task, { task: 'walk' }>;

export type Request = Exclude<Task, Walk> | (Omit<Walk, 'stack'> & { path: RawPath });

const weightOf = ({ folders, items, leftOut }: Listing): number => 8 + folders.length + items.length + leftOut.length;

/** What a sync has asked of its volume: the tasks, worn down as their replies come, and the replies not yet taken. */
export class Agenda {
  tasks: Task[] = [];
  /** Whether a child has these tasks, under the faults now in force. */
  isBriefed = false;
  private replies: Reply[] = [];
  /** Calls that timed out. They are not blamed on their files until the medium has answered another. */
  private suspects: Reply[] = [];
  private backlog = 0;
  private failure: SyncAbort | null = null;

  get isIdle(): boolean {
    return this.tasks.length === 0;
  }

  get isFarAhead(): boolean {
    return this.backlog > MAX_BACKLOG;
  }

  /** The file or folder that the next reply is about. */
  get awaited(): RawPath | null {
    const [task] = this.tasks;
    return (task?.task === 'read' ? task.files[0]?.path : task?.task === 'walk' ? task.stack.at(-1) : null) ?? null;
  }

  add(request: Request): Task {
    let task: Task;
    if (request.task === 'walk') task = { ...request, stack: [request.path] };
    else task = request.task === 'read' ? { task: 'read', files: [...request.files] } : request;
    if (!this.failure && (task.task !== 'read' || task.files.length > 0)) this.tasks.push(task);
    return task;
  }

  /** Throws the failure, once the replies that came before it have been taken. */
  next(): Reply | undefined {
    const reply = this.replies.shift();
    if (!reply && this.failure) throw this.failure;
    if (reply?.[0] === 'listing') this.backlog -= weightOf(reply[1]);
    return reply;
  }

  answer(reply: Reply): void {
    this.advance(reply);
    // A check clears them only if no other call is left to join them.
    if (reply[0] === 'checked' && !this.isIdle) return;
    if (this.suspects.length > 0) this.replies.push(...this.suspects.splice(0));
    if (reply[0] !== 'checked') this.replies.push(reply);
  }

  /**
   * Gives up the call that is awaited, and checks the medium on `witness`, since the next calls may be answered from a
   * cache. A call that the sync cannot do without is tried again, and so is a last listing that nothing speaks against.
   */
  skip(reason: string, witness: RawPath | null): void {
    const [task] = this.tasks;
    const path = this.awaited ?? '/';
    const failed = { kind: 'unreadable', reason } as const;
    let reply: Reply;
    if (task?.task === 'read') reply = ['reading', failed, 0, 0];
    else if (task?.task === 'stat') reply = ['stats', task.paths.map(() => null), 0, 0];
    else if (task?.task === 'walk' && path !== '/' && (witness ?? task.stack.length > 1))
      reply = ['listing', emptyListing(path, failed), 0, 0];
    else return;
    this.advance(reply);
    this.suspects.push(reply);
    if (witness !== null || this.isIdle) this.tasks.unshift({ task: 'check', witness });
  }

  fail(failure: SyncAbort): void {
    this.failure ??= failure;
    this.tasks = [];
  }

  private advance(reply: Reply): void {
    const [task] = this.tasks;
    if (task?.task === 'read') {
      task.files.shift();
      if (task.files.length > 0) return;
    } else if (task?.task === 'walk' && reply[0] === 'listing') {
      const [, listing] = reply;
      this.backlog += weightOf(listing);
      if (walkOn(task, listing)) this.isBriefed = false;
      if (task.stack.length > 0) return;
    }
    this.tasks.shift();
  }
}

/**
 * Moves a walk on, past a listing. Both processes follow it by this one rule. Returns whether the child now drops its
 * tasks, so as to be free: the sync will want to open this folder's files at once.
 */
export function walkOn(walk: Walk, { path, folders, items, isPreview }: Listing): boolean {
  if (!isPreview) walk.stack.pop();
  if (walk.recursive) for (const name of folders.toReversed()) walk.stack.push(`${path}${name}/`);
  const rests = walk.previews === true && (isPreview === true || items.some(isPlayable));
  if (rests) walk.previews = false;
  return rests;
}
