import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { warn } from '../terminal';
import { junkReason } from '../engine/volume/skip-rules';
import { Refusal } from '../refusal';
import { realPathOf } from '../service/data-folder';
import { isEmptyFolder, uuidOf } from '../service/identify';
import type { Service } from '../service/service';

/** Mounting over a folder changes nothing in its parent, so the system's file notifications do not report it. */
const POLL_MS = 250;
/** A system makes a mount point shortly before it mounts on it. */
const EMPTY_SETTLE_MS = 1500;

interface Sight {
  /** Changes when something else takes the folder's place. */
  key: string;
  isMount: boolean;
  modifiedMs: number;
}

/** One name under a watched folder, and the mediastore that it stands for, if any. */
class Slot {
  private sight: Sight | null = null;
  private seenSince = 0;
  /** `empty`: attached while it held nothing, so it is synced again once it is filled. */
  private state: 'new' | 'empty' | 'settled' = 'new';
  private storeId: string | null = null;
  private wasMount = false;
  private isBusy = false;

  constructor(
    private readonly service: Service,
    private readonly path: string,
  ) {}

  /** A call on a dead mount may never return, and must hold up no other slot. */
  async poll(parentDevice: number, isFirstLook: boolean): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      await this.follow(await this.look(parentDevice), isFirstLook);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.code !== 'shut-down') warn(error.message);
    } finally {
      this.isBusy = false;
    }
  }

  vacate(): void {
    if (this.storeId !== null && this.service.journal.store(this.storeId)?.mountpath === this.path) {
      this.service.remove(this.storeId);
    }
    this.storeId = null;
    this.state = 'new';
  }

  private async look(parentDevice: number): Promise<Sight | null> {
    const stats = await stat(this.path).catch(() => null);
    return (
      stats && { key: `${stats.dev}:${stats.ino}`, isMount: stats.dev !== parentDevice, modifiedMs: stats.mtimeMs }
    );
  }

  private async follow(sight: Sight | null, isFirstLook: boolean): Promise<void> {
    const before = this.sight;
    const isSame = sight?.key === before?.key;
    this.sight = sight;
    if (!isSame) {
      // It was only a mount point that waited for its stick.
      if (this.state === 'empty' && sight?.isMount && this.storeId !== null) await this.service.forget(this.storeId);
      this.vacate();
      this.seenSince = performance.now();
    }
    if (!sight || this.state === 'settled') return;
    this.wasMount ||= sight.isMount;
    // A folder that is being copied in gets a moment to fill.
    if (!sight.isMount && !isFirstLook && (!isSame || sight.modifiedMs !== before?.modifiedMs)) return;

    const isBare = !sight.isMount && (await isEmptyFolder(this.path).catch(() => false));
    if (isBare && (this.state === 'empty' || this.isMountPoint())) return;
    if (isBare && performance.now() - this.seenSince < EMPTY_SETTLE_MS) return;
    this.state = isBare ? 'empty' : 'settled';
    this.storeId = (await this.service.attach(this.path, { kind: 'watched' })).id;
  }

  private isMountPoint(): boolean {
    return this.wasMount || this.service.journal.overview.stores.some((it) => it.mountpath === this.path && uuidOf(it));
  }
}

/** Attaches each folder or mount that appears directly under the folders, and removes each that goes. */
export async function watchMounts(service: Service, dirs: string[]): Promise<{ close(): void }> {
  const roots = new Set(dirs.map((dir) => realPathOf(resolve(dir))));
  let isClosed = false;

  async function scan(root: string, slots: Map<string, Slot>, isFirstLook: boolean): Promise<void> {
    const [entries, parent] = await Promise.all([
      readdir(root, { withFileTypes: true }).catch(() => []),
      stat(root).catch(() => null),
    ]);
    if (isClosed) return;
    // Links are left out: on macOS, one under /Volumes leads to the system's own disk.
    const names = new Set(entries.filter((it) => it.isDirectory() && !junkReason(it.name)).map(({ name }) => name));
    for (const [name, slot] of slots) {
      if (!names.has(name) && slots.delete(name)) slot.vacate();
    }
    for (const name of names) {
      const path = join(root, name);
      if (path === service.dataDir) continue;
      const slot = slots.get(name) ?? new Slot(service, path);
      slots.set(name, slot);
      const polled = slot.poll(parent?.dev ?? 0, isFirstLook);
      if (isFirstLook) await Promise.race([polled, new Promise((done) => setTimeout(done, POLL_MS).unref())]);
    }
    setTimeout(() => void scan(root, slots, false), POLL_MS).unref();
  }

  for (const root of roots) await scan(root, new Map(), true);
  return { close: () => void (isClosed = true) };
}
