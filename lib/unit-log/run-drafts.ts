import type { EventBody, EventData, EventDraft } from '../events/types';

/** While a run's times may yet be put right, this many events are held back. */
const MAX_HELD = 5000;

export type Unread = EventData<'SYNCSCOPE_LINES_UNREAD'>;

/** A run whose events are all still here, so that what its later lines show about its times can be put right. */
interface Fresh {
  opening: EventData<'SYNCSCOPE_RUN_OPENED'>;
  /** Its first stamp was coarse, or a logger's. */
  isInDoubt: boolean;
  /** Each event that has two times, with the unit's coarse one. */
  coarseTimes: [EventDraft, number][];
}

/** The events that a log has given since they were last taken. */
export class RunDrafts {
  readonly fresh = new Map<number, Fresh>();
  private drafts: EventDraft[] = [];
  private readonly unread = new Map<number, Unread>();

  constructor(private readonly store: string) {}

  /** Whether they can be taken with nothing lost by it. Later lines may show that a run's times are off. */
  get areSettled(): boolean {
    return this.drafts.length > MAX_HELD || !Array.from(this.fresh.values()).some(({ isInDoubt }) => isInDoubt);
  }

  add(body: EventBody, time: number, run: number | null | undefined): EventDraft {
    const { type, data, detail } = body;
    const draft = { time, store: this.store, run: run ?? undefined, type, data, detail } as EventDraft;
    this.drafts.push(draft);
    return draft;
  }

  /** A flood of bad lines becomes one event for each run. */
  addUnread(lines: Unread, time: number, run: number): void {
    const earlier = this.unread.get(run);
    const data = earlier ?? { ...lines, count: 0 };
    data.count += lines.count;
    this.unread.set(run, data);
    if (!earlier) this.add({ type: 'SYNCSCOPE_LINES_UNREAD', data }, time, run);
  }

  take(): EventDraft[] {
    const { drafts } = this;
    this.drafts = [];
    this.fresh.clear();
    this.unread.clear();
    return drafts;
  }
}

export function joinUnread(earlier: Unread | null, later: Unread): Unread {
  return earlier ? { ...earlier, count: earlier.count + later.count } : later;
}
