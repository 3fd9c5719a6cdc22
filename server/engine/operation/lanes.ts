import type { Faults } from '@/lib/events/types';
import type { Job } from '../protocol';
import type { Root } from '../volume/presence';
import { Volume, type Mount } from '../volume/volume';
import { VolumeWorker } from '../volume/volume-worker';

/**
 * A sync's ways to the medium. The main lane has read ahead and may be inside a slow call, so work that cannot wait
 * gets a lane of its own. Only the newest lane runs.
 */
export class Lanes {
  readonly main: Volume;
  private readonly open: Volume[];
  private readonly mount: Mount;
  private faults: Faults;
  private suspended = false;

  constructor(
    job: Job,
    reader: VolumeWorker,
    private readonly onNews: () => void,
  ) {
    this.faults = job.faults;
    this.mount = { mountpath: job.store.mountpath, settings: job.settings, root: null };
    this.main = this.lane(reader);
    this.open = [this.main];
  }

  /** Any thread started from now on holds the medium to this. */
  setRoot(root: Root): void {
    this.mount.root = root;
  }

  update(suspended: boolean, faults: Faults | null): void {
    if (suspended === this.suspended && (faults === null || faults === this.faults)) return;
    this.suspended = suspended;
    this.faults = faults ?? this.faults;
    this.impose();
  }

  async aside<T>(work: (volume: Volume) => Promise<T>): Promise<T> {
    const volume = this.lane(new VolumeWorker(this.onNews));
    this.open.push(volume);
    this.impose();
    try {
      return await work(volume);
    } finally {
      this.open.pop()?.close();
      this.impose();
    }
  }

  close(): void {
    this.main.close();
  }

  private lane(worker: VolumeWorker): Volume {
    const conditions = { paused: this.suspended, faults: this.faults };
    return new Volume(worker, () => new VolumeWorker(this.onNews), this.mount, conditions);
  }

  private impose(): void {
    for (const volume of this.open) {
      volume.impose({ paused: this.suspended || volume !== this.open.at(-1), faults: this.faults });
    }
  }
}
