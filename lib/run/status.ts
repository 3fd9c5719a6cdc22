// "Is it moving?", answered once for the cards, the kiosk and the plain page.
import { PASS, passName, type Pass } from '../events/passes';
import { formatCount, plural } from '../format/numbers';
import { formatDuration, formatEta, formatWait } from '../format/time';
import { PASS_LABEL, describeScope, duringPass } from './words';
import { isExpectedToMove } from './fold-trouble';
import { currentRun, isEngineStore, type Store } from './overview';
import { STALL_MS, activePass, isOpen, type Run, type Span } from './run';
import { livePosition, passMs } from './timing';

/** Before this, a rate says more about start-up than about the medium. */
const SETTLE_MS = 500;

/** A run that has ended is in the condition of its verdict. */
export const CONDITION_LABEL = {
  idle: 'Not synced',
  listening: 'Listening',
  waiting: 'Waiting',
  syncing: 'Syncing',
  stalled: 'Stalled',
  suspended: 'Suspended',
  clean: 'Clean',
  warnings: 'Warnings',
  failed: 'Failed',
  unknown: 'Unknown',
  removed: 'Removed',
  disconnected: 'Disconnected',
} as const;

export type Condition = keyof typeof CONDITION_LABEL;

export interface Status {
  condition: Condition;
  headline: string;
  /** The path being read. */
  path: string | null;
  pass: Pass | null;
  percent: number | null;
  /** Items a second: in the pass at work, or over the whole of a complete run. */
  rate: number | null;
  eta: string | null;
}

function plain(condition: Condition, headline: string): Status {
  return { condition, headline, path: null, pass: null, percent: null, rate: null, eta: null };
}

export function runStatus(run: Run, position = run.position): Status {
  const { verdict, findings, durationMs, counts } = run;
  if (verdict === null) {
    if (run.state !== 'pending' || stalledSpan(run, position)) return workingStatus(run, position);
    return plain('waiting', run.waiting ? 'Queued behind another sync' : 'Starting');
  }
  const [worst] = findings;
  const synced = durationMs === null ? 'Sync complete' : `Synced in ${formatDuration(durationMs, run.resolutionMs)}`;
  // A clean run speaks only for what it was asked to do.
  const scope = describeScope(run.scope && { ...run.scope, force: false, reset: false });
  const headline = worst
    ? worst.title + (findings.length > 1 ? `; ${plural(findings.length - 1, 'more finding')}` : '')
    : [synced, ...scope].join(', ');
  const hasRate = run.state === 'complete' && durationMs && counts.files > 0;
  return { ...plain(verdict, headline), rate: hasRate ? (counts.files * 1000) / durationMs : null };
}

/** The stretch for which our engine has made no progress, once it is long enough to be called a stall. */
export function stalledSpan(run: Run, position: number): Span | null {
  const isStalled = run.source === 'engine' && isExpectedToMove(run) && position - run.movedAt >= STALL_MS;
  return isStalled ? { from: run.movedAt, to: null } : null;
}

function workingStatus(run: Run, position: number): Status {
  const pass = activePass(run);
  const progress = run.progress?.pass === pass ? run.progress : null;
  const base = { ...plain('syncing', ''), pass, path: progress?.path ?? null, percent: percentOf(run) };
  if (run.state === 'suspended') return { ...base, condition: 'suspended', headline: `Suspended${duringPass(pass)}` };

  const quietMs = run.timed ? position - run.movedAt : 0;
  if (stalledSpan(run, position)) {
    return { ...base, condition: 'stalled', headline: `Stalled for ${formatWait(quietMs)}${duringPass(pass)}` };
  }
  // A unit on its default settings says nothing for the length of a pass, so its silence is not a stall.
  const quiet = quietMs >= STALL_MS ? `, no event for ${formatWait(quietMs)}` : '';
  if (pass === null) return { ...base, headline: (run.passes.length > 0 ? 'Finishing' : 'Under way') + quiet };
  const headline = `${PASS_LABEL[pass]} pass`;
  if (!progress) return { ...base, headline: headline + quiet };

  const { done, total } = progress;
  const spentMs = passMs(run, pass) ?? 0;
  const rate = spentMs >= SETTLE_MS && done > 0 ? (done * 1000) / spentMs : null;
  const count =
    total === null
      ? `${formatCount(done)} ${pass === PASS.files ? 'found' : 'read'}`
      : `${formatCount(done)} of ${plural(total, pass === PASS.playlists ? 'playlist' : 'file')}`;
  const eta = total !== null && rate !== null ? formatEta((Math.max(0, total - done) * 1000) / rate) : null;
  return { ...base, headline: `${headline}: ${count}${quiet}`, rate, eta };
}

/** Only one pass of a run gets a percentage, the first with a known total, so that the figure never starts again. */
function percentOf({ progress, passes }: Run): number | null {
  if (!progress?.total || progress.pass !== passes.find((span) => span.pass !== PASS.files)?.pass) return null;
  return Math.min(100, Math.floor((progress.done * 100) / progress.total));
}

export function storeStatus(store: Store, now: number): Status {
  const run = currentRun(store);
  if (store.log?.state === 'failed') {
    // A daemon is tried again, and its loss is no verdict on any run.
    const condition = store.mountpath?.startsWith('dlt://') ? 'disconnected' : 'failed';
    return plain(condition, store.log.message ?? 'The log could not be read');
  }
  if (store.log?.state === 'waiting' && store.log.message) return plain('listening', store.log.message);
  if (!store.present && !(run && (isOpen(run) || run.abort?.cause === 'removed'))) {
    return plain('removed', isEngineStore(store) ? 'Not plugged in. Its database is kept' : 'No longer followed');
  }
  if (store.syncSkipped && isEngineStore(store) && !(run && isOpen(run))) {
    return plain('idle', 'Automatic sync is off (SYNC_SKIPPED)');
  }
  if (run) {
    const status = runStatus(run, livePosition(run, now));
    // A log may tell of several sticks, and its last operation does not speak for the others.
    const others = isEngineStore(store)
      ? []
      : store.runs.filter((it) => it !== run && it.verdict && it.verdict !== 'clean');
    if (others.length === 0) return status;
    return { ...status, headline: `${status.headline}; ${plural(others.length, 'other operation')} not clean` };
  }
  if (store.log?.state === 'waiting') return plain('listening', 'Waiting for the log file to appear');
  if (store.log && store.log.state !== 'ended') return plain('listening', 'No operation in the log yet');
  return plain('idle', isEngineStore(store) ? 'No sync has run yet' : 'It holds no operation');
}

/** Without a connection, a run that was under way may be anywhere by now. One that had ended still has. */
export function whenDisconnected(status: Status): Status {
  if (!['waiting', 'syncing', 'stalled', 'suspended', 'listening'].includes(status.condition)) return status;
  return { ...status, condition: 'disconnected', headline: `Last seen: ${status.headline}`, rate: null, eta: null };
}

export interface PassState {
  state: 'done' | 'running' | 'cut short' | 'to come' | 'not run' | 'not asked for';
  /** The time that it has taken, where that is known. */
  figure: string | null;
}

export function passState(run: Run, pass: Pass, position: number): PassState {
  const span = run.passes.find((candidate) => candidate.pass === pass);
  if (!span) {
    const isAsked = run.scope?.passes.includes(passName(pass)) ?? true;
    return { state: !isAsked ? 'not asked for' : isOpen(run) ? 'to come' : 'not run', figure: null };
  }
  const ms = passMs(run, pass, position);
  const state = span.complete ? 'done' : span.to === null ? 'running' : 'cut short';
  return { state, figure: ms === null ? null : formatDuration(ms, run.resolutionMs) };
}

/** How much of a pass is done, from 0 to 1. Null for one that has begun and whose total is not known. */
export function passShare({ passes, progress }: Run, pass: Pass): number | null {
  const span = passes.find((candidate) => candidate.pass === pass);
  if (!span || span.complete) return span ? 1 : 0;
  return progress?.pass === pass && progress.total ? Math.min(1, progress.done / progress.total) : null;
}
