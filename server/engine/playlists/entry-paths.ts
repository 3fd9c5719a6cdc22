// The paths that the text of a playlist's entry may stand for.
import { isUtf8 } from 'node:buffer';

/** Two letters at least, so that a drive letter is not taken for a scheme. */
const STREAM_URL = /^(?!file:)[a-z][a-z0-9+.-]+:\/\//i;
const FILE_SCHEME = /^file:(\/\/(?=\.)|\/*(?=[a-z][:|]))?/i;
const ABSOLUTE = /^([a-z][:|](?=[/\\])|~?[/\\])/i;

export interface EntryPaths {
  isAbsolute: boolean;
  /** The names along each way to read the text, the most literal first. A relative one may hold `..`. */
  spellings: string[][];
}

function percentDecode(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Buffer.from(run.replaceAll('%', ''), 'hex');
    // Older Windows players escape the bytes of their code page.
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  });
}

/** FAT and exFAT drop the dots and spaces at the end of a name. */
function asFatStores(name: string): string {
  let end = name.length;
  while (end > 0 && (name[end - 1] === '.' || name[end - 1] === ' ')) end--;
  return name.slice(0, end) || name;
}

/** The names along a path, with `.` and `..` applied; none if it climbs above its start. */
export function walk(names: readonly string[]): string[] {
  const path: string[] = [];
  for (const name of names) {
    if (name === '..') {
      if (path.pop() === undefined) return [];
    } else if (name !== '.' && name !== '') path.push(name);
  }
  return path;
}

/** A stream has none. */
export function pathsOf(text: string): EntryPaths {
  // Windows Explorer's "Copy as path" adds the quotes.
  const unquoted = text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
  if (STREAM_URL.test(unquoted)) return { isAbsolute: false, spellings: [] };
  const written = unquoted.replace(FILE_SCHEME, '');
  const decoded = written.includes('%') ? percentDecode(written) : written;
  const isAbsolute = ABSOLUTE.test(decoded);
  const spellings: string[][] = [];
  for (const spelling of decoded === written ? [written] : [written, decoded]) {
    const path = spelling.replace(ABSOLUTE, '');
    spellings.push(path.split(/[/\\]/));
    // Outside Windows a backslash can be part of a name.
    if (path.includes('\\') && (path.includes('/') || !isAbsolute)) spellings.push(path.split('/'));
  }
  for (const names of [...spellings]) {
    if (names.some((name) => asFatStores(name) !== name)) spellings.push(names.map(asFatStores));
  }
  return { isAbsolute, spellings: isAbsolute ? spellings.map(walk) : spellings };
}
