import { opendirSync, statSync } from 'node:fs';
import type { Settings } from '../../settings/settings';
import { describeError } from '../../system-error';
import { volumeUuid, type Uuid } from './identity';

/** Swapping one stick for another, which may get the same device number, takes longer than this. */
const SWAP_MS = 500;

/** The root folder as a sync found it. */
export interface Root extends Uuid {
  device: number;
  inode: number;
  /** Tells it from another folder on the same device. An inode's number alone is soon used again. */
  id: string;
}

/** The medium is no longer there. The message is a sentence for a tester. */
export class Gone extends Error {}

/** Tells whether the volume that a sync began on is still the one at its path. */
export class Presence {
  private readonly mountpath: string;
  private readonly patienceMs: number;
  private root: Root | null;
  private checkedAt = -Infinity;

  constructor({ mountpath, settings, root }: { mountpath: string; settings: Settings; root: Root | null }) {
    this.mountpath = mountpath;
    this.patienceMs = settings.fileTimeoutMs / 2;
    this.root = root;
  }

  async establish(): Promise<Root> {
    const { dev: device, ino: inode, birthtimeMs } = this.attempt(() => statSync(this.mountpath));
    this.readRoot();
    const uuid = await volumeUuid(this.mountpath, this.patienceMs);
    this.keepAlive();
    return (this.root = { device, inode, id: `${inode}:${birthtimeMs}`, ...uuid });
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
    if (afterError) this.readRoot();
    if (root.uuid !== null && this.isOverdue()) {
      const { uuid, isUnknown } = await volumeUuid(this.mountpath, this.patienceMs);
      if (!isUnknown && uuid !== root.uuid) throw new Gone(`Another volume is now mounted at ${this.mountpath}.`);
    }
    this.keepAlive();
  }

  /** The process has not been held up, so a swap cannot have gone unnoticed. */
  keepAlive(): void {
    this.checkedAt = performance.now();
  }

  private readRoot(): void {
    this.attempt(() => {
      const folder = opendirSync(this.mountpath, { bufferSize: 1 });
      try {
        folder.readSync();
      } finally {
        folder.closeSync();
      }
    });
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new Gone(`${this.mountpath} cannot be read: ${describeError(error)}.`);
    }
  }
}
