import type { MmsyncType } from '../events/catalogue';
import { PASS, passCompletedBy } from '../events/passes';
import type { EventBody, EventData } from '../events/types';
import { OrderChecker, type BrokenRule, type OrderState, type SourceLine } from '../run/order-rules';
import type { Entry } from './entries';
import type { QnxVersion } from './error-names';
import { readClock, type Arrival, type ClockState } from './log-clock';
import { beginTimes, moveOn, type Moment } from './operation-times';
import type { LineContext } from './read-payload';
import { joinUnread, type RunDrafts, type Unread } from './run-drafts';
import { UnitOperations, type OperationsState, type UnitOperation } from './unit-operations';

const RESTARTED = 'The unit restarted before the operation ended.';
const MAX_WAITING_FAULTS = 20;

/** What a rig asks of each run, and says about it. */
export type RunTerms = Pick<EventData<'SYNCSCOPE_RUN_OPENED'>, 'labels' | 'budgets'>;

export interface LogOptions {
  store: string;
  storeName: string;
  imported: boolean;
  qnx: QnxVersion;
  terms?: RunTerms;
  nextRunId: () => number;
}

/** Plain data, so that a reader can go on after a restart. */
export interface UnitState {
  operations: OperationsState;
  order: OrderState;
  clock: ClockState;
  /** The run of the latest event. */
  last: { run: number; time: number } | null;
  /** For the next run: lines that were lost while none was open, and rules that were broken before the first. */
  unread: Unread | null;
  faults: BrokenRule[];
}

/** One event as a line gave it. `prefix` is the text before it, and `place` the line's among those not blank. */
export interface Sighting {
  event: EventBody<MmsyncType>;
  at: SourceLine;
  prefix: string;
  place: number;
}

/** A folder event that came as a bare name has no folder, so the order rules have nothing to hold it to. */
export function isHeldToOrder({ data }: EventBody): boolean {
  return !('folderid' in data && data.folderid === 0);
}

/** The events of one unit, which has its own clock and numbering, as a run for each operation. */
export class UnitRuns {
  readonly context: LineContext;
  readonly clock: ClockState;
  private readonly operations: UnitOperations;
  private readonly checker: OrderChecker;
  private last: UnitState['last'];
  private unread: Unread | null;
  private readonly faults: BrokenRule[];

  constructor(
    private readonly ecu: string,
    private readonly options: LogOptions,
    private readonly drafts: RunDrafts,
    state: Partial<UnitState>,
  ) {
    const operations = (this.operations = new UnitOperations(state.operations));
    this.checker = new OrderChecker(state.order);
    this.clock = state.clock ?? { tracks: {}, last: null };
    this.last = state.last ?? null;
    this.unread = state.unread ?? null;
    this.faults = state.faults ?? [];
    this.context = { qnx: options.qnx, passOf: (id) => operations.passOf(id), idFor: (type) => operations.idFor(type) };
  }

  get hasRuns(): boolean {
    return this.last !== null;
  }

  state(): UnitState {
    const { clock, last, unread, faults } = this;
    return { operations: this.operations.state(), order: this.checker.state(), clock, last, unread, faults };
  }

  add({ event, at, prefix, place }: Sighting, entry: Entry, arrival: Arrival): void {
    const { type } = event;
    const stamp = readClock(this.clock, entry, prefix, arrival, this.operations.open.size === 0);
    if (stamp?.rebooted) this.restart(this.operations.all());
    const moment = { line: at.line, stamp, arrival };
    const operation = this.operationOf(event, moment, place);
    if (operation) this.moveOn(operation, moment, isEnd(type));
    const time = operation?.time ?? stamp?.time ?? arrival.time;
    const draft = this.drafts.add(event, time, operation?.run);
    if (operation) this.last = { run: operation.run, time };
    if (operation?.coarse && stamp?.coarse) {
      this.drafts.fresh.get(operation.run)?.coarseTimes.push([draft, stamp.coarse.time + operation.coarse.shiftMs]);
    }

    // An event outside any operation is judged too, and its fault goes to the nearest run.
    const isJudged = (operation || !('operation_id' in event.data)) && isHeldToOrder(event);
    const fault = isJudged ? this.checker.check(draft, at) : null;
    if (fault && this.last) this.drafts.add({ type: 'SYNCSCOPE_RULE_BROKEN', data: fault }, time, this.last.run);
    else if (fault && this.faults.length < MAX_WAITING_FAULTS) this.faults.push(fault);

    if (operation) this.advance(operation, type, place);
    else if (type === 'MMSYNC_EVENT_SHUTDOWN') this.operations.service = 'stopping';
    else if (type === 'MMSYNC_EVENT_SHUTDOWN_COMPLETED') {
      this.operations.service = 'stopped';
      for (const open of this.operations.open.values()) {
        this.drop(open, "The unit's mm-sync shut down before the operation ended.");
      }
    }
  }

  /** Lines were lost. They were of the open runs or, with none open, of the run before or the one to come. */
  lose(lines: Unread): void {
    if (this.operations.open.size > 0) return this.loseWhileOpen(lines);
    if (this.last) this.drafts.addUnread(lines, this.last.time, this.last.run);
    this.unread = joinUnread(this.unread, lines);
  }

  loseWhileOpen(lines: Unread): void {
    for (const { time, run } of this.operations.open.values()) this.drafts.addUnread(lines, time, run);
  }

  end(reason: string, now: number): void {
    this.restart(this.operations.all(), reason);
    this.tellFaults(now, null);
  }

  private operationOf({ type, data }: EventBody<MmsyncType>, moment: Moment, place: number): UnitOperation | undefined {
    if (!('operation_id' in data)) return undefined;
    const id = data.operation_id;
    const outlived = this.operations.outlivedBy(type, id, place);
    if (outlived) this.restart(outlived);
    const known = this.operations.get(id);
    // Id 0 stands for no operation when an update or an error comes outside a sync.
    if (known || (id === 0 && (type === 'MMSYNC_EVENT_MS_UPDATE' || type === 'MMSYNC_EVENT_SYNC_ERROR'))) return known;

    const { storeName, imported, terms, nextRunId } = this.options;
    const { times, resolutionMs } = beginTimes(nextRunId(), moment);
    const operation: UnitOperation = { id, phase: 'pending', lastType: null, lastLine: 0, pass: PASS.files, ...times };
    this.drop(this.operations.add(operation), 'Too many later operations began without this one ending.');

    const { run, time, clock } = times;
    const origin = { operationId: id, storeName, source: 'unit', imported, timed: clock !== 'none' } as const;
    const opening = { ...origin, scope: null, faults: null, resolutionMs, ecu: this.ecu || undefined, ...terms };
    this.drafts.add({ type: 'SYNCSCOPE_RUN_OPENED', data: opening }, time, run);
    const { stamp } = moment;
    const isInDoubt = stamp !== null && (stamp.resolutionMs > 1 || stamp.coarse !== null || stamp.byArrival);
    this.drafts.fresh.set(run, { opening, isInDoubt, coarseTimes: [] });
    if (this.unread) this.drafts.addUnread(this.unread, time, run);
    this.unread = null;
    this.tellFaults(time, run);
    return operation;
  }

  private tellFaults(time: number, run: number | null): void {
    for (const data of this.faults.splice(0)) this.drafts.add({ type: 'SYNCSCOPE_RULE_BROKEN', data }, time, run);
  }

  private moveOn(operation: UnitOperation, moment: Moment, isLast: boolean): void {
    const text = moveOn(operation, moment, isLast, this.drafts);
    if (text === null || operation.gapNoted || operation.phase === 'ended') return;
    operation.gapNoted = true;
    const at = Math.round((operation.time - operation.openedAt) * 10) / 10;
    this.drafts.add({ type: 'SYNCSCOPE_NOTE', data: { text, at, timeLost: true } }, operation.time, operation.run);
  }

  private advance(operation: UnitOperation, type: MmsyncType, place: number): void {
    operation.lastType = type;
    operation.lastLine = place;
    if (operation.phase === 'ended') return;
    if (isEnd(type)) {
      this.drafts.fresh.delete(operation.run);
      return this.drop(this.operations.end(operation), '');
    }
    if (type !== 'MMSYNC_EVENT_MS_SYNC_PENDING' && type !== 'MMSYNC_EVENT_SYNC_ERROR') operation.phase = 'started';
    const done = passCompletedBy(type);
    if (done) operation.pass = done === PASS.files ? PASS.metadata : PASS.playlists;
  }

  private restart(outlived: readonly UnitOperation[], reason = RESTARTED): void {
    for (const operation of outlived) this.drop(operation, reason);
    this.operations.restart();
    this.checker.restart();
  }

  private drop(operation: UnitOperation | undefined, reason: string): void {
    if (!operation) return;
    this.operations.remove(operation);
    this.checker.forget(operation.run);
    this.drafts.fresh.delete(operation.run);
    if (operation.phase === 'ended') return;
    this.drafts.add({ type: 'SYNCSCOPE_RUN_CLOSED', data: { reason } }, operation.time, operation.run);
  }
}

function isEnd(type: MmsyncType): boolean {
  return type === 'MMSYNC_EVENT_MS_SYNCCOMPLETE' || type === 'MMSYNC_EVENT_SYNCABORTED';
}
