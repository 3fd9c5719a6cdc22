import type { JournalEvent, Problem } from '../events/types';
import { foldRun, openRun } from './fold-run';
import { FolderTree } from './folder-tree';
import type { Run } from './run';

/** A run as of its first `count` events. Live views and replay differ only in how far they take it. */
export class RunFold {
  readonly tree = new FolderTree();
  /** Where each folded event lies on the timeline. */
  readonly positions: number[] = [];
  run: Run | null = null;

  /** `events` may grow. Folder names come after the run that they name, and are wanted from its start. */
  constructor(readonly events: readonly JournalEvent[]) {
    for (const event of events) if (event.type === 'SYNCSCOPE_FOLDERS_NAMED') this.tree.apply(event, 0);
  }

  get count(): number {
    return this.positions.length;
  }

  advanceTo(count: number): void {
    for (const event of this.events.slice(this.count, count)) {
      if (this.run) this.run = foldRun(this.run, event);
      else if (event.type === 'SYNCSCOPE_RUN_OPENED') this.run = openRun(event);
      const at = this.run?.position ?? 0;
      this.positions.push(at);
      this.tree.apply(event, at);
    }
  }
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

export function problemsIn(events: readonly JournalEvent[]): Problem[] {
  return events.flatMap((event) => (event.type === 'SYNCSCOPE_PROBLEMS' ? event.data.problems : []));
}
