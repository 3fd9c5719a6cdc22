/** A conf's POSIX patterns, put in the syntax of re2js, which matches in time linear in the name. */
import { RE2JS } from 're2js';

const MAX_PATTERN_LENGTH = 2000;
/** A match costs at most this many steps for each character of a name. */
const MAX_PROGRAM_SIZE = 2000;

/** A bracket expression: a `]` that comes first is a member, and so is any backslash. */
const BRACKETS = String.raw`\[[\^!]?\]?(?:\[:\w+:\]|\[[.=][^\]][.=]\]|[^\]])*\]`;
const TOKENS = new RegExp(String.raw`${BRACKETS}|\\.|\{\d*,?\d*\}|.`, 'gsu');
const MEMBERS = /\[:\w+:\]|\[[.=](.)[.=]\]|./gsu;
const REPEAT = /^([*+?]|\{\d+,?\d*\})$/;

function brackets(token: string): string {
  const members = token.slice(1, -1).replace(MEMBERS, (member, named?: string) => {
    const char = named ?? member;
    return /^[\\[\]]$/.test(char) || named === '-' || named === '^' ? `\\${char}` : char;
  });
  return `[${members}]`;
}

function escaped(char: string): string {
  if (/[1-9]/.test(char)) throw new Error('a back-reference cannot be matched in bounded time');
  // POSIX leaves these open. They get the meaning that common libraries give them.
  if (/[<>]/.test(char)) return '\\b';
  return /[bBdDsSwW]/.test(char) ? `\\${char}` : RE2JS.quote(char);
}

/** Throws, with the reason, if the extended regular expression is wrong or too costly. */
export function maskPattern(posix: string): string {
  if (posix.length > MAX_PATTERN_LENGTH) throw new Error(`it is longer than ${MAX_PATTERN_LENGTH} characters`);
  let pattern = '';
  /** Where the last atom starts in `pattern`, and where each open group does. */
  let atom = 0;
  const groups: number[] = [];
  let repeated = false;
  for (const [written] of posix.matchAll(TOKENS)) {
    const token = written.replace(/^\{,(?=\d)/, '{0,');
    if (REPEAT.test(token)) {
      // To POSIX `a+?` is a repeat of a repeat. To re2js it is a lazy one, and `a**` an error.
      if (repeated) pattern = `${pattern.slice(0, atom)}(?:${pattern.slice(atom)})`;
    } else if (token === '(') groups.push(pattern.length);
    else atom = token === ')' ? (groups.pop() ?? 0) : pattern.length;
    repeated = REPEAT.test(token);
    if (token.length > 1 && token.startsWith('[')) pattern += brackets(token);
    else if (token.length > 1 && token.startsWith('\\')) pattern += escaped(token.slice(1));
    else pattern += token;
  }
  // A name may hold a line break, which POSIX's dot matches.
  if (posix.match(TOKENS)?.includes('.')) pattern = `(?s)${pattern}`;
  if (RE2JS.compile(pattern).programSize() > MAX_PROGRAM_SIZE) throw new Error('its repeats are too large');
  return pattern;
}

/** Whether a shell pattern, such as `/fs/usb*` or `/fs/usb[0-3]`, fits the whole path. */
export function wildcardFits(wildcard: string, path: string): boolean {
  if (wildcard.length > MAX_PATTERN_LENGTH) throw new Error(`it is longer than ${MAX_PATTERN_LENGTH} characters`);
  const pattern = wildcard.replace(new RegExp(`${BRACKETS}|.`, 'gsu'), (token) => {
    if (token === '*' || token === '?') return token === '*' ? '.*' : '.';
    return token.length > 2 ? brackets(token.replace(/^\[!/, '[^')) : RE2JS.quote(token);
  });
  return RE2JS.matches(pattern, path);
}
