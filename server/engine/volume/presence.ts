import { opendirSync, statSync } from 'node:fs';
import { describeError } from '../../system-error';
import type { FaultSource } from './faults';
import { volumeUuid } from './identity';

/** Swapping one stick for another, which may get the same device number, takes longer than this. */
const SWAP_MS = 500;

/** The root folder as a sync found it. */
export interface Root {
  device: number;
  inode: number;
  uuid: string | null;
  isEmpty: boolean;
}

/** The medium is no longer there. The message is a sentence for a tester. */
export class Gone extends Error {}

/** Tells whether the volume that a sync began on is still the one at its path. */
export class Presence {
  private checkedAt = performance.now();

  constructor(
    private readonly mountpath: string,
    private readonly faults: FaultSource,
    private root: Root | null,
  ) {}

  async establish(): Promise<Root> {
    const { dev: device, ino: inode } = this.attempt(() => statSync(this.mountpath));
    this.root = { device, inode, isEmpty: this.isEmpty(), uuid: await volumeUuid(this.mountpath) };
    return this.root;
  }

  /** Whether so long has passed since the last check that this could be another medium. */
  isOverdue(): boolean {
    return performance.now() - this.checkedAt > SWAP_MS;
  }

  /** Throws Gone. `afterError` reads the root too, since a dead device's mount may still answer from the cache. */
  async confirm(afterError: boolean): Promise<void> {
    const { dev, ino } = this.attempt(() => statSync(this.mountpath));
    const { root } = this;
    if (dev !== root?.device || ino !== root.inode) throw new Gone(`${this.mountpath} was unmounted or replaced.`);
    if (afterError) this.isEmpty();
    if (root.uuid !== null && this.isOverdue() && (await volumeUuid(this.mountpath)) !== root.uuid) {
      throw new Gone(`Another volume is now mounted at ${this.mountpath}.`);
    }
    this.checkedAt = performance.now();
  }

  /** The thread has not been held up, so a swap cannot have gone unnoticed. */
  keepAlive(): void {
    this.checkedAt = performance.now();
  }

  private isEmpty(): boolean {
    return this.attempt(() => {
      const folder = opendirSync(this.mountpath, { bufferSize: 1 });
      try {
        return folder.readSync() === null;
      } finally {
        folder.closeSync();
      }
    });
  }

  private attempt<T>(action: () => T): T {
    if (this.faults.before(false).pulled) throw new Gone('The medium was pulled (an injected fault).');
    try {
      return action();
    } catch (error) {
      throw new Gone(`${this.mountpath} cannot be read: ${describeError(error)}.`);
    }
  }
}
