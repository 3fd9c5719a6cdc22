import type { SyncError } from '../events/sync-errors';
import { plural } from '../format/numbers';
import { ERROR_WORDS, adviceFor, duringPass, explainAbort } from './words';
import { currentRun, type Overview, type ServiceStatus, type Store } from './overview';
import type { Abort, ErrorGroup, Run } from './run';
import { lastEventTime, overlappingRuns } from './timing';

/** Gravest first. */
const KINDS = ['connection', 'shutdown', 'abort', 'rule', 'error', 'limit', 'notice'] as const;

export type BannerKind = (typeof KINDS)[number];

export interface Banner {
  /** The same for as long as the cause and the operation are, so that a dismissal lasts. */
  id: string;
  kind: BannerKind;
  title: string;
  /** The source's own account. */
  message?: string | null;
  advice: string;
  /** mm-sync's name for it. */
  code?: string;
  count?: number;
  /** Milliseconds since the epoch. */
  time: number;
  store?: { id: string; name: string };
  run?: Pick<Run, 'id' | 'source' | 'operation_id'>;
  /** A path, or a folder's id where the source gives no path. */
  folder?: string;
  lines?: { line: number; text: string }[];
}

type Origin = Pick<Banner, 'store' | 'run'>;

function originOf(run: Run): Origin {
  return { store: { id: run.store, name: run.storeName }, run };
}

/** Ids start again in a new data folder, which the same browser may be shown. */
function idOf(run: Run, cause: string): string {
  return `${run.id}@${run.openedAt}:${cause}`;
}

function errorKind(type: SyncError): BannerKind {
  return type === 'DOTNOMEDIAFILE' ? 'notice' : type.endsWith('_LIMIT') ? 'limit' : 'error';
}

function folderOf({ type, path, param }: ErrorGroup): string | undefined {
  return path ?? (type === 'LIB_LIMIT' || param === 0 ? undefined : String(param));
}

function abortBanner(run: Run, abort: Abort): Banner {
  const { what, advice } = explainAbort(abort);
  const lastError = run.marks.filter((mark) => mark.error === abort.error).pop();
  const path = run.progress?.path ?? lastError?.path;
  const folder = path
    ? path.slice(0, path.lastIndexOf('/') + 1)
    : lastError?.folderid
      ? String(lastError.folderid)
      : '';
  return {
    id: idOf(run, 'abort'),
    kind: 'abort',
    title: what,
    // For the other causes the title has said it all.
    message: abort.error === 'USERCANCEL' || abort.cause === 'removed' ? null : abort.message,
    advice,
    code: `SYNCABORTED ${abort.error}`,
    time: lastEventTime(run),
    folder: folder || undefined,
    ...originOf(run),
  };
}

function errorBanners(run: Run): Banner[] {
  return run.errors.flatMap((group) => {
    // The error that ended the run is told by the abort's banner.
    const fatal = run.abort?.error === group.type;
    const count = group.count - Number(fatal);
    if (count === 0) return [];
    const [words, kind] = [ERROR_WORDS[group.type], errorKind(group.type)];
    const at = run.marks.find((mark) => mark.error === group.type)?.at ?? run.position;
    return {
      id: idOf(run, group.type),
      kind,
      title: words.what + (kind === 'error' ? duringPass(group.pass) : ''),
      message: group.message,
      advice: adviceFor(words, run.source === 'engine'),
      code: `SYNC_ERROR ${group.type}`,
      count,
      time: run.openedAt + at,
      folder: folderOf(group),
      ...originOf(run),
    };
  });
}

function ruleBanners(run: Run): Banner[] {
  const [first] = run.brokenRules;
  if (!first) return [];
  const lines = new Map(run.brokenRules.flatMap((broken) => broken.lines).map((line) => [line.line, line]));
  const rules = Array.from(new Set(run.brokenRules.map((broken) => broken.rule)));
  return [
    {
      id: idOf(run, 'rules'),
      kind: 'rule',
      title: `Events broke order ${rules.length === 1 ? 'rule' : 'rules'} ${rules.join(', ')}`,
      message: Array.from(new Set(run.brokenRules.map((broken) => broken.message)))
        .slice(0, 3)
        .join(' '),
      advice: 'Check that the capture is whole, then report it against the unit.',
      count: run.brokenRuleCount,
      time: lastEventTime(run),
      lines: Array.from(lines.values()).sort((a, b) => a.line - b.line),
      ...originOf(run),
    },
  ];
}

function resetBanners(run: Run): Banner[] {
  if (!run.reset || run.scope?.reset) return [];
  const advice = 'Every file is indexed again.';
  const about = { title: 'Database was reset', message: run.reset.message, advice, code: 'DB_RESET' };
  return [{ id: idOf(run, 'reset'), kind: 'notice', ...about, time: run.openedAt, ...originOf(run) }];
}

export function gravestFirst(banners: Banner[]): Banner[] {
  return banners.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || b.time - a.time);
}

/** One banner for each cause. */
export function runBanners(run: Run): Banner[] {
  const abort = run.abort ? [abortBanner(run, run.abort)] : [];
  return gravestFirst([...abort, ...ruleBanners(run), ...errorBanners(run), ...resetBanners(run)]);
}

/** A unit's operation that ran alongside was on another stick, so its success mends nothing. */
function isMended(aborted: Run, runs: readonly Run[]): boolean {
  return runs.some((run) => {
    if (run.state !== 'complete') return false;
    if (run.source === 'engine') return lastEventTime(run) >= lastEventTime(aborted);
    return run.id > aborted.id && overlappingRuns(aborted, [run]).length === 0;
  });
}

/** Trouble with a log as a whole, which belongs to none of its runs. */
export function logBanners({ id, name, log, unitShutDown, runs }: Store): Banner[] {
  const last = runs[runs.length - 1];
  const origin = { store: { id, name }, time: last ? lastEventTime(last) : 0 };
  const banners: Banner[] = [];
  if (unitShutDown) {
    const about = { title: "The unit's mm-sync shut down", advice: 'It syncs nothing until it is restarted.' };
    banners.push({ id: `${id}@${origin.time}:shutdown`, kind: 'notice', ...about, code: 'SHUTDOWN', ...origin });
  }
  if (log && log.unreadable > 0) {
    banners.push({
      id: `${id}:unreadable:${log.unreadableLines[0]?.line}`,
      kind: 'error',
      title: `${plural(log.unreadable, 'log line')} could not be read`,
      advice: 'Each names an event, which is missing from the timeline.',
      lines: log.unreadableLines.map(({ line, text, reason }) => ({ line, text: `${text}  ← ${reason}` })),
      ...origin,
    });
  }
  return banners;
}

/** What is wrong with the store now: its current run's trouble, and what earlier runs left standing. */
export function storeBanners(store: Store, current = currentRun(store)): Banner[] {
  const shown = current?.source === 'unit' ? overlappingRuns(current, store.runs) : [current];
  const stands = (run: Run, { kind }: Banner): boolean =>
    kind === 'abort' ? !isMended(run, store.runs) : kind === 'rule' || shown.includes(run);
  const ofRuns = store.runs.flatMap((run) => runBanners(run).filter((banner) => stands(run, banner)));
  return gravestFirst([...ofRuns, ...logBanners(store)]);
}

export function serviceBanners({ state, notice }: ServiceStatus): Banner[] {
  const banners: Banner[] = [];
  if (state !== 'running') {
    banners.push({
      id: 'shutdown',
      kind: 'shutdown',
      title: state === 'stopping' ? 'The sync service is shutting down' : 'The sync service has shut down',
      advice: 'Past runs can still be read. Restart Syncscope to sync again.',
      code: state === 'stopping' ? 'SHUTDOWN' : 'SHUTDOWN_COMPLETED',
      time: Infinity,
    });
  }
  if (notice) {
    const about = { title: 'The journal was damaged', message: notice, advice: 'Earlier runs are not shown.' };
    banners.push({ id: `journal:${notice}`, kind: 'error', ...about, time: 0 });
  }
  return banners;
}

export function overviewBanners({ service, stores }: Overview): Banner[] {
  return gravestFirst([...serviceBanners(service), ...stores.flatMap((store) => storeBanners(store))]);
}
