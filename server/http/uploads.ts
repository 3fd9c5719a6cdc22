import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Context } from 'hono';
import { Refusal } from '../refusal';
import { failureOf } from './failure';
import type { ApiEnv } from './input';

/** How long the rest of a refused file is taken and thrown away. */
const DISCARD_MS = 30_000;
const BEGIN_MS = 2000;

export interface Upload {
  /** As the client declared it; 0 if it did not. */
  size: number;
  body: AsyncIterable<Buffer>;
  /** Whether the body's first bytes come within a moment. */
  begins: () => Promise<boolean>;
}

/**
 * Handles a request whose body is a file. A refusal is sent at once, and the connection is then kept until the file
 * has ended: browsers and Python's clients read no answer before that, and would see only a broken pipe.
 */
export async function withUpload(c: Context<ApiEnv>, handle: (upload: Upload) => Promise<Response>): Promise<Response> {
  const { incoming, outgoing } = c.env;
  try {
    if (/^multipart\//i.test(incoming.headers['content-type'] ?? '')) {
      throw new Refusal('bad-request', 'Send the file itself as the body, not a form: curl --data-binary @FILE.');
    }
    const begins = (): Promise<boolean> =>
      once(incoming, 'readable', { signal: AbortSignal.timeout(BEGIN_MS) }).then(
        () => true,
        () => false,
      );
    return await handle({ size: Number(incoming.headers['content-length'] ?? 0), body: bodyOf(incoming), begins });
  } catch (error) {
    if (!(error instanceof Refusal) || incoming.complete) throw error;
    const { status, body } = failureOf(error);
    const text = JSON.stringify(body);
    const headers = { 'Content-Type': 'application/json', 'Content-Length': Buffer.byteLength(text) };
    outgoing.writeHead(status, { ...headers, Connection: 'close' }).write(text);
    await finished(incoming.resume(), { signal: AbortSignal.timeout(DISCARD_MS) }).catch(() => undefined);
    outgoing.end();
    return RESPONSE_ALREADY_SENT;
  }
}

async function* bodyOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    // Destroying the request would take the connection, and a refusal, with it.
    yield* request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } catch {
    throw new Refusal('bad-request', 'The connection closed before the file ended.');
  }
}
