import { readFileSync, readdirSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { gzipSync } from 'node:zlib';

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
};

/** Has V8 compile a script on another thread as it arrives, rather than piecemeal on the page's.  */
const COMPILE_HINT = Buffer.from('//# allFunctionsCalledOnLoad\n');

/**
 * Answers for the built scripts, styles and fonts, and returns false for anything else. Next.js streams each from disk
 * through gzip, over many turns of the event loop, and during a sync every turn waits for the journal. This takes one.
 */
export function staticFiles(folder: string): (request: IncomingMessage, response: ServerResponse) => boolean {
  const files = new Map<string, { type: string; plain: Buffer; gzipped: Buffer | null }>();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const type = TYPES[extname(name)];
    if (type === undefined) continue;
    const built = readFileSync(join(folder, name));
    const plain = name.endsWith('.js') ? Buffer.concat([COMPILE_HINT, built]) : built;
    const gzipped = type.startsWith('text/') ? gzipSync(plain) : null;
    files.set(`/_next/static/${name.replaceAll(sep, '/')}`, { type, plain, gzipped });
  }

  return (request, response) => {
    const file = files.get(request.url ?? '');
    if (!file) return false;
    const gzipped = /\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/.test(request.headers['accept-encoding'] ?? '') && file.gzipped;
    const body = gzipped || file.plain;
    response.writeHead(200, {
      'Content-Type': file.type,
      'Content-Length': body.length,
      // A file's name holds a hash of its content.
      'Cache-Control': 'public, max-age=31536000, immutable',
      Vary: 'Accept-Encoding',
      ...(gzipped && { 'Content-Encoding': 'gzip' }),
    });
    response.end(body);
    return true;
  };
}
