import { passName } from '../events/passes';
import type { Problem } from '../events/types';

/** The byte-order mark is how Excel knows that the file is UTF-8. */
export const PROBLEMS_CSV_HEADER = '\ufeffpath,pass,outcome,kind,reason\r\n';

export function problemRow({ path, pass, outcome, kind, reason }: Problem): string {
  return `${cell(path)},${passName(pass)},${outcome},${kind},${cell(reason)}\r\n`;
}

/**
 * An apostrophe keeps a spreadsheet from running the text as a formula. One also goes after a semicolon, a tab or a
 * line break, where a spreadsheet set to another separator would begin a cell.
 */
function cell(text: string): string {
  const inert = text.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=[\t\r])/g, "$1'");
  return `"${inert.replace(/"/g, '""')}"`;
}
