import { passName } from '@/lib/events/passes';
import type { JournalEvent, LogStatus } from '@/lib/events/types';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { ERROR_WORDS, duringPass } from '@/lib/run/words';
import { foldRun, openRun } from '@/lib/run/fold-run';
import { OrderChecker, type BrokenRule } from '@/lib/run/order-rules';
import { isOpen, type Run } from '@/lib/run/run';
import { firstPlayableMs, passMs } from '@/lib/run/timing';
import { printLine } from '@/lib/unit-log/print-line';

/** The rule about shutdowns, whose events belong to no run and so are not in an exported one. */
const SERVICE_RULE = 5;

/** What `syncscope check` says: each operation as it ends, each broken rule as it is found, and then the totals. */
export class CheckReport {
  private readonly open = new Map<number, Run>();
  private readonly checker = new OrderChecker();
  private readonly outcomes = { complete: 0, aborted: 0, incomplete: 0 };
  private brokenRules = 0;
  private operationId: number | null = null;

  get failed(): boolean {
    return this.outcomes.aborted + this.brokenRules > 0;
  }

  /** The lines that this event calls for. A log's reader has judged its order; an exported run is judged here. */
  add(event: JournalEvent, exported: boolean): string[] {
    if (event.type === 'SYNCSCOPE_RULE_BROKEN') {
      return exported && event.data.rule !== SERVICE_RULE ? [] : this.describeFault(event.data);
    }
    if ('operation_id' in event.data) this.operationId = event.data.operation_id;
    else if (event.run === undefined) this.operationId = null;
    // The file's first line is its header.
    const at = exported && { line: event.detail?.line ?? event.seq + 1, text: printLine(event) ?? event.type };
    const fault = at && this.checker.check(event, at);
    return [...this.fold(event), ...(fault ? this.describeFault(fault) : [])];
  }

  summary(log: LogStatus | null): string[] {
    const outcomes = Object.entries(this.outcomes).filter(([, count]) => count > 0);
    const total = outcomes.reduce((sum, [, count]) => sum + count, 0);
    const each = outcomes.map(([outcome, count]) => `${formatCount(count)} ${outcome}`).join(', ');
    const rules = this.brokenRules === 0 ? 'No rule broken' : `Order rules broken ${plural(this.brokenRules, 'time')}`;
    const verdict = `${plural(total, 'operation')}${each && `: ${each}`}. ${rules}.`;
    if (!log) return [verdict];
    const unlisted = log.unreadable - log.unreadableLines.length;
    const counts = `${plural(log.events, 'event')}, ${formatCount(log.ignored)} ignored, ${formatCount(log.unreadable)} unreadable`;
    return [
      ...log.unreadableLines.flatMap(({ line, text, reason }) => [`Cannot read line ${line}: ${reason}`, `  ${text}`]),
      ...(unlisted > 0 ? [`Cannot read ${plural(unlisted, 'more line')}`] : []),
      `${plural(log.lines, 'line')}: ${counts}.`,
      verdict,
    ];
  }

  private fold(event: JournalEvent): string[] {
    const before = this.open.get(event.run ?? -1);
    const run = event.type === 'SYNCSCOPE_RUN_OPENED' ? openRun(event) : before && foldRun(before, event);
    if (!run) return [];
    this.open.set(run.id, run);
    if (isOpen(run)) return [];
    this.open.delete(run.id);
    this.outcomes[run.state as keyof CheckReport['outcomes']] += 1;
    return describeRun(run);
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

function describeRun(run: Run): string[] {
  const playableMs = firstPlayableMs(run);
  const passes = run.passes.flatMap(({ pass, complete }) => {
    const ms = passMs(run, pass);
    return complete ? `${passName(pass)}${ms === null ? '' : ` ${formatDuration(ms)}`}` : [];
  });
  return [
    `Operation ${run.operation_id}: ${describeOutcome(run)}`,
    ...(passes.length > 0 ? [`  passes done: ${passes.join(', ')}`] : []),
    ...(playableMs === null ? [] : [`  first playable file after ${formatDuration(playableMs)}`]),
    ...run.errors.map(({ type, count }) => `  ${plural(count, 'error')} ${type}: ${ERROR_WORDS[type].what}`),
    ...(run.abort?.message ? [`  ${run.abort.message}`] : []),
    ...run.notes.map(({ text }) => `  note: ${text}`),
  ];
}

function describeOutcome(run: Run): string {
  if (run.state === 'incomplete') return `incomplete. ${run.closedReason ?? ''}`;
  const duration = run.durationMs === null ? '' : ` ${run.abort ? 'after' : 'in'} ${formatDuration(run.durationMs)}`;
  const outcome = run.abort ? `aborted with ${run.abort.error}${duringPass(run.abort.pass)}` : 'complete';
  const startMissing = run.startedAt === null && !(run.abort && run.waiting);
  const caveat = startMissing ? ' (the log is incomplete: its start is missing)' : run.timed ? '' : ' (no timing)';
  return outcome + duration + caveat;
}
