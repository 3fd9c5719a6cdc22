import { constants, type BigIntStats } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError, errorCode } from '../../system-error';
import { CHUNK_BYTES } from '../limits';
import { advance, holds, readAt, rotatedFiles, startOf } from './file-place';
import type { FollowedLog } from './followed-log';

/** Polled, because change notices do not cross network shares. This is also the precision of arrival times. */
const POLL_MS = 40;
const QUIET_POLLS = 10;
/** Without these, a named pipe would hold a thread until it had a writer, and a serial port could take the terminal. */
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;

/** Follows the log at a path, through cuts and rotations, until its FollowedLog is told to stop. */
export class FileFollower {
  private file: FileHandle | null = null;
  /** The open file as it was when last read to its end. */
  private seen: BigIntStats | null = null;
  /** The path has been missing or empty since the open file was last at it. */
  private vacated = false;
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
    if (this.file && this.seen) {
      // After the look at the path, so that the old file's last lines are read before it is left.
      await (this.seen.isFile() ? this.readOpenFile(this.file) : this.readPipe(this.file));
      if (current?.ino === this.seen.ino && current.dev === this.seen.dev) this.vacated = false;
      // Until the new file has a line, the writer may still have the old one open.
      else if (!current || (current.isFile() && current.size === 0n)) this.vacated = true;
      else await this.leave(this.file);
    }
    if (current && !this.file) await this.enter();
    this.log.setState(current ? 'following' : 'waiting');
    this.backlog = false;
  }

  private async leave(file: FileHandle): Promise<void> {
    // An editor or rsync puts a longer copy in a file's place, which `enter` knows by its content.
    const replaced = !this.vacated && (await file.stat()).nlink === 0;
    await this.close();
    if (replaced) return;
    await this.readRotated();
    this.log.place = null;
    this.log.nextFile();
  }

  private async enter(): Promise<void> {
    const { log } = this;
    const file = (this.file = await open(this.path, OPEN_FLAGS));
    const stats = (this.seen = await file.stat({ bigint: true }));
    this.vacated = false;
    if (!stats.isFile()) {
      log.place = null;
      return this.readPipe(file);
    }
    if (log.place) {
      const moved = log.place.inode !== String(stats.ino);
      const continues = await holds(file, log.place);
      const rotated = (moved || !continues) && (await this.readRotated());
      if (rotated || !continues) this.startAgain(stats);
    }
    log.place ??= startOf(stats);
    await this.readToEnd(file, stats);
  }

  private async readOpenFile(file: FileHandle): Promise<void> {
    const stats = await file.stat({ bigint: true });
    if (stats.size === this.seen?.size && stats.mtimeNs === this.seen.mtimeNs) return;
    if (!(await this.readToEnd(file, stats))) {
      await this.readRotated();
      this.startAgain(stats);
      if (!(await this.readToEnd(file, await file.stat({ bigint: true })))) return;
    }
    this.seen = stats;
  }

  /** False if the file no longer holds what was read: it was cut, and may have grown again since. */
  private async readToEnd(file: FileHandle, stats: BigIntStats): Promise<boolean> {
    const { log } = this;
    let place = log.place ?? startOf(stats);
    const live = !this.backlog && Number(stats.size) - place.offset <= CHUNK_BYTES;
    do {
      log.stopping.throwIfAborted();
      const chunk = await readAt(file, place.offset, CHUNK_BYTES);
      // Checked after the read, so that a cut between the two is not taken for more of the old file.
      if (!(await holds(file, place))) return false;
      if (chunk.length === 0) break;
      log.place = place = advance(place, chunk, stats);
      await this.pass(chunk, live);
    } while (place.offset < stats.size);
    return true;
  }

  /** Reads what is left in the files that the log was rotated to, and says whether there are any. */
  private async readRotated(): Promise<boolean> {
    const { log } = this;
    const paths = log.place ? await rotatedFiles(this.path, log.place) : [];
    for (const path of paths) {
      const file = await open(path);
      try {
        const stats = await file.stat({ bigint: true });
        if (path !== paths[0]) this.startAgain(stats);
        await this.readToEnd(file, stats);
      } finally {
        await file.close();
      }
    }
    return paths.length > 0;
  }

  private startAgain(stats: BigIntStats): void {
    this.log.place = startOf(stats);
    this.log.nextFile();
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
      await this.pass(chunk, !this.backlog);
    }
  }

  private async pass(chunk: Buffer, live: boolean): Promise<void> {
    this.quietPolls = 0;
    this.log.setState('following');
    this.log.push(chunk, live);
    await this.log.commit();
  }

  private async close(): Promise<void> {
    const { file } = this;
    this.file = this.seen = null;
    await file?.close().catch(() => undefined);
  }
}
