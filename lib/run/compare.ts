import { PASSES, passName, type Pass } from '../events/passes';
import { formatDuration } from '../format/time';
import { ERROR_WORDS, PASS_LABEL, explainAbort } from './words';
import { folderRef, type Folder } from './folders';
import { knowsItsFiles, workDifferences } from './like-work';
import type { FindingKind, Run } from './run';
import type { RunMoment } from './replay';
import { firstPlayableMs, passMs, workMs } from './timing';

/** Two runs of like work differ by about this much, and one pair cannot show less. A trend can. */
const NOISE_MS = 50;
const NOISE_SHARE = 0.2;
const FOLDER_NOISE_MS = 1;
/** Findings that no problem, error or rule stands for. */
const UNLISTED_KINDS: FindingKind[] = ['budget-missed', 'playlist-unresolved', 'stalled', 'incomplete'];

export interface Change {
  label: string;
  pass?: Pass;
  aMs: number | null;
  bMs: number | null;
  /** Null unless the runs did like work, and both timed it and went far enough to tell. */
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

export interface TimeComparison {
  /** How the work differs. With any, nothing is called faster or slower. */
  unlike: string[];
  changes: Change[];
  summary: string;
  /** What the comparison had to take on trust. */
  caveat: string | null;
}

function wholeMs(run: Run): number | null {
  return run.durationMs === null ? null : workMs(run, { from: run.startedAt ?? 0, to: null }, run.position);
}

/** From run A to run B. Time spent queued or suspended is left out, as it says nothing about the build. */
export function compareTimes(a: Run, b: Run): TimeComparison {
  const unlike = workDifferences(a, b);
  const change = (label: string, msOf: (run: Run) => number | null, isDone: (run: Run) => boolean): Change => {
    const [aMs, bMs] = [msOf(a), msOf(b)];
    const unknown = { label, aMs, bMs, deltaMs: null, verdict: null };
    if (aMs === null || bMs === null || unlike.length > 0) return unknown;
    const deltaMs = bMs - aMs;
    const noiseMs = Math.max(NOISE_MS, Math.min(aMs, bMs) * NOISE_SHARE, a.resolutionMs + b.resolutionMs);
    const verdict = Math.abs(deltaMs) <= noiseMs ? 'same' : deltaMs > 0 ? 'slower' : 'faster';
    // A stretch that a run did not finish would have taken longer still, so it can only show that run to be the slower.
    const isCertain = { same: isDone(a) && isDone(b), slower: isDone(a), faster: isDone(b) }[verdict];
    return isCertain ? { ...unknown, deltaMs, verdict } : unknown;
  };
  const changes = [
    change('First playable', firstPlayableMs, () => true),
    ...PASSES.map((pass) => {
      const isDone = (run: Run): boolean => run.passes.some((span) => span.pass === pass && span.complete);
      return { ...change(`${PASS_LABEL[pass]} pass`, (run) => passMs(run, pass), isDone), pass };
    }),
    change('Whole sync', wholeMs, (run) => run.state === 'complete'),
  ];
  const isTrusted = unlike.length === 0 && !(knowsItsFiles(a) && knowsItsFiles(b));
  return {
    unlike,
    changes,
    summary: unlike.length > 0 ? 'These runs did not do like work, so their times are not judged.' : summarise(changes),
    caveat: isTrusted
      ? 'These runs do not both tell which files they met. This holds only if they met the same.'
      : null,
  };
}

/** One sentence on the pass that changed most, putting a slower one before any faster. */
function summarise(changes: readonly Change[]): string {
  const passes = changes.flatMap(({ pass, deltaMs, verdict }) =>
    pass && deltaMs !== null ? { pass, deltaMs, verdict } : [],
  );
  if (passes.length === 0) return 'These runs share no finished, timed pass, so their times cannot be compared.';
  const bySize = passes.sort((x, y) => Math.abs(y.deltaMs) - Math.abs(x.deltaMs));
  const most = bySize.find(({ verdict }) => verdict === 'slower') ?? bySize.find(({ verdict }) => verdict === 'faster');
  if (!most) {
    const other = changes.find(({ verdict }) => verdict === 'slower' || verdict === 'faster');
    if (other)
      return `${other.label} is ${other.verdict}, by ${formatDuration(Math.abs(other.deltaMs ?? 0))}. No one pass shows it.`;
    return changes[changes.length - 1]?.verdict
      ? 'No clear change.'
      : 'No clear change in the passes that both runs finished.';
  }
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
  // A unit's errors match by type, below, as its folder ids may differ.
  for (const outcome of run.source === 'engine' ? ['failed', 'skipped'] : []) {
    for (const { path, kind, reason } of problems.filter((problem) => problem.outcome === outcome)) {
      if (path !== null) troubles.set(`${kind} ${path}`, { where: path, reason });
    }
  }
  for (const { type } of run.source === 'unit' ? run.errors : []) {
    troubles.set(`error ${type}`, { where: `SYNC_ERROR ${type}`, reason: ERROR_WORDS[type].what });
  }
  for (const { kind, setting, title, path } of run.findings) {
    if (!UNLISTED_KINDS.includes(kind)) continue;
    troubles.set(`${kind} ${setting}`, { where: path ?? setting ?? 'The whole run', reason: title });
  }
  for (const { rule, message } of run.brokenRules) {
    troubles.set(`rule ${rule}`, { where: `Order rule ${rule}`, reason: message });
  }
  return troubles;
}

export function onlyIn(these: Map<string, Trouble>, others: Map<string, Trouble>): Trouble[] {
  return Array.from(these).flatMap(([key, trouble]) => (others.has(key) ? [] : trouble));
}
