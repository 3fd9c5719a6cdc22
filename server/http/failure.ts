import type { ServerResponse } from 'node:http';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { ErrorResponse } from '@/lib/api/responses';
import { Refusal, type RefusalCode } from '../refusal';
import { describeError } from '../system-error';

export type FailureCode = RefusalCode | 'method-not-allowed' | 'not-built' | 'internal';

export const CHALLENGE = 'Bearer realm="Syncscope"';

const STATUS: Record<FailureCode, ContentfulStatusCode> = {
  'bad-request': 400,
  'bad-path': 400,
  'bad-file': 400,
  unauthorized: 401,
  forbidden: 403,
  'read-only': 403,
  'not-found': 404,
  'method-not-allowed': 405,
  conflict: 409,
  'too-large': 413,
  'too-many': 429,
  internal: 500,
  'not-built': 503,
  'shut-down': 503,
  'not-answering': 503,
  storage: 507,
};

export interface Failure {
  status: ContentfulStatusCode;
  body: ErrorResponse;
}

export function failure(code: FailureCode, message: string): Failure {
  return { status: STATUS[code], body: { error: { code, message } } };
}

/** Anything but a refusal is a defect, so its stack goes to the terminal. */
export function failureOf(error: unknown): Failure {
  if (error instanceof Refusal) return failure(error.code, error.message);
  console.error(error);
  return failure('internal', `The request failed: ${describeError(error)}.`);
}

export function sendFailure(response: ServerResponse, { status, body }: Failure): void {
  if (response.headersSent) return void response.destroy();
  if (status === 401) response.setHeader('WWW-Authenticate', CHALLENGE);
  response.writeHead(status, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' });
  response.end(JSON.stringify(body));
}
