import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isNotAnswering, probe } from '../engine/volume/probe';
import { Refusal } from '../refusal';
import { readableFolder, uuidOf } from '../service/identify';
import type { Service } from '../service/service';
import { warn } from '../terminal';
import type { Source } from './source';

/** Mounting over a folder changes nothing in its parent, so the system's file notifications do not report it. */
const POLL_MS = 250;
/** A system makes a mount point shortly before it mounts on it. */
const BARE_SETTLE_MS = 1500;

interface Sight {
  /** Changes when something else takes the folder's place. */
  id: string;
  isMount: boolean;
  modifiedMs: number;
}

/** One name under a watched folder, and the mediastore that it stands for, if any. */
class Slot {
  private sight: Sight | null = null;
  private seenSince = 0;
  /** `bare`: attached while it held nothing, so it is synced again once it is filled. */
  private state: 'new' | 'bare' | 'settled' = 'new';
  private storeId: string | null = null;
  private wasMount = false;
  private isBusy = false;
  private complaint: string | null = null;

  constructor(
    private readonly service: Service,
    private readonly path: string,
  ) {}

  /** A dead mount is slow to be refused, and must hold up no other slot. */
  async poll(parentDevice: string | undefined, isFirstLook: boolean): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      const seen = await probe('look', this.path);
      await this.follow(seen && { ...seen, isMount: seen.device !== parentDevice }, isFirstLook);
      this.complaint = null;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // One that was silent is tried again, since it may yet answer.
      if (isNotAnswering(error) && this.storeId === null) this.state = 'new';
      if (error.code !== 'shut-down' && error.message !== this.complaint) warn((this.complaint = error.message));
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

  private async follow(sight: Sight | null, isFirstLook: boolean): Promise<void> {
    const before = this.sight;
    const isSame = sight?.id === before?.id;
    this.sight = sight;
    if (!isSame) {
      // It was only a mount point that waited for its stick.
      if (this.state === 'bare' && sight?.isMount && this.storeId !== null) await this.service.forget(this.storeId);
      this.vacate();
      this.seenSince = performance.now();
    }
    if (!sight || this.state === 'settled') return;
    this.wasMount ||= sight.isMount;
    // A folder that is being copied in gets a moment to fill.
    if (!sight.isMount && !isFirstLook && (!isSame || sight.modifiedMs !== before?.modifiedMs)) return;

    const isBare = !sight.isMount && (await this.isBare());
    if (isBare && (this.state === 'bare' || this.isMountPoint())) return;
    if (isBare && performance.now() - this.seenSince < BARE_SETTLE_MS) return;
    this.state = isBare ? 'bare' : 'settled';
    this.storeId = (await this.service.attach(this.path, { kind: 'watched' })).id;
  }

  /** One that cannot be read is not: attaching it says why. */
  private isBare(): Promise<boolean> {
    return probe('folder', this.path).then(
      ({ isBare }) => isBare,
      () => false,
    );
  }

  private isMountPoint(): boolean {
    return this.wasMount || this.service.journal.overview.stores.some((it) => it.mountpath === this.path && uuidOf(it));
  }
}

/** Attaches each folder or mount that appears directly under the folders, and removes each that goes. */
export class MountWatcher implements Source {
  private isClosed = false;

  constructor(
    private readonly service: Service,
    private readonly dirs: readonly string[],
  ) {}

  async start(): Promise<void> {
    for (const root of new Set(await Promise.all(this.dirs.map(readableFolder))))
      await this.scan(root, new Map(), true);
  }

  close(): void {
    this.isClosed = true;
  }

  private async scan(root: string, slots: Map<string, Slot>, isFirstLook: boolean): Promise<void> {
    const found = await lookInto(root);
    if (this.isClosed) return;
    for (const [name, slot] of slots) {
      if (found && !found.names.has(name) && slots.delete(name)) slot.vacate();
    }
    for (const name of found?.names ?? []) {
      const path = join(root, name);
      if (path === this.service.dataDir) continue;
      const slot = slots.get(name) ?? new Slot(this.service, path);
      slots.set(name, slot);
      const polled = slot.poll(found?.device, isFirstLook);
      if (isFirstLook) await Promise.race([polled, sleep(POLL_MS)]);
    }
    setTimeout(() => void this.scan(root, slots, false), POLL_MS).unref();
  }
}

/** Null if it does not answer, which says nothing of what it holds. */
async function lookInto(root: string): Promise<{ names: Set<string>; device?: string } | null> {
  try {
    return { names: new Set(await probe('subfolders', root)), device: (await probe('look', root))?.device };
  } catch (error) {
    return isNotAnswering(error) ? null : { names: new Set() };
  }
}
