import type { ChangeKind, ListedProblem, ReasonGroup } from '@/lib/api/responses';
import type { JournalEvent } from '@/lib/events/types';
import { groupProblems, listedProblems, reasonKey } from '@/lib/export/problems';
import { applyEvent, openRun } from '@/lib/run/fold-run';
import type { Run } from '@/lib/run/run';

const MOST_PATHS = { failed: 200, skipped: 10, changed: 50 };

/** A run, with the first few paths of each of its problems and changes. */
export interface RunEvidence {
  run: Run;
  /** Both by `reasonKey`. */
  groups: Map<string, ReasonGroup>;
  examples: Map<string, ListedProblem[]>;
  changes: Record<ChangeKind, string[]>;
}

/** Gathers what a report tells of each run, from events alone. */
export class Evidence {
  private readonly byRun = new Map<number | undefined, RunEvidence>();

  get all(): RunEvidence[] {
    return [...this.byRun.values()];
  }

  take(events: readonly JournalEvent[]): void {
    for (const event of events) {
      const known = this.byRun.get(event.run);
      if (known) add(known, event);
      else if (event.type === 'SYNCSCOPE_RUN_OPENED') {
        const changes = { added: [], changed: [], removed: [] };
        this.byRun.set(event.run, { run: openRun(event), groups: new Map(), examples: new Map(), changes });
      }
    }
  }
}

function add({ run, groups, examples, changes }: RunEvidence, event: JournalEvent): void {
  applyEvent(run, event);
  const problems = listedProblems(event, run);
  groupProblems(problems, groups);
  for (const problem of problems) {
    const kept = examples.get(reasonKey(problem)) ?? [];
    const most = MOST_PATHS[problem.kind === 'limit' ? 'failed' : problem.outcome];
    if (kept.length < most) examples.set(reasonKey(problem), [...kept, problem]);
  }
  if (event.type === 'SYNCSCOPE_CHANGES') {
    const kept = changes[event.data.change];
    kept.push(...event.data.paths.slice(0, MOST_PATHS.changed - kept.length));
  } else if (event.type === 'SYNCSCOPE_FOLDERS_NAMED' && run.source === 'unit') {
    const names = new Map(event.data.folders.map(({ folderid, path }) => [folderid, path]));
    for (const problem of [...examples.values()].flat()) problem.path = names.get(problem.folderid) ?? problem.path;
  }
}
