// Decides which run each of a unit's events belongs to, when ids start again and the log has gaps.
import type { MmsyncType } from '../events/catalogue';
import { PASS, type Pass } from '../events/passes';
import { UnreadableLine } from './fields';
import type { OperationTimes } from './operation-times';

/** Ended operations are remembered so that an event which follows the end can be reported. */
const MAX_ENDED = 64;
const MAX_OPEN = 256;

export interface UnitOperation extends OperationTimes {
  /** The unit's number for it. */
  id: number;
  phase: 'pending' | 'started' | 'ended';
  /** The type of its latest event, and that event's place among the lines that are not blank. */
  lastType: MmsyncType | null;
  lastLine: number;
  pass: Pass;
}

/** Plain data, so that a reader can go on after a restart. */
export interface OperationsState {
  operations: UnitOperation[];
  highestId: number | null;
  service: 'running' | 'stopping' | 'stopped';
}

/** The operations of one life of a unit's mm-sync, by the unit's id. */
export class UnitOperations {
  service: OperationsState['service'];
  readonly open = new Map<number, UnitOperation>();
  private highestId: number | null;
  private readonly ended = new Map<number, UnitOperation>();

  constructor(state?: OperationsState) {
    this.service = state?.service ?? 'running';
    this.highestId = state?.highestId ?? null;
    for (const one of state?.operations ?? []) (one.phase === 'ended' ? this.ended : this.open).set(one.id, one);
  }

  state(): OperationsState {
    return { operations: this.all(), highestId: this.highestId, service: this.service };
  }

  get(id: number): UnitOperation | undefined {
    return this.open.get(id) ?? this.ended.get(id);
  }

  passOf(id: number): Pass {
    return this.get(id)?.pass ?? PASS.files;
  }

  /** For an event that came as a bare name: the one open operation's id or, with none open, the next number. */
  idFor(type: MmsyncType): number {
    if (this.open.size > 1)
      throw new UnreadableLine(`it has no operation id, and ${this.open.size} operations are open`);
    const [open] = this.open.keys();
    const isNewLife = this.service === 'stopped' && isAnnouncement(type);
    return open ?? (isNewLife ? 1 : Math.max(this.highestId ?? 0, ...this.ended.keys()) + 1);
  }

  all(): UnitOperation[] {
    return [...this.ended.values(), ...this.open.values()];
  }

  /** If this event shows that mm-sync has restarted, the operations of its former life; otherwise null. */
  outlivedBy(type: MmsyncType, id: number, line: number): UnitOperation[] | null {
    if (!isAnnouncement(type)) return null;
    const former = this.get(id);
    if (!former) {
      const numberingBeganAgain = this.highestId === null ? this.service === 'stopped' : id <= this.highestId;
      return this.service !== 'running' && numberingBeganAgain ? this.all() : null;
    }
    if (former.phase === 'pending' && type === 'MMSYNC_EVENT_MS_SYNC_STARTED') return null;
    // A restart leaves some trace between the two lines. Without one, the event is out of order.
    const onlyAnnounced = former.lastType === type || former.lastType === 'MMSYNC_EVENT_MS_SYNC_STARTED';
    if (onlyAnnounced && former.phase !== 'ended' && line === former.lastLine + 1) return null;
    // Ids rise, so a lower one that appeared since is of the new life.
    return this.all().filter((one) => one.id >= id || one.run < former.run);
  }

  restart(): void {
    this.service = 'running';
    this.highestId = null;
  }

  /** Returns the operation that has to make room, if one does. */
  add(operation: UnitOperation): UnitOperation | undefined {
    this.open.set(operation.id, operation);
    this.highestId = Math.max(this.highestId ?? 0, operation.id);
    return this.open.size > MAX_OPEN ? this.open.values().next().value : undefined;
  }

  /** Returns the operation that has to make room, if one does. */
  end(operation: UnitOperation): UnitOperation | undefined {
    operation.phase = 'ended';
    this.open.delete(operation.id);
    this.ended.set(operation.id, operation);
    return this.ended.size > MAX_ENDED ? this.ended.values().next().value : undefined;
  }

  remove({ id }: UnitOperation): void {
    this.open.delete(id);
    this.ended.delete(id);
  }
}

function isAnnouncement(type: MmsyncType): boolean {
  return type === 'MMSYNC_EVENT_MS_SYNC_PENDING' || type === 'MMSYNC_EVENT_MS_SYNC_STARTED';
}
