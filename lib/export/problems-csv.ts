import type { ListedProblem } from '../api/responses';
import { passName } from '../events/passes';

/** The byte-order mark is how Excel knows that the file is UTF-8. */
export function problemsHeader(withVerdict: boolean): string {
  return `\ufeffpath,pass,outcome,kind,reason${withVerdict ? ',setting,verdict' : ''}\r\n`;
}

export function problemRow(
  { path, pass, outcome, kind, reason, setting = '' }: ListedProblem,
  verdict?: string,
): string {
  const cells = [cell(path), pass === null ? '' : passName(pass), outcome, kind, cell(reason)];
  return `${[...cells, ...(verdict === undefined ? [] : [cell(setting), verdict])].join(',')}\r\n`;
}

/**
 * An apostrophe keeps a spreadsheet from running the text as a formula. One also goes after a semicolon, a tab or a
 * line break, where a spreadsheet set to another separator would begin a cell.
 */
function cell(text: string): string {
  const inert = text.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=[\t\r])/g, "$1'");
  return `"${inert.replace(/"/g, '""')}"`;
}
