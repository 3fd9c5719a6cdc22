import { once } from 'node:events';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../system-error';
import { readMedia, unreadMedia } from '../media/read/read-media';
import { readPlaylist } from '../playlists/read-playlist';
import { walkOn } from './agenda';
import { FileSystem, type OpenFile } from './file-system';
import { Lister, unreadableReason } from './listing';
import { Gone, type Presence } from './presence';
import type { FileToRead, FromChild, Mount, Reading, Replies, Reply, Task } from './protocol';
import { SkipRules, extensionOf, readableKind } from './skip-rules';

/** The longest that tasks run without looking for a `drop`. */
const STINT_MS = 4;
const WORKING_MS = 250;

/** Does one sync's I/O under one set of faults, until it is dropped or the medium is not the one that the sync began on. */
export class TaskRunner {
  private readonly dropped = new AbortController();
  private readonly fs: FileSystem;
  private queue = Promise.resolve();
  private lookedAt = 0;
  /** Of the reply in the making. */
  private startedAt = 0;
  private workingAt = 0;

  constructor(
    private readonly mount: Mount,
    private readonly presence: Presence,
    private readonly send: (message: FromChild) => void,
  ) {
    this.fs = new FileSystem(mount, () => this.working());
  }

  add(task: Task): void {
    this.queue = this.queue
      .then(() => this.run(task))
      .catch((error: unknown) => {
        if (this.dropped.signal.aborted) return;
        if (!(error instanceof Gone)) throw error;
        this.drop();
        this.send(['gone', error.message]);
      });
  }

  drop(): void {
    this.dropped.abort();
  }

  private async run(task: Task): Promise<void> {
    const { signal } = this.dropped;
    const { pulled, locked } = this.mount.faults;
    signal.throwIfAborted();
    if (pulled) throw new Gone('The medium was pulled (an injected fault).');
    if (locked) return void (await once(signal, 'abort'));
    this.startClock();
    switch (task.task) {
      case 'root':
        return this.reply('root', await this.onMedium(() => this.presence.establish()));
      case 'check':
        if (task.witness !== null) this.fs.touch(task.witness);
        await this.confirm(true);
        return this.reply('checked', null);
      case 'walk':
        return this.walk(task);
      case 'read':
        for (const file of task.files) {
          if (this.mustWait()) await this.wait();
          this.reply('reading', await this.read(file));
        }
        return;
      case 'stat':
        return this.reply(
          'stats',
          task.paths.map((path) => this.fs.find(path)),
        );
    }
  }

  private async walk(walk: Extract<Task, { task: 'walk' }>): Promise<void> {
    const { settings } = this.mount;
    const lister = new Lister(this.fs, await SkipRules.load(settings), settings);
    for (let path; (path = walk.stack.at(-1)) !== undefined;) {
      if (this.mustWait()) await this.wait();
      const listing = lister.list(path, walk.only, walk.previews === true);
      // Rows are deleted on the word of this listing, so the check has to come after it.
      const failed = listing.barred?.kind === 'unreadable' || listing.leftOut.some(({ kind }) => kind === 'unreadable');
      await this.confirm(failed);
      this.reply('listing', listing);
      if (walkOn(walk, listing)) return this.drop();
    }
  }

  private async read(file: FileToRead): Promise<Reading> {
    let reading: Reading;
    try {
      const source = this.fs.open(file.path);
      try {
        reading = await this.parse(source, file);
      } finally {
        source.close();
      }
    } catch (error) {
      reading = failedReading(error);
    }
    // A dying medium can also return short or blank reads, which must not brand the file as damaged.
    const failed = 'reason' in reading;
    if (failed || this.presence.isOverdue()) await this.confirm(failed);
    else this.presence.keepAlive();
    return reading;
  }

  private parse(source: OpenFile, { path, kind }: FileToRead): Promise<Reading> | Reading {
    const { fallbackEncoding, limits, profile } = this.mount.settings;
    // A unit may list a type that we have no reader for. Such a file gets its row, and is no failure.
    const isForeign = profile !== null && source.size > 0 && !readableKind(path);
    if (kind === 'playlist') {
      if (isForeign) return { kind, name: null, entries: [], cut: null };
      const extension = extensionOf(path);
      return readPlaylist(source, { extension, fallbackEncoding, maxEntries: limits.maxPlaylistEntries });
    }
    const reading = readMedia(source, { kind, fallbackEncoding });
    return isForeign ? reading.then((it) => (it.kind === 'damaged' && !it.partial ? unreadMedia(kind) : it)) : reading;
  }

  private mustWait(): boolean {
    return this.mount.faults.latencyMs > 0 || this.startedAt - this.lookedAt > STINT_MS;
  }

  /** Before a listing or a file: lets a `drop` in, and sits out the injected latency. */
  private async wait(): Promise<void> {
    const { latencyMs } = this.mount.faults;
    const { signal } = this.dropped;
    await (latencyMs > 0 ? this.onMedium(() => sleep(latencyMs, undefined, { signal })) : setImmediate());
    signal.throwIfAborted();
    this.lookedAt = performance.now();
  }

  private confirm(afterError: boolean): Promise<void> {
    return this.onMedium(() => this.presence.confirm(afterError));
  }

  private async onMedium<T>(call: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await call();
    this.fs.spentMs += performance.now() - start;
    return result;
  }

  /** Each call of a listing has `fileTimeoutMs` to itself, so the parent has to hear that they return. */
  private working(): void {
    const time = performance.now();
    if (time - this.workingAt < Math.min(WORKING_MS, this.mount.settings.fileTimeoutMs / 4)) return;
    this.workingAt = time;
    this.send(['working']);
  }

  private reply<K extends keyof Replies>(kind: K, value: Replies[K]): void {
    this.dropped.signal.throwIfAborted();
    const totalUs = Math.round((performance.now() - this.startedAt) * 1000);
    this.send([kind, value, totalUs, Math.round(this.fs.spentMs * 1000)] as Reply);
    this.startClock();
  }

  private startClock(): void {
    this.startedAt = this.workingAt = performance.now();
    this.fs.spentMs = 0;
  }
}

function failedReading(error: unknown): Reading {
  const code = errorCode(error);
  if (code === 'ENOENT') return { kind: 'missing', reason: 'It was removed after its folder was listed.' };
  if (code !== undefined && !code.startsWith('ERR_')) return { kind: 'unreadable', reason: unreadableReason(error) };
  return { kind: 'damaged', reason: `Its content broke the reader: ${String(error)}.` };
}
