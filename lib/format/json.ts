import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';

export interface JsonFault {
  line: number;
  column: number;
  cause: string;
  /** Nothing is wrong but that the text stops too soon. */
  endsEarly: boolean;
}

/** Where a text that JSON.parse refused goes wrong. Its own error gives a position for some faults only, and no line. */
export function findJsonFault(text: string): JsonFault {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    // Thousands of open brackets overflow its stack.
  }
  const [fault] = errors;
  if (!fault) return { line: 1, column: 1, cause: 'it cannot be parsed', endsEarly: false };
  const before = text.slice(0, fault.offset);
  const isTrailingComma = /[\]}]/.test(text.charAt(fault.offset)) && before.trimEnd().endsWith(',');
  const lines = (isTrailingComma ? before.trimEnd().slice(0, -1) : before).split(/\r\n?|\n/);
  const code = printParseErrorCode(fault.error);
  const words = code === 'InvalidCommentToken' ? 'JSON has no comments' : code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return {
    line: lines.length,
    column: (lines[lines.length - 1]?.length ?? 0) + 1,
    cause: isTrailingComma ? 'a comma with nothing after it' : words,
    endsEarly: !isTrailingComma && code !== 'EndOfFileExpected' && fault.offset + fault.length >= text.trimEnd().length,
  };
}
