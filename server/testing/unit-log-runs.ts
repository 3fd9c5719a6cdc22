// Reads a capture as `check` does, but in this process, and folds its runs.
import type { EventDraft, JournalEvent, LogStatus } from '@/lib/events/types';
import { foldRun, openRun } from '@/lib/run/fold-run';
import type { Run } from '@/lib/run/run';
import { printLine } from '@/lib/unit-log/print-line';
import type { RunTerms } from '@/lib/unit-log/unit-runs';
import { SavedFile } from '../sources/capture/saved-file';

export function runsOf(drafts: readonly EventDraft[]): Run[] {
  const runs = new Map<number | undefined, Run>();
  for (const event of drafts as JournalEvent[]) {
    const before = runs.get(event.run);
    if (event.type === 'SYNCSCOPE_RUN_OPENED') runs.set(event.run, openRun(event));
    else if (before) runs.set(event.run, foldRun(before, event));
  }
  return [...runs.values()];
}

/** `lines` are its mm-sync events, printed again. */
export function readCapture(
  content: string | Buffer,
  { chunkBytes = 65_536, terms }: { chunkBytes?: number; terms?: RunTerms } = {},
): { drafts: EventDraft[]; lines: string[]; runs: Run[]; status: LogStatus } {
  let runs = 0;
  const file = new SavedFile({ store: 's', storeName: 'unit.log', qnx: '7.0', terms, nextRunId: () => ++runs });
  const bytes = Buffer.from(content);
  const drafts: EventDraft[] = [];
  for (let at = 0; at < bytes.length; at += chunkBytes) drafts.push(...file.push(bytes.subarray(at, at + chunkBytes)));
  drafts.push(...file.end());
  const lines = drafts.flatMap((draft) => printLine(draft) ?? []);
  return { drafts, lines, runs: runsOf(drafts), status: file.status('ended') };
}
