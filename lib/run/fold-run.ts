import { MMSYNC_EVENTS, isMmsyncType } from '../events/catalogue';
import { NO_FAULTS, hasFaults, mergeFaults } from '../events/faults';
import { PASS, PASSES, passCompletedBy, type Pass } from '../events/passes';
import type { JournalEvent } from '../events/types';
import { NO_COUNTS } from './counts';
import { addError, addProblems, endSilence, setCounts } from './fold-trouble';
import { activePass, isOpen, positionOf, type Mark, type Run, type RunState, type Span } from './run';
import { timeSpentOf } from './time-spent';
import { judge } from './verdict';

const MAX_MARKS = 100;
const MAX_SUSPENSIONS = 100;
const MAX_BROKEN_RULES = 20;
export const MAX_NOTES = 100;
/** A start that takes longer than this is shown on the timeline. */
const START_UP_MS = 1000;
const NOTHING_SPENT = { mediumMs: 0, parsingMs: 0, databaseMs: 0 };

export function openRun(event: JournalEvent<'SYNCSCOPE_RUN_OPENED'>): Run {
  const { operationId, labels = {}, budgets = {}, profile = null, resolutionMs = 0, ...origin } = event.data;
  return {
    id: event.run ?? operationId,
    operation_id: operationId,
    store: event.store ?? '',
    ...origin,
    labels,
    budgets,
    profile,
    resolutionMs,
    state: 'pending',
    verdict: null,
    findings: [],
    requestedAt: event.time,
    openedAt: event.time,
    position: 0,
    movedAt: 0,
    waiting: null,
    startedAt: null,
    durationMs: null,
    passes: [],
    suspensions: [],
    firstPlayable: null,
    marks: [],
    progress: null,
    counts: NO_COUNTS,
    listed: { skipped: 0, failed: 0 },
    problemGroups: [],
    errors: [],
    passError: null,
    unresolvedIn: null,
    silences: [],
    silenceCount: 0,
    longestSilence: null,
    timeSpent: null,
    timeSpentSummary: null,
    slowest: [],
    fileSet: null,
    tagsRead: 0,
    unreadLines: null,
    abort: null,
    reset: null,
    closedReason: null,
    brokenRules: [],
    brokenRuleCount: 0,
    notes: [],
    eventCount: 1,
    mmsyncEventCount: 0,
    firstSeq: event.seq,
    positionSeq: event.seq,
    lastSeq: event.seq,
  };
}

/** The run after one more of its events. Parts that the event leaves alone keep their identity. */
export function foldRun(before: Run, event: JournalEvent): Run {
  const run = { ...before };
  applyEvent(run, event);
  return run;
}

/** `foldRun` in place, for a caller that has a shallow copy of its own. Copying is most of what a fold costs. */
export function applyEvent(run: Run, event: JournalEvent): void {
  const { state, silenceCount } = run;
  run.eventCount += 1;
  run.lastSeq = event.seq;
  if (event.type === 'SYNCSCOPE_NOTE') {
    run.notes = append(run.notes, { ...event.data, time: event.time }, MAX_NOTES);
  } else if (event.type === 'SYNCSCOPE_RULE_BROKEN') {
    run.brokenRules = append(run.brokenRules, event.data, MAX_BROKEN_RULES);
    run.brokenRuleCount += 1;
  } else if (event.type === 'SYNCSCOPE_LINES_UNREAD') {
    run.unreadLines = { ...event.data, ...run.unreadLines, count: (run.unreadLines?.count ?? 0) + event.data.count };
  } else if (event.type === 'SYNCSCOPE_RUN_CLOSED') {
    // The log fell silent at its last event; when we noticed says nothing about the unit.
    if (isOpen(run)) end(run, 'incomplete').closedReason = event.data.reason;
  } else if (event.type !== 'SYNCSCOPE_FOLDERS_NAMED' && isOpen(run)) {
    // Until its first word our engine is only starting a thread, which would leave a short run's timeline half blank.
    const isFirstWord = run.mmsyncEventCount === 0 && run.state === 'pending' && run.position === 0;
    if (isFirstWord && (run.source === 'unit' || event.time - run.requestedAt < START_UP_MS)) run.openedAt = event.time;
    run.position = positionOf(run, event.time);
    run.positionSeq = event.seq;
    if (event.type !== 'SYNCSCOPE_FAULTS_SET') endSilence(run);
    advance(run, event);
    takeMeasures(run, event);
  }
  if (isMmsyncType(event.type)) run.mmsyncEventCount += 1;
  // Folder events are nearly all of a large run, and change nothing that is judged.
  const isRoutine = 'folderid' in event.data && run.state === state && run.silenceCount === silenceCount;
  if (!isRoutine) Object.assign(run, judge(run));
}

/** The totals and times that our engine sends along with its events. */
function takeMeasures(run: Run, event: JournalEvent): void {
  if (event.type === 'SYNCSCOPE_PROGRESS') {
    setCounts(run, event.data.counts);
    if (event.data.spent) Object.assign(run, timeSpentOf(run, event.data.spent));
  } else if (isMilestone(event)) {
    const {
      counts,
      spent,
      slowest = run.slowest,
      fileSet = run.fileSet,
      unresolvedIn = run.unresolvedIn,
    } = event.detail ?? {};
    Object.assign(run, { slowest, fileSet, unresolvedIn });
    if (counts) setCounts(run, counts);
    const onlyWaited = run.source === 'engine' && run.waiting && run.startedAt === null && !isOpen(run);
    const measured = spent ?? (onlyWaited ? NOTHING_SPENT : run.timeSpent);
    if (measured) Object.assign(run, timeSpentOf(run, measured));
    if (event.type !== 'MMSYNC_EVENT_SYNCABORTED' && event.data.error && event.data.error !== 'NONE')
      run.passError ??= event.data.error;
  }
}

/** The start or the end of an operation or of a pass, which all have one shape. */
function isMilestone(
  event: JournalEvent,
): event is JournalEvent<'MMSYNC_EVENT_MS_SYNCCOMPLETE' | 'MMSYNC_EVENT_SYNCABORTED'> {
  return isMmsyncType(event.type) && MMSYNC_EVENTS[event.type].payload === 'sync';
}

function advance(run: Run, event: JournalEvent): void {
  const at = run.position;
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_SYNC_PENDING':
      if (run.state === 'pending') run.waiting ??= { from: at, to: null };
      return;
    case 'SYNCSCOPE_FAULTS_SET':
      if (hasFaults(event.data)) run.faults = mergeFaults(run.faults ?? NO_FAULTS, event.data);
      return mark(run, { kind: 'fault', at });
    case 'SYNCSCOPE_SUSPENDED':
      run.state = 'suspended';
      run.suspensions = [...run.suspensions.slice(1 - MAX_SUSPENSIONS), { from: at, to: null }];
      return;
    case 'SYNCSCOPE_RESUMED':
      run.state = 'running';
      run.suspensions = closeSpans(run.suspensions, at);
      return;
    case 'MMSYNC_EVENT_SYNCABORTED': {
      const { cause = null, message = null } = event.detail ?? {};
      run.abort = { error: event.data.error, cause, message, pass: activePass(run) };
      end(run, 'aborted');
      return;
    }
  }
  if (run.state === 'pending') begin(run, event);
  work(run, event);
}

/** A log may start in mid-operation, so any sign of work begins a run; the event then says which pass it is in. */
function begin(run: Run, event: JournalEvent): void {
  run.state = 'running';
  if (run.waiting) run.waiting = { ...run.waiting, to: run.position };
  if (event.type !== 'MMSYNC_EVENT_MS_SYNC_STARTED') return;
  run.startedAt = run.position;
  enterPass(run, passAfter(run, 0));
}

function work(run: Run, event: JournalEvent): void {
  const at = run.position;
  switch (event.type) {
    case 'MMSYNC_EVENT_MS_1PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_2PASSCOMPLETE':
    case 'MMSYNC_EVENT_MS_3PASSCOMPLETE':
      return completePass(run, passCompletedBy(event.type) ?? PASS.files);
    case 'MMSYNC_EVENT_MS_SYNCCOMPLETE':
      // The open pass was our guess at what a unit would do next.
      run.passes = run.passes.filter((span) => span.complete);
      end(run, 'complete');
      return;
    case 'MMSYNC_EVENT_MS_SYNCFIRSTFID':
    case 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID': {
      const existing = event.type === 'MMSYNC_EVENT_MS_SYNC_FIRST_EXISTING_FID';
      run.firstPlayable ??= { at, fid: event.data.fid, existing, path: event.detail?.path ?? null };
      return;
    }
    case 'MMSYNC_EVENT_SYNC_ERROR': {
      const { type, param } = event.data;
      addError(run, event);
      return mark(run, {
        kind: 'error',
        at,
        error: type,
        ...(type !== 'LIB_LIMIT' && { folderid: param }),
        ...pathOf(event.detail),
      });
    }
    case 'SYNCSCOPE_PROBLEMS':
      return addProblems(run, event.data.problems);
    case 'MMSYNC_EVENT_DB_RESET':
      run.reset = { message: event.detail?.message ?? null };
      return mark(run, { kind: 'reset', at });
    case 'MMSYNC_EVENT_MS_SYNC_PRIORITY_FOLDER_STARTED': {
      // One request yields a start for each pass that the folder still needs, and gets one mark.
      const { folderid, pass } = event.data;
      const last = run.marks.filter(({ kind }) => kind === 'priority').pop();
      if (last?.folderid === folderid && pass > (last.pass ?? pass)) return;
      return mark(run, { kind: 'priority', at, folderid, pass, ...pathOf(event.detail) });
    }
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_STARTED':
    case 'MMSYNC_EVENT_MS_SYNC_FOLDER_COMPLETE':
      if (run.source === 'unit' && !run.passes.some((span) => span.complete)) correctPass(run, event.data.pass);
      return;
    case 'MMSYNC_EVENT_MS_UPDATE':
      if (event.data.flags === PASS.metadata) run.tagsRead = event.data.pass_added_filecount;
      if (run.source === 'unit') countUnitUpdate(run, event);
      return;
    case 'SYNCSCOPE_PROGRESS': {
      const { pass, done, total, path } = event.data;
      run.progress = { pass, done, total, path };
      return;
    }
  }
}

function passAfter(run: Run, done: number): Pass | undefined {
  const planned = run.scope?.passes.map((name) => PASS[name]) ?? PASSES;
  return planned.find((pass) => pass > done && !run.passes.some((span) => span.pass === pass));
}

function enterPass(run: Run, pass: Pass | undefined): void {
  run.progress = null;
  if (pass) run.passes = [...run.passes, { pass, from: run.position, to: null, complete: false }];
}

/** A unit does not announce its passes, so the open one is a guess until an event names another. */
function correctPass(run: Run, pass: Pass): void {
  if (activePass(run) === null) enterPass(run, pass);
  else if (activePass(run) !== pass)
    run.passes = run.passes.map((span) => (span.to === null ? { ...span, pass } : span));
}

function completePass(run: Run, pass: Pass): void {
  if (run.passes.some((span) => span.pass === pass && span.complete)) return;
  correctPass(run, pass);
  run.passes = run.passes.map((span) => (span.to === null ? { ...span, to: run.position, complete: true } : span));
  enterPass(run, passAfter(run, pass));
}

/** A unit reports only what it added. */
function countUnitUpdate(run: Run, { data }: JournalEvent<'MMSYNC_EVENT_MS_UPDATE'>): void {
  const { pass_added_filecount: files, pass_added_foldercount: folders, pass_playlist_count: playlists } = data;
  if (data.flags === PASS.files) {
    setCounts(run, { ...run.counts, files, folders, playlists, added: files + playlists });
  }
  const pass = activePass(run);
  if (pass === data.flags) {
    run.progress = { pass, done: pass === PASS.playlists ? playlists : files, total: null, path: null };
  }
}

function end(run: Run, state: RunState): Run {
  run.state = state;
  run.passes = closeSpans(run.passes, run.position);
  run.suspensions = closeSpans(run.suspensions, run.position);
  if (run.waiting?.to === null) run.waiting = { ...run.waiting, to: run.position };
  if (run.timed && run.startedAt !== null && state !== 'incomplete') {
    run.durationMs = Math.round((run.position - run.startedAt) * 10) / 10;
  }
  return run;
}

function mark(run: Run, added: Mark): void {
  run.marks = append(run.marks, added, MAX_MARKS);
}

function pathOf(detail: { path?: string } | undefined): { path?: string } {
  return detail?.path === undefined ? {} : { path: detail.path };
}

function closeSpans<S extends Span>(spans: S[], at: number): S[] {
  return spans.map((span) => (span.to === null ? { ...span, to: at } : span));
}

function append<T>(items: T[], item: T, most: number): T[] {
  return items.length < most ? [...items, item] : items;
}
