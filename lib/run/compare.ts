import { PASSES, passName, type Pass } from '../events/passes';
import { formatDuration } from '../format/time';
import { ERROR_WORDS, PASS_LABEL, explainAbort } from './words';
import { folderRef, type Folder } from './folders';
import type { Run } from './run';
import type { RunMoment } from './replay';
import { firstPlayableMs, passMs, workMs } from './timing';

/** Two runs of the same thing differ by about this much. */
const NOISE_MS = 20;
const NOISE_SHARE = 0.1;
const FOLDER_NOISE_MS = 1;

export interface Change {
  label: string;
  pass?: Pass;
  aMs: number | null;
  bMs: number | null;
  /** Null unless both runs timed it, and went far enough to tell. */
  deltaMs: number | null;
  verdict: 'slower' | 'faster' | 'same' | null;
}

export interface FolderChange {
  ref: string;
  label: string;
  aMs: number;
  bMs: number;
}

export interface Trouble {
  where: string;
  reason: string;
}

/** A stretch that a run did not finish would have taken longer still, so it can only show that run to be the slower. */
function change(label: string, aMs: number | null, bMs: number | null, [aDone, bDone] = [true, true]): Change {
  const unknown = { label, aMs, bMs, deltaMs: null, verdict: null };
  if (aMs === null || bMs === null) return unknown;
  const deltaMs = bMs - aMs;
  const verdict =
    Math.abs(deltaMs) < Math.max(NOISE_MS, aMs * NOISE_SHARE) ? 'same' : deltaMs > 0 ? 'slower' : 'faster';
  const isCertain = { same: aDone && bDone, slower: aDone, faster: bDone }[verdict];
  return isCertain ? { label, aMs, bMs, deltaMs, verdict } : unknown;
}

function wholeMs(run: Run): number | null {
  return run.durationMs === null ? null : workMs(run, { from: run.startedAt ?? 0, to: null }, run.position);
}

/** From run A to run B. Time spent queued or suspended is left out, as it says nothing about the build. */
export function compareTimes(a: Run, b: Run): Change[] {
  const finished = (run: Run, pass: Pass): boolean => run.passes.some((span) => span.pass === pass && span.complete);
  return [
    change('First playable', firstPlayableMs(a), firstPlayableMs(b)),
    ...PASSES.map((pass) => ({
      ...change(`${PASS_LABEL[pass]} pass`, passMs(a, pass), passMs(b, pass), [finished(a, pass), finished(b, pass)]),
      pass,
    })),
    change('Whole sync', wholeMs(a), wholeMs(b), [a.state === 'complete', b.state === 'complete']),
  ];
}

/** One sentence on the pass that changed most, putting a slower one before any faster. */
export function summariseTimes(changes: readonly Change[]): string {
  const passes = changes.flatMap(({ pass, deltaMs, verdict }) =>
    pass && deltaMs !== null ? { pass, deltaMs, verdict } : [],
  );
  if (passes.length === 0) return 'These runs share no finished, timed pass, so their times cannot be compared.';
  const bySize = passes.sort((x, y) => Math.abs(y.deltaMs) - Math.abs(x.deltaMs));
  const most = bySize.find(({ verdict }) => verdict === 'slower') ?? bySize.find(({ verdict }) => verdict === 'faster');
  if (!most) return 'No pass changed by more than noise.';
  const verb = most.deltaMs > 0 ? 'slowed' : 'sped up';
  return `The ${passName(most.pass)} pass ${verb} most, by ${formatDuration(Math.abs(most.deltaMs))}.`;
}

/** Folders match by path. Ids mean the same folder only within one database, which `sameStore` vouches for. */
export function slowedFolders(a: readonly Folder[], b: readonly Folder[], sameStore: boolean): FolderChange[] {
  const comparable = (folder: Folder): boolean => folder.started !== 0 && (sameStore || folder.path !== null);
  const before = new Map(a.filter(comparable).map((folder) => [folderRef(folder), folder.ownMs]));
  return b
    .filter(comparable)
    .flatMap((folder) => {
      const ref = folderRef(folder);
      const aMs = before.get(ref);
      if (aMs === undefined || folder.ownMs - aMs < FOLDER_NOISE_MS) return [];
      return { ref, label: folder.path ?? folder.name, aMs, bMs: folder.ownMs };
    })
    .sort((x, y) => y.bMs - y.aMs - (x.bMs - x.aMs));
}

/** What went wrong in a run, under keys that match the same trouble in another. Failures come before skips. */
export function troublesOf({ run, problems }: RunMoment): Map<string, Trouble> {
  const troubles = new Map<string, Trouble>();
  if (run.abort) {
    troubles.set(`abort ${run.abort.error}`, { where: 'SYNCABORTED', reason: explainAbort(run.abort).what });
  }
  for (const outcome of ['failed', 'skipped']) {
    for (const { path, kind, reason } of problems.filter((problem) => problem.outcome === outcome)) {
      if (path !== null) troubles.set(`${kind} ${path}`, { where: path, reason });
    }
  }
  // Our engine lists a problem for each of its errors; a unit's errors match by type, as its folder ids may differ.
  for (const { type } of run.source === 'unit' ? run.errors : []) {
    troubles.set(`error ${type}`, { where: `SYNC_ERROR ${type}`, reason: ERROR_WORDS[type].what });
  }
  for (const { rule, message } of run.brokenRules) {
    troubles.set(`rule ${rule}`, { where: `Order rule ${rule}`, reason: message });
  }
  return troubles;
}

export function onlyIn(these: Map<string, Trouble>, others: Map<string, Trouble>): Trouble[] {
  return Array.from(these).flatMap(([key, trouble]) => (others.has(key) ? [] : trouble));
}
