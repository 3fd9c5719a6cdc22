// What the screens raise: the findings of the runs that still matter, and trouble that belongs to no run.
import { plural } from '../format/numbers';
import { currentRun, type Overview, type ServiceStatus, type Store } from './overview';
import type { Finding, FindingKind, Run, Verdict } from './run';
import { lastEventTime, overlappingRuns } from './timing';
import { VERDICTS, VERDICT_OF } from './verdict';

export type BannerKind = FindingKind | 'connection' | 'shutdown' | 'lab' | 'service' | 'notice';

export interface Banner extends Omit<Finding, 'kind' | 'message' | 'advice' | 'folderid'> {
  /** The same for as long as the cause and the operation are, so that a dismissal lasts. */
  id: string;
  kind: BannerKind;
  /** Left out once it no longer applies. */
  advice?: string;
  /** Milliseconds since the epoch. */
  time: number;
  store?: { id: string; name: string };
  run?: Pick<Run, 'id' | 'source' | 'operation_id'>;
  /** A path, or a folder's id where the source gives no path. */
  folder?: string;
  lines?: { line: number; text: string }[];
}

const GRAVITY: Record<BannerKind, Verdict> = {
  connection: 'warnings',
  shutdown: 'unknown',
  lab: 'warnings',
  ...VERDICT_OF,
  service: 'warnings',
  notice: 'clean',
};
const KINDS = Object.keys(GRAVITY);

/** The verdict whose colour it takes. */
export function gravityOf({ kind }: Pick<Banner, 'kind'>): Verdict {
  return GRAVITY[kind];
}

/** These describe the present and go when it changes, so they come first and cannot be dismissed. */
export function isPassing({ kind }: Banner): boolean {
  return kind === 'connection' || kind === 'shutdown' || kind === 'lab';
}

export function gravestFirst(banners: Banner[]): Banner[] {
  const rank = (banner: Banner): number =>
    (isPassing(banner) ? -1 : VERDICTS.indexOf(gravityOf(banner))) * KINDS.length + KINDS.indexOf(banner.kind);
  return banners.sort((a, b) => rank(a) - rank(b) || b.time - a.time);
}

/** The folder that holds a file, or the folder itself. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

const isAbort = ({ kind }: Pick<Banner, 'kind'>): boolean => kind === 'aborted' || kind === 'medium-not-answering';

/** Advice on our engine's run is about the store as it was, and goes when the store has moved on. */
function isAdviceStale(run: Run, finding: Finding, store: Store | undefined): boolean {
  if (run.source === 'unit' || run.imported) return false;
  if (!store || currentRun(store)?.id !== run.id) return true;
  if (!isAbort(finding)) return false;
  if (run.abort?.cause === 'not-answering') return run.faults?.locked === true && !store.faults.locked;
  if (run.abort?.cause === 'removed') return run.faults?.pulled ? !store.faults.pulled : false;
  // For as long as the service is down, its own banner says what to do.
  return run.abort?.cause === 'shutdown';
}

function linesAtFault({ brokenRules }: Run): Banner['lines'] {
  const lines = new Map(brokenRules.flatMap((broken) => broken.lines).map((line) => [line.line, line]));
  return Array.from(lines.values()).sort((a, b) => a.line - b.line);
}

/** One for each finding, in their order. `store` is the run's, while it is attached. */
export function runBanners(run: Run, store?: Store): Banner[] {
  const origin = { store: { id: run.store, name: run.storeName }, run, time: lastEventTime(run) };
  // Ids start again in a new data folder, which the same browser may be shown.
  const idOf = (cause: string): string => `${run.id}@${run.openedAt}:${cause}`;
  const banners = run.findings.map((finding): Banner => {
    const { kind, title, detail, advice, count, path, folderid, setting, code } = finding;
    return {
      id: idOf([kind, setting ?? code ?? (kind === 'incomplete' ? advice : '')].join(' ')),
      ...{ kind, title, detail, count, path, setting, code, ...origin },
      advice: isAdviceStale(run, finding, store) ? undefined : advice,
      folder: path?.startsWith('/') ? folderOf(path) : folderid ? String(folderid) : undefined,
      lines: kind === 'rule-broken' ? linesAtFault(run) : undefined,
    };
  });
  if (run.reset && !run.scope?.reset) {
    const about = { title: 'Database was reset', detail: run.reset.message ?? undefined, code: 'DB_RESET' };
    banners.push({ id: idOf('reset'), kind: 'notice', ...about, ...origin });
  }
  return banners;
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
function logBanners({ id, name, log, unitShutDown, runs }: Store): Banner[] {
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
      kind: 'incomplete',
      title: `${plural(log.unreadable, 'log line')} could not be read`,
      advice: 'Each names an event, which is missing from the timeline.',
      lines: log.unreadableLines.map(({ line, text, reason }) => ({ line, text: `${text}  ← ${reason}` })),
      ...origin,
    });
  }
  return banners;
}

/** Adds the log's own trouble. Its unread lines go under a finding that counts the same ones, and not beside it. */
export function withLogBanners(ofRuns: Banner[], store: Store): Banner[] {
  const ofLog = logBanners(store);
  const twinOf = (banner: Banner, among: Banner[]): Banner | undefined =>
    among.find(({ title }) => title === banner.title);
  return [
    ...ofRuns.map((banner) => ({ ...banner, lines: twinOf(banner, ofLog)?.lines ?? banner.lines })),
    ...ofLog.filter((banner) => !twinOf(banner, ofRuns)),
  ];
}

/** What is wrong with the store now: its current run's findings first, then what other runs left standing. */
export function storeBanners(store: Store, current = currentRun(store)): Banner[] {
  const alongside = current?.source === 'unit' ? overlappingRuns(current, store.runs) : [];
  const stands = (run: Run, banner: Banner): boolean =>
    isAbort(banner)
      ? !isMended(run, store.runs)
      : alongside.includes(run) || (run.source === 'unit' && gravityOf(banner) === 'failed');
  const others = store.runs
    .filter((run) => run.id !== current?.id)
    .flatMap((run) => runBanners(run, store).filter((banner) => stands(run, banner)));
  return withLogBanners([...(current ? runBanners(current, store) : []), ...gravestFirst(others)], store);
}

export function serviceBanners({ state, notice, lab }: ServiceStatus): Banner[] {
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
    const about = { title: 'The journal was damaged', detail: notice, advice: 'Earlier runs are not shown.' };
    banners.push({ id: `journal:${notice}`, kind: 'service', ...about, time: 0 });
  }
  if (lab && lab.state !== 'connected') {
    banners.push({
      id: 'lab',
      kind: 'lab',
      title: lab.state === 'refused' ? 'Two benches have one name' : 'The lab cannot be reached',
      detail: lab.message ?? undefined,
      advice: 'Syncs go on as usual, and the wall catches up afterwards.',
      time: 0,
    });
  }
  return banners;
}

export function overviewBanners({ service, stores }: Overview): Banner[] {
  return gravestFirst([...serviceBanners(service), ...stores.flatMap((store) => storeBanners(store))]);
}
