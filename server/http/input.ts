// Reads and validates what a request brings: its body, its query and the ids in its path.
import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { z } from 'zod';
import { MAX_PAGE_SIZE } from '@/lib/api/responses';
import { describeIssue } from '../describe-issue';
import { Refusal } from '../refusal';
import { describeError } from '../system-error';

export interface ApiEnv {
  Bindings: HttpBindings;
}

const MAX_BODY_BYTES = 1 << 20;
const DEFAULT_PAGE_SIZE = 200;

export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, 'expected a whole number, 0 or more')
  .transform(Number);

export const searchText = z.string().max(500);

/** A larger limit is cut to `most`; the answer says how much it holds. */
export function limitOf(usual: number, most: number): z.ZodType<number, string | undefined> {
  return wholeNumber
    .refine((limit) => limit > 0, 'expected 1 or more')
    .transform((limit) => Math.min(limit, most))
    .default(usual);
}

export const pageQuery = z.object({ offset: wholeNumber.default(0), limit: limitOf(DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE) });

/** An empty parameter, as a blank form field sends it, counts as left out. */
export function readQuery<T>(c: Context, schema: z.ZodType<T>): T {
  const given = Object.entries(c.req.query()).filter(([, value]) => value !== '');
  return validate(schema, Object.fromEntries(given), 'query');
}

/** The body is JSON whatever its Content-Type, since `curl -d` calls it a form. An empty one is `{}`. */
export async function readBody<T>(c: Context<ApiEnv>, schema: z.ZodType<T>): Promise<T> {
  // Ignoring `?force=true` would do something other than what was asked.
  const stray = Object.keys(c.req.query()).find((key) => key !== 'token');
  if (stray !== undefined) {
    throw new Refusal('bad-request', `Bad query: "${stray}" is not read here. A command's fields go in a JSON body.`);
  }
  const bytes = await readBytes(c.env.incoming);
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes).trim() || '{}');
  } catch (error) {
    throw new Refusal('bad-request', `The body is not JSON in UTF-8: ${describeError(error)}.`);
  }
  return validate(schema, withoutNulls(body ?? {}), 'body');
}

/** For a command that takes nothing: a field sent to it would otherwise seem to have been obeyed. */
export async function readEmptyBody(c: Context<ApiEnv>): Promise<void> {
  await readBody(c, z.strictObject({}));
}

/** A number in the path. Anything else names no such thing. */
export function readId(text: string, thing: 'operation' | 'playlist'): number {
  const id = wholeNumber.safeParse(text);
  if (!id.success) throw new Refusal('not-found', `There is no ${thing} "${text}": its id is a whole number.`);
  return id.data;
}

/** Null is what many languages send for a value that they do not have. */
export function withoutNulls(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null));
}

export function validate<T>(schema: z.ZodType<T>, value: unknown, part: string): T {
  const result = schema.safeParse(value);
  if (!result.success) throw new Refusal('bad-request', `Bad ${part}: ${describeIssue(result.error)}`);
  return result.data;
}

async function readBytes(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  const checkSize = (bytes: number): void => {
    if (bytes > MAX_BODY_BYTES) throw new Refusal('too-large', 'The body is larger than the limit of 1 MB.');
  };
  checkSize(Number(request.headers['content-length'] ?? 0));
  try {
    // Destroying the request would take the connection, and the refusal, with it.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal('bad-request', 'The connection closed before the body ended.');
  }
  return Buffer.concat(chunks);
}
