import { errorCode } from '../../system-error';
import { readMedia } from '../media/read-media';
import { readPlaylist } from '../playlists/read-playlist';
import { withFaults } from './faults';
import { realFileSystem, type FileStat, type FileSystem, type OpenFile } from './file-system';
import type { Gate } from './gate';
import { Lister, barredListing, unreadableReason, type Listing } from './listing';
import { Gone, Presence } from './presence';
import { SLOT, listingWeight, type FileToRead, type Reading, type Reply, type Task, type VolumeLink } from './protocol';
import type { RawName, RawPath } from './raw-names';
import { extensionOf } from './skip-rules';

/** How many entries a walk may be ahead of the database. */
const MAX_BACKLOG = 2000;

type TaskOf<T extends Task['task']> = Extract<Task, { task: T }>;

/** Does one sync's I/O. A task throws Gone as soon as the medium is not the one that the sync began on. */
export class TaskRunner {
  private readonly fs: FileSystem;
  private readonly lister: Lister;
  private readonly presence: Presence;

  constructor(
    private readonly link: VolumeLink,
    gate: Gate,
    private readonly mount: TaskOf<'mount'>,
  ) {
    this.fs = withFaults(realFileSystem(mount.mountpath), gate, mount.settings.fallbackEncoding);
    this.lister = new Lister(this.fs, mount.settings);
    this.presence = new Presence(mount.mountpath, gate, mount.root);
  }

  async run(task: Exclude<Task, { task: 'mount' }>): Promise<void> {
    switch (task.task) {
      case 'root':
        return this.reply(['root', await this.presence.establish()]);
      case 'walk':
        return this.walk(task);
      case 'read':
        for (const file of task.files) this.reply(['reading', await this.read(file)]);
        return;
      case 'stat':
        return this.reply(['stats', task.paths.map((path) => this.stat(path))]);
    }
  }

  private async walk({ path: top, recursive, only }: TaskOf<'walk'>): Promise<void> {
    const { shared } = this.link;
    const stack = [top];
    for (let path = stack.pop(); path !== undefined; path = stack.pop()) {
      for (let backlog; (backlog = Atomics.load(shared, SLOT.backlog)) > MAX_BACKLOG;) {
        Atomics.wait(shared, SLOT.backlog, backlog);
      }
      const listing = this.list(path, only);
      // Rows are deleted on the word of this listing, so the check has to come after it.
      const failed = listing.barred?.kind === 'unreadable' || listing.leftOut.some(({ kind }) => kind === 'unreadable');
      await this.presence.confirm(failed);
      Atomics.add(shared, SLOT.backlog, listingWeight(listing));
      this.reply(['listing', listing]);
      if (recursive) for (const name of listing.folders.reverse()) stack.push(`${path}${name}/`);
    }
  }

  private list(path: RawPath, only: RawName | null): Listing {
    try {
      return this.lister.list(path, only);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      return barredListing(path, { kind: 'unreadable', reason: unreadableReason(error) });
    }
  }

  private async read(file: FileToRead): Promise<Reading> {
    Atomics.add(this.link.shared, SLOT.beat, 1);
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
    Atomics.add(this.link.shared, SLOT.beat, 1);
    // A dying medium can also return short or blank reads, which must not brand the file as damaged.
    const failed = 'reason' in reading;
    if (failed || this.presence.isOverdue()) await this.presence.confirm(failed);
    else this.presence.keepAlive();
    return reading;
  }

  private parse(source: OpenFile, { path, kind }: FileToRead): Promise<Reading> | Reading {
    const { fallbackEncoding, limits } = this.mount.settings;
    if (kind !== 'playlist') return readMedia(source, { kind, fallbackEncoding });
    const extension = extensionOf(path);
    return readPlaylist(source, { extension, fallbackEncoding, maxEntries: limits.maxPlaylistEntries });
  }

  private stat(path: RawPath): FileStat | null {
    try {
      return this.fs.stat(path);
    } catch {
      return null;
    }
  }

  private reply(reply: Reply): void {
    this.link.tasks.postMessage(reply);
  }
}

function failedReading(error: unknown): Reading {
  if (error instanceof Gone) throw error;
  const code = errorCode(error);
  if (code === 'ENOENT') return { kind: 'missing', reason: 'It was removed after its folder was listed.' };
  if (code !== undefined && !code.startsWith('ERR_')) return { kind: 'unreadable', reason: unreadableReason(error) };
  return { kind: 'damaged', reason: `Its content broke the reader: ${String(error)}.` };
}
