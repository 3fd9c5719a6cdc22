import { MAX_CAPTURE_BYTES, type ErrorResponse } from '@/lib/api/responses';
import { withQuery, type Query } from '../ui/links';

/** `status` is 0 when no answer came. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

async function request<Body>(path: string, init: RequestInit): Promise<Body> {
  const unreachable = (): never => {
    throw new ApiError('The server cannot be reached.', 0);
  };
  const response = await fetch(path, init).catch(unreachable);
  if (response.status === 204) return undefined as Body;
  if (response.ok) return (await response.json().catch(unreachable)) as Body;
  const failure = (await response.json().catch(() => null)) as Partial<ErrorResponse> | null;
  throw new ApiError(failure?.error?.message ?? `The server answered ${response.status}.`, response.status);
}

export function get<Body>(path: string, query: Query = {}, signal?: AbortSignal): Promise<Body> {
  return request(withQuery(path, query), { signal });
}

/** A file goes as it is, and anything else as JSON. */
export function send<Body = unknown>(method: string, path: string, body?: object): Promise<Body> {
  if (body === undefined) return request(path, { method });
  const isFile = body instanceof Blob;
  // A browser would send all of it before it read the server's refusal.
  if (isFile && body.size > MAX_CAPTURE_BYTES) {
    return Promise.reject(new ApiError(`The file is larger than the limit of ${MAX_CAPTURE_BYTES / 2 ** 30} GB.`, 413));
  }
  const headers = { 'Content-Type': isFile ? 'application/octet-stream' : 'application/json' };
  return request(path, { method, headers, body: isFile ? body : JSON.stringify(body) });
}
