import type { BigIntStats } from 'node:fs';
import { stat, type FileHandle } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError, errorCode } from '../../system-error';
import { CHUNK_BYTES } from '../capture/limits';
import { advance, holds, readAt, startOf } from './file-place';
import type { FollowedLog } from './followed-log';
import { openLog } from './open-log';

/** Polled, because change notices do not cross network shares. This is also the precision of arrival times. */
const POLL_MS = 40;
const QUIET_POLLS = 10;

/** Follows the log at a path, through cuts and rotations, until its FollowedLog is told to stop. */
export class FileFollower {
  private file: FileHandle | null = null;
  /** The open file as it was when last read or, with none open, the empty file at the path. */
  private seen: BigIntStats | null = null;
  private quietPolls = 0;

  /** `backlog`: the file has lines from before we looked, and when those were written is not known. */
  constructor(
    private readonly path: string,
    private readonly log: FollowedLog,
    private backlog: boolean,
  ) {}

  async run(): Promise<void> {
    const { log } = this;
    try {
      for (;;) {
        try {
          await this.poll();
        } catch (error) {
          if (log.stopping.aborted || errorCode(error) === undefined) throw error;
          // A share may come back, and a permission be mended.
          log.setState('failed', `Cannot read ${this.path}: ${describeError(error)}.`);
          await this.close();
        }
        if (++this.quietPolls === QUIET_POLLS) log.takeWholeEvent();
        await log.commit();
        await sleep(POLL_MS, undefined, { signal: log.stopping });
      }
    } finally {
      await this.close();
    }
  }

  private async poll(): Promise<void> {
    const current = await stat(this.path, { bigint: true }).catch((error: unknown) => {
      if (errorCode(error) === 'ENOENT') return null;
      throw error;
    });
    // After the look at the path, so that an old file's last lines are read before it is left.
    if (this.file && this.seen) await this.readOpenFile(this.file, this.seen, current);
    if (current && !this.file && !isUnchanged(current, this.seen)) await this.enter();
    this.log.setState(current ? 'following' : 'waiting');
    this.backlog = false;
  }

  private async readOpenFile(file: FileHandle, seen: BigIntStats, current: BigIntStats | null): Promise<void> {
    const stats = (this.seen = await file.stat({ bigint: true }));
    if (!stats.isFile()) await this.readPipe(file);
    else if (!isUnchanged(stats, seen) && !(await this.readToEnd(file, stats))) {
      this.log.setLeft(true);
      return this.close();
    }
    if (current?.ino === stats.ino && current.dev === stats.dev) return this.log.setLeft(false);
    // Until the new file has a line, the writer may still have the old one open.
    const isAwaited = !current || (current.isFile() && current.size === 0n);
    // An editor or rsync puts a longer copy in a file's place, which `enter` knows by its content.
    if (isAwaited || stats.nlink > 0) this.log.setLeft(true);
    if (!isAwaited) await this.close();
  }

  /** Takes up the file at the path, after whatever was rotated away from there unread. */
  private async enter(): Promise<void> {
    const { log } = this;
    const { file, stats, head, continues, rotated } = await openLog(this.path, log.place);
    [this.file, this.seen] = [file, stats];
    try {
      if (rotated.length > 0) log.setLeft(true);
      for (const old of rotated) {
        const oldStats = await old.stat({ bigint: true });
        if (old !== rotated[0]) log.nextFile({ ...startOf(oldStats), left: true });
        await this.readToEnd(old, oldStats);
      }
    } finally {
      await Promise.all(rotated.map((old) => old.close()));
    }
    if (!stats.isFile()) {
      log.place = null;
      return this.readPipe(file);
    }
    if (!continues && head.length === 0) {
      // The place stays in the old file if there is one, since an empty one has nothing to be known by.
      log.place ??= startOf(stats);
      log.setLeft(true);
      return this.close(stats);
    }
    if (!continues) {
      log.nextFile(advance(startOf(stats), head, stats));
      this.backlog ||= stats.size > CHUNK_BYTES;
      await this.pass(head);
    }
    if (await this.readToEnd(file, stats)) return;
    log.setLeft(true);
    await this.close();
  }

  /** False if the file no longer holds what was read: it was cut, and may have grown again since. */
  private async readToEnd(file: FileHandle, stats: BigIntStats): Promise<boolean> {
    const { log } = this;
    let place = log.place ?? startOf(stats);
    this.backlog ||= Number(stats.size) - place.offset > CHUNK_BYTES;
    do {
      log.stopping.throwIfAborted();
      const chunk = await readAt(file, place.offset, CHUNK_BYTES);
      // Checked after the read, so that a cut between the two is not taken for more of the old file.
      if (!(await holds(file, place))) return false;
      if (chunk.length === 0) break;
      log.place = place = advance(place, chunk, stats);
      await this.pass(chunk);
    } while (place.offset < stats.size);
    return true;
  }

  /** A named pipe or a serial port. It has no place to go back to, and may get another writer later. */
  private async readPipe(file: FileHandle): Promise<void> {
    for (;;) {
      this.log.stopping.throwIfAborted();
      const chunk = await readAt(file, null, CHUNK_BYTES).catch((error: unknown) => {
        if (errorCode(error) === 'EAGAIN') return Buffer.alloc(0);
        throw error;
      });
      if (chunk.length === 0) return;
      this.backlog ||= chunk.length === CHUNK_BYTES;
      await this.pass(chunk);
    }
  }

  private async pass(chunk: Buffer): Promise<void> {
    this.quietPolls = 0;
    this.log.setState('following');
    this.log.push(chunk, !this.backlog);
    await this.log.commit();
  }

  private async close(seen: BigIntStats | null = null): Promise<void> {
    const { file } = this;
    [this.file, this.seen] = [null, seen];
    await file?.close().catch(() => undefined);
  }
}

function isUnchanged(now: BigIntStats, before: BigIntStats | null): boolean {
  return now.ino === before?.ino && now.size === before.size && now.mtimeNs === before.mtimeNs;
}
