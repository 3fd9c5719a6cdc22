// The forms of a name that the database stores for finding and sorting. A change to either needs a migration.
import { matchKey } from '../../text/match-key';

const NOT_ASCII = /[^\0-\x7f]/;
/** Letters that Unicode does not take apart, and the marks that a keyboard lacks. */
const PLAIN: Record<string, string> = {
  ...{ æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ð: 'd', ħ: 'h', ł: 'l', þ: 'th' },
  ...{ '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '-' },
};
const ACCENTED = new RegExp(`[\\u0300-\\u036f]|[${Object.keys(PLAIN).join('')}]`, 'g');

/** The same whatever the letter case, Unicode form or accents. The key of a path is that of its parts, joined. */
export function searchKey(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return matchKey(text)
    .normalize('NFD')
    .replace(ACCENTED, (char) => PLAIN[char] ?? '');
}

/** From a search key. Each number is led by its length, so that SQLite's plain order puts 2 before 10. */
export function sortKey(key: string): string {
  return key.replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(48 + digits.length)}${digits}`);
}
