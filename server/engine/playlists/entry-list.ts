import type { PlaylistEntry } from './types';

/** No filesystem has a longer path. */
const MAX_ENTRY_LENGTH = 4096;
const MAX_POSSIBLE_COMMENTS = 50_000;
const MAX_NAME_LENGTH = 1024;

/** What a format's parser fills, within the limits that all formats share. */
export class EntryList {
  readonly entries: PlaylistEntry[] = [];
  name: string | null = null;
  /** An entry was turned away, so the parser can stop. */
  overflowed = false;
  /** The file ends before its root element does. */
  isUnfinished = false;
  private possibleComments = 0;

  constructor(private readonly maxEntries: number) {}

  /** Whether the entry was kept. */
  add(written: string, line: number): boolean {
    const text = written.trim();
    if (text === '') return false;
    this.overflowed = this.entries.length - this.possibleComments >= this.maxEntries;
    if (this.overflowed) return false;
    this.entries.push({
      text: text.length > MAX_ENTRY_LENGTH ? `${text.slice(0, MAX_ENTRY_LENGTH - 1)}…` : text,
      line,
    });
    return true;
  }

  /** Most of these are comments, so they have a count of their own and use up none of the entries'. */
  addPossibleComment(text: string, line: number): void {
    if (text.length > MAX_ENTRY_LENGTH) return;
    this.overflowed = this.possibleComments >= Math.max(this.maxEntries, MAX_POSSIBLE_COMMENTS);
    if (this.overflowed) return;
    this.possibleComments++;
    this.entries.push({ text, line, mayBeComment: true });
  }

  offerName(written: string): void {
    this.name ??= written.trim().slice(0, MAX_NAME_LENGTH) || null;
  }
}
