import type { EntryList } from './entry-list';

const LF = 10;
const CR = 13;

/** A run of NULs is a part that was never written. It ends an entry, though it starts no new line. */
function endsEntry(code: number): boolean {
  return code === LF || code === CR || code === 0;
}

/** Calls back with each line that is not blank, trimmed, until the list is full. */
function eachLine(text: string, list: EntryList, visit: (content: string, line: number) => void): void {
  let line = 1;
  for (let start = 0; start < text.length && !list.overflowed;) {
    let end = start;
    while (end < text.length && !endsEntry(text.charCodeAt(end))) end++;
    // trim() also drops the byte-order marks that joining two files leaves in the middle.
    const content = end > start ? text.slice(start, end).trim() : '';
    if (content !== '') visit(content, line);
    if (text.charCodeAt(end) !== 0) line++;
    start = end + (text.charCodeAt(end) === CR && text.charCodeAt(end + 1) === LF ? 2 : 1);
  }
}

const DIRECTIVE = /^#EXT[\w-]*:/i;
const FILE_NAME = /\.\w{1,8}$/;
/** With this, an entry that was commented out could step out of the folder that its `#` names. */
const STEP_UP = /[/\\]\.\.[/\\]/;

export function parseM3u(text: string, list: EntryList): void {
  eachLine(text, list, (content, line) => {
    if (!content.startsWith('#')) list.add(content, line);
    else if (/^#PLAYLIST:/i.test(content)) list.offerName(content.slice('#PLAYLIST:'.length));
    else if (!DIRECTIVE.test(content) && FILE_NAME.test(content) && !STEP_UP.test(content)) {
      list.addPossibleComment(content, line);
    }
  });
}

/** PLS, and the `[Reference]` form of ASX. The keys' numbers give the order, not their lines. */
export function parsePls(text: string, list: EntryList): void {
  const numberOfLine = new Map<number, number>();
  eachLine(text, list, (content, line) => {
    const key = /^(?:(?:file|ref)(\d{1,9})|playlistname|x-gnome-title)\s*=/i.exec(content);
    if (!key) return;
    const value = content.slice(key[0].length);
    if (key[1] === undefined) list.offerName(value);
    else if (list.add(value, line)) numberOfLine.set(line, Number(key[1]));
  });
  list.entries.sort((a, b) => (numberOfLine.get(a.line) ?? 0) - (numberOfLine.get(b.line) ?? 0));
}
