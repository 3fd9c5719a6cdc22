import type { EventBody, EventDraft } from '@/lib/events/types';
import { RunFileReader } from '@/lib/export/run-file';
import { OrderChecker, type BrokenRule } from '@/lib/run/order-rules';
import { printLine } from '@/lib/unit-log/print-line';
import { isHeldToOrder, type LogOptions, type RunTerms } from '@/lib/unit-log/unit-runs';

/** The rule about shutdowns, whose events belong to no run and so are not in an exported one. */
const SERVICE_RULE = 5;
const MAX_FAULTS = 10_000;

/** The lines of an exported run as the events of a new run. Throws BadRunFile. */
export class ExportedRun {
  events = 0;
  private readonly file = new RunFileReader();
  private readonly checker = new OrderChecker();
  private drafts: EventDraft[] = [];
  private run: { id: number; time: number; ended: boolean } | null = null;
  /** The rules that its events break. Null once it has shown that it records those itself. */
  private faults: BrokenRule[] | null = [];

  /** The run keeps its own labels and budgets, but for those in `terms`. */
  constructor(
    private readonly options: Pick<LogOptions, 'store' | 'nextRunId'>,
    private readonly terms: RunTerms,
  ) {}

  read(text: string, line: number): void {
    const event = this.file.read(text, line);
    if (!event) return;
    this.events += 1;
    const run = (this.run ??= { id: this.options.nextRunId(), time: event.time, ended: false });
    if (event.type === 'SYNCSCOPE_RUN_OPENED') {
      const { labels, budgets = event.data.budgets } = this.terms;
      Object.assign(event.data, { imported: true, budgets }, labels && { labels: { ...event.data.labels, ...labels } });
    } else if (event.type === 'SYNCSCOPE_RULE_BROKEN' && event.data.rule !== SERVICE_RULE) this.faults = null;
    run.time = event.time;
    run.ended ||= /^(MMSYNC_EVENT_(MS_SYNCCOMPLETE|SYNCABORTED)|SYNCSCOPE_RUN_CLOSED)$/.test(event.type);
    const draft = { ...event, store: this.options.store, run: run.id };
    this.drafts.push(draft);

    if (!this.faults || this.faults.length >= MAX_FAULTS || !isHeldToOrder(event)) return;
    const fault = this.checker.check(draft, { line: event.detail?.line ?? line, text: printLine(event) ?? event.type });
    if (fault) this.faults.push(fault);
  }

  end(): void {
    this.file.end();
    if (!this.run) return;
    const { id: run, time, ended } = this.run;
    const add = (body: EventBody): number => this.drafts.push({ ...body, time, store: this.options.store, run });
    for (const data of this.faults ?? []) add({ type: 'SYNCSCOPE_RULE_BROKEN', data });
    if (!ended) add({ type: 'SYNCSCOPE_RUN_CLOSED', data: { reason: 'The run was exported before it ended.' } });
  }

  take(): EventDraft[] {
    return this.drafts.splice(0);
  }
}
