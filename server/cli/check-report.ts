import { passName } from '@/lib/events/passes';
import type { JournalEvent, LogStatus } from '@/lib/events/types';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { ERROR_WORDS, duringPass } from '@/lib/run/words';
import { applyEvent, openRun } from '@/lib/run/fold-run';
import type { BrokenRule } from '@/lib/run/order-rules';
import { isOpen, type Run } from '@/lib/run/run';
import { firstPlayableMs, passMs } from '@/lib/run/timing';

/** A later line may change the verdict on a run that has ended, so this many are kept before it is given. */
const RUNS_KEPT = 1000;

/** What `syncscope check` says: each operation as it ends, each broken rule as it is found, the verdicts, the totals. */
export class CheckReport {
  private readonly open = new Map<number, Run>();
  private readonly ended = new Map<number, Run>();
  private readonly firstLines = new Map<number, number | undefined>();
  private readonly outcomes = { complete: 0, aborted: 0, incomplete: 0 };
  private brokenRules = 0;
  private failedRuns = 0;
  private operationId: number | null = null;

  constructor(private readonly hasBudgets: boolean) {}

  /** Known once the summary has been made. A rule may be broken in a log that has no run. */
  get failed(): boolean {
    return this.failedRuns + this.brokenRules > 0 || this.lacksData;
  }

  /** The lines that this event calls for. */
  add(event: JournalEvent): string[] {
    if ('operation_id' in event.data) this.operationId = event.data.operation_id;
    else if (event.run === undefined && event.type !== 'SYNCSCOPE_RULE_BROKEN') this.operationId = null;
    return [...this.fold(event), ...(event.type === 'SYNCSCOPE_RULE_BROKEN' ? this.describeFault(event.data) : [])];
  }

  summary(log: LogStatus | null): string[] {
    const outcomes = Object.entries(this.outcomes).filter(([, count]) => count > 0);
    const each = outcomes.map(([outcome, count]) => `${formatCount(count)} ${outcome}`).join(', ');
    const rules = this.brokenRules === 0 ? 'No rule broken' : `Order rules broken ${plural(this.brokenRules, 'time')}`;
    return [
      ...[...this.ended.values()].flatMap((run) => this.giveVerdict(run)),
      ...(this.lacksData ? ['The budgets are missed: the log holds no operation to check them on.'] : []),
      ...(log ? describeReading(log) : []),
      `${plural(this.operations, 'operation')}${each && `: ${each}`}. ${rules}.`,
    ];
  }

  private get operations(): number {
    return Object.values(this.outcomes).reduce((sum, count) => sum + count);
  }

  private get lacksData(): boolean {
    return this.hasBudgets && this.operations === 0;
  }

  private fold(event: JournalEvent): string[] {
    const id = event.run ?? -1;
    if (event.type === 'SYNCSCOPE_RUN_OPENED') this.open.set(id, openRun(event));
    const run = this.open.get(id) ?? this.ended.get(id);
    if (!run || event.type === 'SYNCSCOPE_RUN_OPENED') return [];
    applyEvent(run, event);
    this.firstLines.set(id, this.firstLines.get(id) ?? event.detail?.line);
    if (isOpen(run) || !this.open.delete(id)) return [];
    this.ended.set(id, run);
    this.outcomes[run.state as keyof CheckReport['outcomes']] += 1;
    const [oldest] = this.ended.size > RUNS_KEPT ? this.ended.values() : [];
    return [...describeRun(run), ...(oldest ? this.giveVerdict(oldest) : [])];
  }

  /** A unit's numbers start again with each boot, so the line says which operation is meant. */
  private giveVerdict({ id, operation_id, ecu, verdict, findings }: Run): string[] {
    const line = this.firstLines.get(id);
    this.ended.delete(id);
    this.firstLines.delete(id);
    if (verdict === 'failed') this.failedRuns += 1;
    const place = [ecu, line !== undefined && `from line ${line}`].filter(Boolean).join(', ');
    return [
      `Verdict: ${verdict}, for operation ${operation_id}${place && ` (${place})`}`,
      ...findings.map(({ kind, message }) => `  ${kind}: ${message}`),
    ];
  }

  private describeFault({ rule, message, lines }: BrokenRule): string[] {
    this.brokenRules += 1;
    const subject =
      this.operationId === null
        ? `Order rule ${rule} broken`
        : `Operation ${this.operationId} broke order rule ${rule}`;
    return [`${subject}: ${message}`, ...lines.map(({ line, text }) => `  line ${line}: ${text}`)];
  }
}

function describeReading({ lines, events, ignored, unreadable, unreadableLines, skippedBytes }: LogStatus): string[] {
  const noun = skippedBytes === undefined ? 'line' : 'message';
  const unlisted = unreadable - unreadableLines.length;
  const counts = `${plural(events, 'event')}, ${formatCount(ignored)} ignored, ${formatCount(unreadable)} unreadable`;
  return [
    ...unreadableLines.flatMap(({ line, text, reason }) => [`Cannot read ${noun} ${line}: ${reason}`, `  ${text}`]),
    ...(unlisted > 0 ? [`Cannot read ${plural(unlisted, `more ${noun}`)}`] : []),
    `${plural(lines, noun)}: ${counts}${skippedBytes ? `, ${plural(skippedBytes, 'byte')} skipped` : ''}.`,
  ];
}

function describeRun(run: Run): string[] {
  const playableMs = firstPlayableMs(run);
  const passes = run.passes.flatMap(({ pass, complete }) => {
    const ms = passMs(run, pass);
    return complete ? `${passName(pass)}${ms === null ? '' : ` ${formatDuration(ms, run.resolutionMs)}`}` : [];
  });
  return [
    `Operation ${run.operation_id}: ${describeOutcome(run)}`,
    ...(passes.length > 0 ? [`  passes done: ${passes.join(', ')}`] : []),
    ...(playableMs === null ? [] : [`  first playable file after ${formatDuration(playableMs, run.resolutionMs)}`]),
    ...run.errors.map(({ type, count }) => `  ${plural(count, 'error')} ${type}: ${ERROR_WORDS[type].what}`),
    ...(run.timed && run.resolutionMs > 1
      ? [`  the log's times go in steps of ${formatDuration(run.resolutionMs)}`]
      : []),
    ...(run.abort?.message ? [`  ${run.abort.message}`] : []),
    ...run.notes.map(({ text }) => `  note: ${text}`),
  ];
}

function describeOutcome(run: Run): string {
  if (run.state === 'incomplete') return `incomplete. ${run.closedReason ?? ''}`;
  const duration =
    run.durationMs === null ? '' : ` ${run.abort ? 'after' : 'in'} ${formatDuration(run.durationMs, run.resolutionMs)}`;
  const outcome = run.abort ? `aborted with ${run.abort.error}${duringPass(run.abort.pass)}` : 'complete';
  const startMissing = run.startedAt === null && !(run.abort && run.waiting);
  const caveat = startMissing ? ' (the log is incomplete: its start is missing)' : run.timed ? '' : ' (no timing)';
  return outcome + duration + caveat;
}
