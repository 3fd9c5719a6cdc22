import type { Faults } from '@/lib/events/types';
import type { Command, Report } from '../protocol';
import type { AbortReason } from '../sync-abort';
import type { RawPath } from '../volume/raw-names';

/** A waiting sync looks up this often, to send its events and to time its volume. */
const TICK_MS = 20;

export interface PriorityRequest {
  folder: RawPath;
  /** Rises with each request. */
  ticket: number;
}

/** An operation's end of the line to the scheduler: what it has been told, and a way to wait for more. */
export class Inbox {
  started = false;
  suspended = false;
  stop: AbortReason | null = null;
  /** Null until they differ from the job's. */
  faults: Faults | null = null;
  /** The latest request is last. */
  priorities: PriorityRequest[] = [];
  /** Batches of events that the journal has not taken yet. */
  unrecorded = 0;
  private tickets = 0;
  private waiter: (() => void) | null = null;
  private readonly ticker = setInterval(() => this.wake(), TICK_MS);

  constructor(private readonly post: (report: Report) => void) {}

  readonly wake = (): void => {
    this.waiter?.();
    this.waiter = null;
  };

  /** Resolves at the next command, reply or tick. */
  news(): Promise<void> {
    return new Promise((resolve) => (this.waiter = resolve));
  }

  send(report: Report): void {
    if (report.report === 'events') this.unrecorded += 1;
    this.post(report);
  }

  close(): void {
    clearInterval(this.ticker);
  }

  take(command: Command): void {
    if (command.command === 'start') this.started = true;
    else if (command.command === 'recorded') this.unrecorded -= 1;
    else if (command.command === 'stop') this.stop ??= command.reason;
    else if (command.command === 'faults') this.faults = command.faults;
    else if (command.command === 'priority') this.prioritize(command.folder);
    else this.suspended = command.command === 'suspend';
    this.wake();
  }

  private prioritize(folder: RawPath): void {
    const others = this.priorities.filter((request) => request.folder !== folder);
    this.priorities = [...others, { folder, ticket: ++this.tickets }];
  }
}
