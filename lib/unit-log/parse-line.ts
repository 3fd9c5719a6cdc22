import { MMSYNC_EVENTS, MMSYNC_TYPES, type MmsyncType } from '../events/catalogue';
import type { EventBody } from '../events/types';
import { Fields, UnreadableLine } from './fields';
import { readPayload, type LineContext } from './read-payload';

/** No event is nearly this long. The bound keeps the work on a line in step with its length. */
const MAX_FIELDS_LENGTH = 1000;
const MAX_EVENTS_ON_A_LINE = 100;
const MAX_QUOTED_LENGTH = 300;

export const CUT_OFF = 'it is cut off before its closing bracket';

/** Fields up to a closing bracket, and no logger's time before them. */
const LAST_FIELDS = /^(?!.*\d:\d\d:\d|\s*\d+\.\d)[\w ;,:/.-]{0,200}\)\s*$/;

const PREFIX = 'MMSYNC_EVENT_';
const TYPES = new Map(MMSYNC_TYPES.map((type) => [type.slice(PREFIX.length), type]));

/** Without the prefix, only names that no other program is likely to print count. */
const NAME =
  /MMSYNC_EVENT_((?:(?!MMSYNC_EVENT_)\w)*)|(?<![a-z_])(MS_(?:SYNC_[A-Z]|SYNCCOMPLETE|SYNCFIRSTFID|[123]PASS|UPDATE\b)\w*|PLAYLIST_ENTRIES_UPDATE\b|SYNCABORTED\b|(?:SYNC_ERROR|DB_RESET)(?=\([^)]{0,200}\bop|\s*$(?<=^[^a-z]*[a-z_]+\s*)))/gi;
/** Every name holds one of these, and they are quicker to look for. */
const PART_OF_NAME = /MMSYNC_|MS_(?:SYNC|[123]PASS|UPDATE)|SYNC(?:ABORTED|_ERROR)|DB_RESET|PLAYLIST_ENT/gi;

/** What may follow a name that stands alone, and the command or sentence that it must not be the end of. */
const NOTHING_MORE = /^(?:\s*\(\s*\))?[\s"'\].,;|]*$/;
const OTHER_TEXT = /(?:[#$] +[a-z].*|\b[ef]?grep\b.*|\b[a-z]+ +(?!(?:event|received|got|info|debug) )[a-z]+ +["']?)$/;

const JSON_TYPE = /"type"\s{0,9}:\s{0,9}"$/;

/* eslint-disable no-control-regex -- these match what terminals leave in a capture */
const NOISE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u200b\ufeff]/;
const STRAY = /[\0-\x08\x0b-\x1f\x7f-\x9f\u200b\ufeff]+/g;
const ESCAPE_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]{0,256}(?:\x07|\x1b\\)|[()][A-Z0-9])/g;
/* eslint-enable no-control-regex */

/** One mention of an event. `prefix` is the text before it, where a logger puts the time. */
export type Mention = { prefix: string; text: string } & ({ event: EventBody<MmsyncType> } | { reason: string });

/** Whether this could be the rest of an event that a terminal or a mail program wrapped. */
export function endsEvent(line: string): boolean {
  return line.length < MAX_QUOTED_LENGTH && LAST_FIELDS.test(line) && !namesEvent(line);
}

/** Without the colour codes and stray control characters of a terminal. */
export function withoutNoise(raw: string): string {
  return NOISE.test(raw) ? raw.replace(/\0+/g, '').replace(ESCAPE_SEQUENCE, '').replace(STRAY, '') : raw;
}

export function namesEvent(line: string): boolean {
  return line.search(NAME) >= 0;
}

/** Where, from this place on, an event may be named; -1 if none is. */
export function findName(text: string, from: number): number {
  PART_OF_NAME.lastIndex = from;
  return PART_OF_NAME.exec(text)?.index ?? -1;
}

/** The events that a line names: none for another program's line, and two where a line break was lost. */
export function parseLine(raw: string, context: LineContext): Mention[] {
  const line = withoutNoise(raw);
  const mentions: Mention[] = [];
  let from = 0;
  NAME.lastIndex = 0;
  for (let name = NAME.exec(line); name;) {
    const nameEnd = NAME.lastIndex;
    const next = NAME.exec(line);
    const prefix = line.slice(from, name.index);
    const text = quote(line.slice(from, next?.index));
    if (mentions.length === MAX_EVENTS_ON_A_LINE) {
      return [...mentions, { prefix, text, reason: `it holds more than ${MAX_EVENTS_ON_A_LINE} events` }];
    }
    const rest = line.slice(nameEnd, Math.min(next?.index ?? line.length, nameEnd + MAX_FIELDS_LENGTH));
    from = nameEnd + rest.indexOf(')') + 1;
    try {
      if (JSON_TYPE.test(prefix)) throw new UnreadableLine('it is an event as JSON, not a line of a log');
      const event = readEvent((name[1] ?? name[0]).toUpperCase(), { prefix, rest, text }, context);
      // NONE is the client's way of saying that nothing happened.
      if (event.type !== 'MMSYNC_EVENT_NONE') mentions.push({ prefix, text, event });
    } catch (error) {
      if (!(error instanceof UnreadableLine)) throw error;
      mentions.push({ prefix, text, reason: error.message });
    }
    name = next;
  }
  return mentions;
}

function readEvent(
  name: string,
  around: Record<'prefix' | 'rest' | 'text', string>,
  context: LineContext,
): EventBody<MmsyncType> {
  const { prefix, rest, text } = around;
  const type = TYPES.get(name);
  if (!type) throw new UnreadableLine('mm-sync has no event of this name');
  const bracketed = /^\s*\(/.test(rest);
  const isBare = NOTHING_MORE.test(rest);
  const isInText =
    MMSYNC_EVENTS[type].payload === 'empty'
      ? !bracketed && /^[\s"'`,.|]+[a-z]/i.test(rest)
      : isBare && OTHER_TEXT.test(prefix.slice(-MAX_QUOTED_LENGTH));
  if (isInText) throw new UnreadableLine('the name is part of other text');
  const fields = new Fields(bracketed ? insideBrackets(rest) : /^[\s:]/.test(rest) ? rest : '');
  const { data, keepText, message } = readPayload(type, fields, isBare, context);
  const detail = keepText ? (message ? { text, message } : { text }) : undefined;
  return { type, data, detail } as EventBody<MmsyncType>;
}

/** Without the closing bracket the last number may have lost digits, and operation 12 would be read as 1. */
function insideBrackets(text: string): string {
  const start = text.indexOf('(') + 1;
  for (let at = start, depth = 1; at < text.length; at += 1) {
    if (text[at] === '(') depth += 1;
    else if (text[at] === ')' && --depth === 0) return text.slice(start, at);
  }
  throw new UnreadableLine(CUT_OFF);
}

export function quote(text: string): string {
  const trimmed = text.trim();
  return trimmed.length > MAX_QUOTED_LENGTH ? `${trimmed.slice(0, MAX_QUOTED_LENGTH)}…` : trimmed;
}
