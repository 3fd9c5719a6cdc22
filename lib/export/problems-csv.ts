import type { ListedProblem } from '../api/responses';
import { passName } from '../events/passes';
import type { Run } from '../run/run';

/** The byte-order mark is how Excel knows that the file is UTF-8. */
const HEADER = '\ufeffpath,pass,outcome,kind,reason';
export const PROBLEMS_HEADER = `${HEADER}\r\n`;

/** Two more columns, and a row for each finding or one that says there is none: an empty list is no all-clear. */
export function verdictHeader({ verdict, findings }: Run): string {
  const rows = findings.map(({ path = '', kind, message, setting = '' }) => [
    cell(path),
    '',
    'finding',
    kind,
    cell(message),
    cell(setting),
  ]);
  if (rows.length === 0)
    rows.push(['', '', 'finding', verdict ?? 'open', verdict ? 'No problems.' : 'The run has not ended.', '']);
  return `${HEADER},setting,verdict\r\n${rows.map((cells) => `${cells.join(',')},${verdict ?? 'open'}\r\n`).join('')}`;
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
