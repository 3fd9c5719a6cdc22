import type { Folder } from '../database/folder-rows';
import type { UnreadItem } from '../database/item-rows';
import type { FileToRead, Reading } from '../volume/protocol';
import type { Volume } from '../volume/volume';

/** With a `reading`, it has been read already. */
export type WantedItem = UnreadItem & { reading?: Reading };

interface ReadAheadSource {
  itemsOf(folder: Folder): WantedItem[];
  kindOf(item: UnreadItem): FileToRead['kind'];
  /** How many files the reader may be asked for beyond the one awaited. */
  depth: number;
}

/** Keeps the reader busy across folder ends. Folders, and the readings of their items, come out in the order given. */
export class ReadAhead {
  private readonly loaded = new Map<number, WantedItem[]>();
  private nextFolder = 0;
  private unsent: FileToRead[] = [];
  private sent = 0;
  private awaited = 0;

  constructor(
    private readonly folders: readonly Folder[],
    private readonly volume: Volume,
    private readonly source: ReadAheadSource,
  ) {}

  /** A reading follows for each item that has neither a `problem` nor one already. */
  itemsOf({ id }: Folder): WantedItem[] {
    while (!this.loaded.has(id) && this.loadFolder());
    const items = this.loaded.get(id) ?? [];
    this.loaded.delete(id);
    return items;
  }

  poll(): Reading | undefined {
    if (this.awaited <= this.source.depth / 2) this.ask();
    const reading = this.volume.poll('reading');
    if (reading) this.awaited -= 1;
    return reading;
  }

  private ask(): void {
    const room = this.source.depth - this.awaited;
    while (this.unsent.length - this.sent < room && this.loadFolder());
    const files = this.unsent.slice(this.sent, this.sent + room);
    if (files.length === 0) return;
    this.sent += files.length;
    this.awaited += files.length;
    this.volume.send({ task: 'read', files });
  }

  private loadFolder(): boolean {
    const folder = this.folders[this.nextFolder];
    if (!folder) return false;
    this.nextFolder += 1;
    const items = this.source.itemsOf(folder);
    this.loaded.set(folder.id, items);
    this.unsent = this.unsent.slice(this.sent);
    this.sent = 0;
    for (const item of items) {
      if (item.problem === null && !item.reading)
        this.unsent.push({ path: folder.raw + item.raw, kind: this.source.kindOf(item) });
    }
    return true;
  }
}
