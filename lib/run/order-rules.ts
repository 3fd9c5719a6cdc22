import type { EventDraft } from '../events/types';
import { broken, type BrokenRule, type SourceLine } from './order-rules-folders';
import { checkOperation, newOperation, type OperationOrder } from './order-rules-operation';

export type { BrokenRule, SourceLine };

/** Past this many, the oldest operation is let go. */
const MAX_OPERATIONS = 4096;

/** All that a checker knows, as plain data. */
export interface OrderState {
  operations: [run: number, OperationOrder][];
  shutdown: SourceLine | null;
  /** Whether a SHUTDOWN would have been seen, had there been one. */
  listening: boolean;
}

/**
 * Judges the events of one source, our engine or one unit, as they come, in bounded memory. It is strict with a run
 * whose SYNCSCOPE_RUN_OPENED gives a scope. Any other may begin or end in mid-operation, and lack folder events.
 */
export class OrderChecker {
  private readonly operations: Map<number, OperationOrder>;
  private shutdown: SourceLine | null;
  private listening: boolean;

  constructor(state?: OrderState) {
    this.operations = new Map(state?.operations);
    this.shutdown = state?.shutdown ?? null;
    this.listening = state?.listening ?? false;
  }

  /** The rule that this event breaks, if any. One fault is reported once, not again by each event that follows it. */
  check(event: EventDraft, at: SourceLine): BrokenRule | null {
    const serviceFault = this.checkService(event, at);
    const run = event.run ?? ('operation_id' in event.data ? event.data.operation_id : undefined);
    if (run === undefined) return serviceFault;
    let order = this.operations.get(run);
    if (!order) {
      order = newOperation(event.type === 'SYNCSCOPE_RUN_OPENED' ? event.data.scope : null);
      this.operations.set(run, order);
      if (this.operations.size > MAX_OPERATIONS) this.forget(this.operations.keys().next().value ?? run);
    }
    return checkOperation(order, event, at) ?? serviceFault;
  }

  /** The service has begun a new life. */
  restart(): void {
    this.shutdown = null;
  }

  /** No more events will be counted to this run. */
  forget(run: number): void {
    this.operations.delete(run);
  }

  /** Shares its parts with the checker, so serialize it before the next event. */
  state(): OrderState {
    return { operations: Array.from(this.operations), shutdown: this.shutdown, listening: this.listening };
  }

  private checkService({ type }: EventDraft, at: SourceLine): BrokenRule | null {
    const { shutdown, listening } = this;
    this.listening = true;
    if (type === 'SYNCSCOPE_SERVICE_STARTED') this.restart();
    else if (type === 'MMSYNC_EVENT_SHUTDOWN') this.shutdown ??= at;
    else if (type === 'MMSYNC_EVENT_SHUTDOWN_COMPLETED' && !shutdown) {
      this.shutdown = at;
      if (listening) return broken(5, 'SHUTDOWN_COMPLETED came without a SHUTDOWN before it.', at);
    } else if (type === 'MMSYNC_EVENT_MS_SYNC_STARTED' && shutdown) {
      return broken(5, 'A sync started after the service was told to shut down.', shutdown, at);
    }
    return null;
  }
}

/** Every rule that one source's events break. An event that was not read from a log is numbered by its place, from 1. */
export function checkOrder(events: Iterable<EventDraft>): BrokenRule[] {
  const checker = new OrderChecker();
  const faults: BrokenRule[] = [];
  let place = 0;
  for (const event of events) {
    place += 1;
    const fault = checker.check(event, { line: event.detail?.line ?? place, text: event.type });
    if (fault) faults.push(fault);
  }
  return faults;
}
