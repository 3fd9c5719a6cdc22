import { once } from 'node:events';
import { errorCode } from './system-error';

/** Users' text with its control characters spelled out, so that a file name cannot move the cursor or forge a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (char) => {
    const code = char.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
  });
}

export function warn(message: string): void {
  process.stderr.write(`syncscope: ${printable(message)}\n`);
}

/** When the reader goes away, as `head` does, the command goes on unheard, so that its exit code still holds. */
export function printer(stream: NodeJS.WriteStream): (lines: string[]) => Promise<void> {
  let heard = true;
  let drained: Promise<unknown> | null = null;
  stream.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') throw error;
    heard = false;
  });
  return async (lines) => {
    if (!heard || lines.length === 0 || stream.write(`${lines.join('\n')}\n`)) return;
    await (drained ??= once(stream, 'drain')
      .catch(() => undefined)
      .finally(() => (drained = null)));
  };
}
