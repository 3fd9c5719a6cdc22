import { closeSync, constants, fsyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import { uptime } from 'node:os';

/** The mark is overwritten in place, within one sector. */
const MARK_BYTES = 128;
/** More than a journal can number between two of SQLite's checkpoints, which is the most that a power cut undoes. */
const UNSYNCED: Numbers = { seq: 1_000_000, run: 10_000 };
const MARK = /^seq (\d+) run (\d+) (\S+)\s*$/;
const CLOSED = 'closed';

/** The newest event and the newest run. */
export interface Numbers {
  seq: number;
  run: number;
}

/**
 * The highest numbers that any client may have heard, in a small file beside the journal. A journal that is behind
 * them has lost commits. The file is not synced as it changes, so it is exact only within one boot or after a close.
 */
export class HighWater {
  /** What the last life of the service left. `exact` is false if the machine went down under it. */
  readonly before: (Numbers & { exact: boolean }) | null;
  private readonly boot = bootId();
  private readonly file: number;

  /** `isDue`: the journal was left open by a build that keeps a mark, so a missing one was lost. */
  constructor(path: string, isDue: boolean) {
    this.file = openSync(path, constants.O_RDWR | constants.O_CREAT);
    const [, seq, run, boot] = MARK.exec(readFileSync(this.file, 'latin1')) ?? [];
    const lost = isDue ? { seq: 0, run: 0, exact: false } : null;
    this.before = boot ? { seq: Number(seq), run: Number(run), exact: boot === CLOSED || boot === this.boot } : lost;
  }

  /** Where a journal that holds `stored` must go on from, so that no number is used twice; null if that is `stored`. */
  skipFrom(stored: Numbers): Numbers | null {
    const { before } = this;
    if (!before || (before.exact && before.seq <= stored.seq)) return null;
    const margin = before.exact ? { seq: 1, run: 0 } : UNSYNCED;
    return { seq: Math.max(before.seq, stored.seq) + margin.seq, run: Math.max(before.run, stored.run) + margin.run };
  }

  /** Says, so that it outlasts a power cut, that the journal is in use. */
  open(numbers: Numbers): void {
    this.raise(numbers);
    fsyncSync(this.file);
  }

  raise({ seq, run }: Numbers, boot = this.boot): void {
    try {
      writeSync(this.file, `${`seq ${seq} run ${run} ${boot}`.padEnd(MARK_BYTES - 1)}\n`, 0);
    } catch {
      // On a full disk the journal says what is wrong, and what it has stored must still go out.
    }
  }

  close(numbers: Numbers): void {
    this.raise(numbers, CLOSED);
    closeSync(this.file);
  }
}

/** Elsewhere than on Linux, the minute in which the system started. Taking one boot for two only skips numbers. */
function bootId(): string {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim();
  } catch {
    return String(Math.round((Date.now() / 1000 - uptime()) / 60));
  }
}
