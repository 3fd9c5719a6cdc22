import type { FigureKey, RunResult } from '../api/trends';
import { judgeBudgets } from '../run/budgets';
import { workOf, type Work } from '../run/like-work';
import type { Run } from '../run/run';

const ANY = Number.MAX_SAFE_INTEGER;
/** A figure that meets a budget of any size is one that a gate can rely on. */
const UNMISSABLE: Record<FigureKey, number> = {
  firstPlayableMs: ANY,
  filesPassMs: ANY,
  metadataPassMs: ANY,
  playlistsPassMs: ANY,
  totalMs: ANY,
};

/** Null while the run is open. `earlier` gives the work of the runs before it, the latest first. */
export function resultOf(run: Run, earlier: Iterable<Work>): RunResult | null {
  const { id, operation_id, store, storeName, source, openedAt, state, verdict, labels, resolutionMs, budgets } = run;
  if (verdict === null) return null;
  const measured = judgeBudgets({ ...run, budgets: UNMISSABLE });
  const figures = Object.fromEntries(
    measured.map(({ key, result, figure }) => [key, result === 'met' ? figure : null]),
  );
  return {
    ...{ id, operation_id, seq: run.lastSeq, store, storeName, source, openedAt, state, verdict },
    finding: run.findings[0]?.title ?? null,
    labels,
    latencyMs: run.faults?.latencyMs ?? 0,
    resolutionMs,
    work: workOf(run, earlier),
    figures: figures as RunResult['figures'],
    budgets,
  };
}
