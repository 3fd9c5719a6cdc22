// The one judge. Every screen, the terminal, the exports and the metrics show what it says.
import { formatCount, plural } from '../format/numbers';
import { formatDuration } from '../format/time';
import { judgeBudgets } from './budgets';
import { isOpen, lacksStart, type Abort, type ErrorGroup, type Finding, type FindingKind } from './run';
import type { ProblemGroup, Run, Verdict } from './run';
import { ERROR_WORDS, adviceFor, capitalise, duringPass, explainAbort } from './words';

/** Worst first. */
export const VERDICTS = ['failed', 'warnings', 'unknown', 'clean'] as const satisfies Verdict[];

/** The verdict that each kind of finding brings. Findings are listed in this order. */
export const VERDICT_OF: Record<FindingKind, Exclude<Verdict, 'clean'>> = {
  'medium-not-answering': 'failed',
  aborted: 'failed',
  'rule-broken': 'failed',
  'budget-missed': 'failed',
  'folder-unreadable': 'warnings',
  'limit-reached': 'warnings',
  'files-failed': 'warnings',
  'unit-error': 'warnings',
  'playlist-unresolved': 'warnings',
  stalled: 'warnings',
  incomplete: 'unknown',
};
const KINDS = Object.keys(VERDICT_OF);

/** A run's summary is folded from its events alone, and so this is a pure function of them. */
export function judge(run: Run): Pick<Run, 'verdict' | 'findings'> {
  const findings = [
    ...(run.abort ? [abortFinding(run, run.abort)] : []),
    ...ruleFindings(run),
    ...budgetFindings(run),
    ...run.problemGroups.map((group) => problemFinding(run, group)),
    ...run.errors.flatMap((group) => errorFindings(run, group)),
    ...otherWarnings(run),
    ...gapFindings(run),
  ].sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  const [worst] = findings;
  return { verdict: isOpen(run) ? null : worst ? VERDICT_OF[worst.kind] : 'clean', findings };
}

type Parts = Omit<Finding, 'kind' | 'title' | 'message' | 'advice'>;

function finding(kind: FindingKind, title: string, advice: string, parts: Parts = {}): Finding {
  const { path, folderid, detail, count = 1 } = parts;
  const place = path ?? (folderid === undefined ? undefined : `folder ${folderid}`);
  const where = place === undefined ? '' : `, ${count > 1 && kind !== 'stalled' ? 'first at' : 'at'} ${place}`;
  const message = [`${title}${where}.`, detail, advice].filter(Boolean).join(' ');
  // A key with no value would not survive JSON, and a run is the same before and after.
  const given = Object.entries(parts).filter(([, value]) => value !== undefined);
  return { kind, message, title, advice, ...Object.fromEntries(given) };
}

function abortFinding(run: Run, abort: Abort): Finding {
  const { what, advice } = explainAbort(abort);
  const lastError = run.marks.filter((mark) => mark.error === abort.error).pop();
  return finding(abort.cause === 'not-answering' ? 'medium-not-answering' : 'aborted', what, advice, {
    path: lastError?.path ?? run.progress?.path ?? undefined,
    folderid: lastError?.folderid || undefined,
    // Of a cancel the title has said it all.
    detail: (abort.error !== 'USERCANCEL' && abort.message) || undefined,
    code: `SYNCABORTED ${abort.error}`,
  });
}

function ruleFindings({ brokenRules, brokenRuleCount: count }: Run): Finding[] {
  const [first] = brokenRules;
  if (!first) return [];
  const rules = Array.from(new Set(brokenRules.map(({ rule }) => rule)));
  const line = first.lines[first.lines.length - 1]?.line;
  const title = `Events broke order ${rules.length === 1 ? 'rule' : 'rules'} ${rules.join(', ')}`;
  const detail = `${line === undefined ? '' : `Line ${line}: `}${first.message}`;
  const advice = 'Check that the capture is whole, then report it against the unit.';
  return [finding('rule-broken', title, advice, { count, detail })];
}

/** Budgets that could not be checked for one reason have one cause between them. */
function budgetFindings(run: Run): Finding[] {
  const missed = judgeBudgets(run).filter(({ result }) => result === 'missed');
  return missed.flatMap((budget) => {
    const alike = budget.lack === null ? [budget] : missed.filter(({ lack }) => lack === budget.lack);
    if (alike[0] !== budget) return [];
    const [title, advice] =
      budget.lack === null
        ? [`${budget.label} over budget`, 'Compare it with a run that met the budget.']
        : [`${plural(alike.length, 'budget')} could not be checked`, 'A budget is never met for lack of data.'];
    const told = alike.map(({ message }) => message).join(' ');
    // The title of a plain miss has named it already.
    const detail = budget.lack === null ? capitalise(told.replace(`${budget.label}: `, '')) : told;
    return finding('budget-missed', title, advice, { detail, setting: `budgets.${budget.key}` });
  });
}

function problemFinding(run: Run, { kind, count, path, folderid, reason, setting }: ProblemGroup): Finding {
  const parts = { count, path, folderid, detail: reason };
  if (kind === 'folder-unreadable') {
    const advice = 'Its media is not indexed. Check the medium and its permissions, then sync again.';
    return finding(kind, `${plural(count, 'folder')} could not be read`, advice, { ...parts, code: 'SYNC_ERROR READ' });
  }
  if (kind === 'files-failed') {
    const advice = `Try ${count === 1 ? 'a fresh copy of it' : 'fresh copies of them'}.`;
    return finding(kind, `${plural(count, 'file')} could not be read`, advice, parts);
  }
  const ofProfile = run.profile !== null && !setting?.startsWith('limits.');
  const advice = ofProfile
    ? `A unit with the profile ${run.profile} would miss ${count === 1 ? 'it' : 'them'}.`
    : 'Raise that limit, or take something off the medium.';
  return finding(kind, `${plural(count, 'item')} left out by ${setting ?? 'a limit'}`, advice, {
    ...parts,
    setting: setting ?? undefined,
  });
}

/** A unit has only its errors. Our engine's come with problems, which say more; one without any is not passed over. */
function errorFindings(run: Run, { type, count: all, param, pass, path, message }: ErrorGroup): Finding[] {
  // The error that ended the run is told by the abort.
  const count = all - Number(run.abort?.error === type);
  if (count === 0 || type === 'DOTNOMEDIAFILE') return [];
  const words = ERROR_WORDS[type];
  const isOurs = run.source === 'engine';
  const kind = words.setting ? 'limit-reached' : isOurs ? 'folder-unreadable' : 'unit-error';
  const isTold = (group: ProblemGroup): boolean =>
    group.kind === kind && (!words.setting || run.profile !== null || group.setting === words.setting);
  if (run.problemGroups.some(isTold)) return [];
  return [
    finding(kind, words.what + (words.setting ? '' : duringPass(pass)), adviceFor(words, isOurs), {
      count,
      path: path ?? undefined,
      folderid: (type !== 'LIB_LIMIT' && param) || undefined,
      detail: message ?? undefined,
      code: `SYNC_ERROR ${type}`,
      setting: isOurs && run.profile === null ? words.setting : undefined,
    }),
  ];
}

function otherWarnings(run: Run): Finding[] {
  const { counts, longestSilence: longest, silenceCount, passError } = run;
  const findings: Finding[] = [];
  if (run.source === 'engine' && !isOpen(run) && !run.abort && counts.failed > 0 && run.problemGroups.length === 0) {
    const advice = 'This record of the run does not list them.';
    findings.push(finding('files-failed', `${plural(counts.failed, 'item')} failed`, advice, { count: counts.failed }));
  }
  if (passError && !run.errors.some(({ type }) => type === passError)) {
    const { what, advice } = ERROR_WORDS[passError];
    findings.push(finding('unit-error', `A pass ended with an error: ${what}`, advice, { code: passError }));
  }
  if (counts.unresolved > 0) {
    const title = `${plural(counts.unresolved, 'playlist line')} matched no file`;
    const advice = 'Correct those lines, or copy the files that they name.';
    const parts = { count: counts.unresolved, path: run.unresolvedIn ?? undefined };
    findings.push(finding('playlist-unresolved', title, advice, parts));
  }
  // A unit on its default settings is silent for a whole pass, and a medium that stopped answering has its finding.
  if (longest && silenceCount > 0 && run.source === 'engine' && run.abort?.cause !== 'not-answering') {
    const times = silenceCount === 1 ? '' : ` ${formatCount(silenceCount)} times, the longest`;
    const advice = 'See where the time went. If it stalls there again, suspect the medium.';
    const parts = { count: silenceCount, path: longest.path ?? undefined };
    findings.push(finding('stalled', `Stalled${times} for ${formatDuration(longest.ms)}`, advice, parts));
  }
  return findings;
}

function gapFindings(run: Run): Finding[] {
  const findings: Finding[] = [];
  if (run.state === 'incomplete') {
    const parts = { detail: run.closedReason ?? undefined };
    findings.push(finding('incomplete', 'No end was recorded', 'Capture until the sync has ended.', parts));
  }
  if (lacksStart(run)) {
    const advice = 'Start the capture before the stick goes in.';
    findings.push(finding('incomplete', 'The log starts in mid-operation', advice));
  }
  if (run.unreadLines) {
    const { count, line, reason } = run.unreadLines;
    const advice = 'An event may be missing. Check that the capture is whole.';
    const parts = { count, detail: `Line ${line}: ${reason}${reason.endsWith('.') ? '' : '.'}` };
    findings.push(finding('incomplete', `${plural(count, 'log line')} could not be read`, advice, parts));
  }
  return findings;
}
