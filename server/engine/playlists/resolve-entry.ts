import { isUtf8 } from 'node:buffer';
import type { FindFiles } from './types';

/** Two letters at least, so that a drive letter is not taken for a scheme. */
const STREAM_URL = /^(?!file:)[a-z][a-z0-9+.-]+:\/\//i;
const FILE_SCHEME = /^file:(\/\/(?=\.))?/i;
const ABSOLUTE = /^([a-z][:|](?=[/\\])|~?[/\\])/i;
/** Each ending costs a look-up, and no store is deeper than this. */
const MAX_ENDING_DEPTH = 128;

function percentDecode(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Buffer.from(run.replaceAll('%', ''), 'hex');
    // Older Windows players escape the bytes of their code page.
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  });
}

/** The names along a path, with `.` and `..` applied; null if it climbs above its start. */
function walk(names: string[]): string[] | null {
  const path: string[] = [];
  for (const name of names) {
    if (name === '..') {
      if (path.pop() === undefined) return null;
    } else if (name !== '.' && name !== '') path.push(name);
  }
  return path;
}

function lookUp(names: string[] | null, find: FindFiles): number {
  if (!names?.length) return 0;
  const path = `/${names.join('/')}`;
  const files = find(path);
  if (files.length < 2) return files[0]?.fid ?? 0;
  const composed = path.normalize('NFC');
  const ownName = path.slice(path.lastIndexOf('/'));
  const best =
    files.find((file) => file.path === path) ??
    files.find((file) => file.path.normalize('NFC') === composed) ??
    files.find((file) => file.path.endsWith(ownName));
  return (best ?? files[0])?.fid ?? 0;
}

function byLongestEnding(spellings: string[], find: FindFiles): number {
  const paths = spellings.map((spelling) => walk(spelling.replace(ABSOLUTE, '').split(/[/\\]/)) ?? []);
  const longest = Math.min(MAX_ENDING_DEPTH, Math.max(...paths.map((names) => names.length)));
  for (let depth = longest; depth > 0; depth--) {
    for (const names of paths) {
      const fid = depth <= names.length ? lookUp(names.slice(-depth), find) : 0;
      if (fid) return fid;
    }
  }
  return 0;
}

function fromFolder(spellings: string[], folder: string, find: FindFiles): number {
  const start = folder.split('/');
  for (const spelling of spellings) {
    let fid = lookUp(walk(start.concat(spelling.split(/[/\\]/))), find);
    // Outside Windows a backslash can be part of a name.
    if (!fid && spelling.includes('\\')) fid = lookUp(walk(start.concat(spelling.split('/'))), find);
    if (fid) return fid;
  }
  return 0;
}

/**
 * The fid that a playlist entry names, or 0. Only the index is asked: nothing is opened or fetched.
 * `playlistFolder` is the playlist's folder from the store's root, and starts and ends with `/`.
 */
export function resolveEntry(text: string, playlistFolder: string, find: FindFiles): number {
  // Windows Explorer's "Copy as path" adds the quotes.
  const unquoted = text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
  if (STREAM_URL.test(unquoted)) return 0;
  const written = unquoted.replace(FILE_SCHEME, '');
  const decoded = written.includes('%') ? percentDecode(written) : written;
  const spellings = decoded === written ? [written] : [written, decoded];
  return ABSOLUTE.test(decoded) ? byLongestEnding(spellings, find) : fromFolder(spellings, playlistFolder, find);
}
