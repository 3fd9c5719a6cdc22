// DLT as dlt-convert, dlt-receive and DLT Viewer print it, a message to a line.

/** The parts of a message that a line gives. */
export interface DltRow {
  ecu: string;
  /** The time of arrival, as it was printed. */
  time: string;
  uptime: { ms: number; resolutionMs: number } | null;
  /** Empty for a control or non-verbose message. */
  text: string;
}

/** Plain data, so that a followed export can go on after a restart. */
export interface Columns {
  delimiter: string;
  names: string[];
}

const MAX_HEADER_LENGTH = 600;
/** Arrival, uptime, counter, ids, type and subtype, mode, and the number of arguments. A CSV row may lack its header. */
const LINE =
  /(\d{4}[/-]\d\d[/-]\d\d[ T]\d\d:\d\d:\d\d[.,]\d+)[ \t",;|]+(\d+\.\d+|\d+|-+)[ \t",;|]+\d{1,3}(?:"?[ \t,;|]"?)([^ \t",;|]*).{0,60}?\b(log|app_trace|nw_trace|control)\W+\w+\W+(V|N|verbose|non-verbose)\W+\d+"?[ \t,;|]"?/;
const OTHER_COLUMNS = ['index', 'time', 'timestamp', 'count', 'ecuid', 'apid', 'ctid', 'type', 'mode', 'args'];
/** A row of `dlt-convert -m`, whose sixteen characters of text may look like the name of an event. */
const HEX_DUMP = /^\[?[\da-f]{6}: (?:[\da-f]{2} )+[\da-fx ]{0,48}.{0,17}$/;

/** The message on a line of a text export. */
export function readLine(line: string): DltRow | null {
  if (HEX_DUMP.test(line)) return { ecu: '', time: '', uptime: null, text: '' };
  const match = LINE.exec(line.slice(0, MAX_HEADER_LENGTH));
  if (!match) return null;
  const [header, time = '', uptime = '', ecu = '', type = '', mode = ''] = match;
  const payload = line.slice(match.index + header.length).trimEnd();
  // dlt-convert abbreviates the mode, brackets the payload, and counts the uptime in ticks of 0.1 ms.
  const text = mode.length === 1 ? payload.replace(/^\[|\]$/g, '') : payload;
  const ticks = /^\d+$/.test(uptime) && mode.length === 1;
  return {
    ecu: ecu.replace(/-+$/, ''),
    time,
    uptime: ticks ? { ms: Number(uptime) / 10, resolutionMs: 0.1 } : secondsOf(uptime),
    text: isLogged(type, mode) ? text : '',
  };
}

/** The columns, if this line is the header of DLT Viewer's CSV or of its table for a ticket. */
export function readColumns(line: string): Columns | null {
  if (line.length > MAX_HEADER_LENGTH || !/payload/i.test(line)) return null;
  const header = line.trim().replace(/\|\|/g, '|');
  const delimiter = /^"[^"]*"(.)/.exec(header)?.[1] ?? /[^\w #"']/.exec(header)?.[0];
  if (delimiter === undefined) return null;
  const names = fieldsOf(header, delimiter).map((name) => name.toLowerCase().replace(/[^a-z]/g, ''));
  return names.includes('payload') && OTHER_COLUMNS.some((name) => names.includes(name)) ? { delimiter, names } : null;
}

/** The message in a row under this header. Null for a line that lacks its columns. */
export function readRow(line: string, { delimiter, names }: Columns): DltRow | null {
  const fields = fieldsOf(line, delimiter);
  const payloadAt = names.indexOf('payload');
  if (fields.length <= payloadAt) return null;
  // Without quotes around it, a payload falls apart at each delimiter that it holds.
  const pieces = fields.splice(payloadAt, 1 + Math.max(0, fields.length - names.length), '');
  const field = (name: string): string => fields[names.indexOf(name)]?.trim() ?? '';
  return {
    ecu: field('ecuid'),
    time: field('time'),
    uptime: secondsOf(field('timestamp')),
    text: isLogged(field('type'), field('mode')) ? pieces.join(delimiter) : '',
  };
}

function isLogged(type: string, mode: string): boolean {
  return type !== 'control' && !/^n/i.test(mode);
}

/** A spreadsheet may have dropped the last zeros, and written a comma for the point, or an exponent. */
function secondsOf(text: string): DltRow['uptime'] {
  const [, whole, fraction = '', exponent = '0'] = /^(\d{1,10})(?:[.,](\d+))?(?:e([+-]?0*\d))?$/i.exec(text) ?? [];
  if (whole === undefined) return null;
  const decimals = Math.min(fraction.length - Number(exponent), 4);
  return { ms: Number(`${whole}.${fraction}e${exponent}`) * 1000, resolutionMs: 1000 / 10 ** decimals };
}

function fieldsOf(line: string, delimiter: string): string[] {
  const fields: string[] = [];
  const quoted = / *"([^"]*(?:""[^"]*)*)"?/y;
  for (let at = 0; at <= line.length;) {
    quoted.lastIndex = at;
    const inner = quoted.exec(line)?.[1];
    const next = line.indexOf(delimiter, inner === undefined ? at : quoted.lastIndex);
    const end = next < 0 ? line.length : next;
    fields.push(
      inner === undefined ? line.slice(at, end) : inner.replace(/""/g, '"') + line.slice(quoted.lastIndex, end),
    );
    at = end + 1;
  }
  return fields;
}
