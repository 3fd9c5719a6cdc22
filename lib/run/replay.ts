import type { JournalEvent, Problem } from '../events/types';
import { ERROR_WORDS } from './words';
import { applyEvent, openRun } from './fold-run';
import { FolderTree } from './folder-tree';
import { activePass, type Run } from './run';

/** A unit lists no problems, so each of its errors stands for one, with no path and perhaps no known pass. */
export interface RunProblem extends Pick<Problem, 'folderid' | 'outcome' | 'reason' | 'setting'> {
  path: string | null;
  pass: Problem['pass'] | null;
  kind: string;
}

/** A run as of its first `count` events. The lists grow in place, so a moment is good only until the fold goes on. */
export interface RunMoment {
  run: Run;
  count: number;
  events: readonly JournalEvent[];
  /** Where each of those events lies on the timeline. */
  positions: readonly number[];
  tree: FolderTree;
  problems: readonly RunProblem[];
}

/** Folds a run's events, as far as it is asked to. Live views and replay differ only in how far that is. */
export class Replay {
  private tree = new FolderTree();
  private positions: number[] = [];
  private problems: RunProblem[] = [];
  private run: Run | null = null;

  /** `events` may grow. */
  constructor(private readonly events: readonly JournalEvent[]) {
    this.rewind();
  }

  /** Undefined before the event that opens the run. Going back folds again from the start. */
  at(count: number): RunMoment | undefined {
    if (count < this.positions.length) this.rewind();
    // Views tell a new moment by its run's identity, so each stretch of events gets a copy.
    if (this.run && Math.min(count, this.events.length) > this.positions.length) this.run = { ...this.run };
    for (const event of this.events.slice(this.positions.length, count)) this.apply(event);
    const { run, events, positions, tree, problems } = this;
    return run ? { run, count: positions.length, events, positions, tree, problems } : undefined;
  }

  private rewind(): void {
    this.tree = new FolderTree();
    this.positions = [];
    this.problems = [];
    this.run = null;
    // Folder names come after the run that they name, and are wanted from its start.
    for (const event of this.events) if (event.type === 'SYNCSCOPE_FOLDERS_NAMED') this.tree.apply(event, 0);
  }

  private apply(event: JournalEvent): void {
    if (this.run) applyEvent(this.run, event);
    else if (event.type === 'SYNCSCOPE_RUN_OPENED') this.run = openRun(event);
    const at = this.run?.position ?? 0;
    this.positions.push(at);
    this.tree.apply(event, at);
    if (this.run) for (const problem of problemsOf(event, this.run)) this.problems.push(problem);
  }
}

/** The problems that an event lists or, from a unit, stands for. `run` has taken the event already. */
export function problemsOf(event: JournalEvent, run: Run): RunProblem[] {
  if (event.type === 'SYNCSCOPE_PROBLEMS') return event.data.problems;
  if (event.type !== 'MMSYNC_EVENT_SYNC_ERROR' || run.source !== 'unit') return [];
  const { type, param } = event.data;
  return [
    {
      path: event.detail?.path ?? null,
      folderid: type === 'LIB_LIMIT' ? 0 : param,
      pass: activePass(run),
      outcome: type === 'DOTNOMEDIAFILE' ? 'skipped' : 'failed',
      kind: type,
      reason: `${ERROR_WORDS[type].what} (${type})`,
    },
  ];
}

/** How many events lie at or before a position. */
export function countAt(positions: readonly number[], position: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((positions[middle] ?? Infinity) <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where a problem is: its path or, from a unit, its folder by name or by id. */
export function placeOfProblem({ path, folderid }: RunProblem, tree: FolderTree): string {
  const folder = tree.folders.find(folderid);
  return path ?? folder?.path ?? folder?.name ?? 'The whole mediastore';
}
