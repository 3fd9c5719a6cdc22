import { request, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import type { SyncRequest } from '@/lib/api/requests';
import type { EventsResponse, OperationAccepted, StoresResponse } from '@/lib/api/responses';
import type { JournalEvent } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { until } from './until';

export interface Answer<Body> {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
  /** Undefined unless the answer is JSON. */
  body: Body;
}

/** Calls the HTTP API. `request` returns any answer; the rest throw on a failure. */
export class ApiClient {
  constructor(
    readonly url: string,
    private readonly token?: string,
  ) {}

  /** A string or a buffer is sent as it is, anything else as JSON. Unlike `fetch`, it can set Host and Origin. */
  async request<Body = unknown>(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Answer<Body>> {
    const bearer = this.token === undefined ? {} : { Authorization: `Bearer ${this.token}` };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(this.url, { method, path: escapeBeyondAscii(path), headers: { ...bearer, ...headers } }, resolve)
        .on('error', reject)
        .end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
    });
    const text = await readText(response);
    const isJson = text !== '' && /^application\/json\b/.test(response.headers['content-type'] ?? '');
    const parsed = (isJson ? JSON.parse(text) : undefined) as Body;
    return { status: response.statusCode ?? 0, headers: response.headers, text, body: parsed };
  }

  get<Body = unknown>(path: string): Promise<Body> {
    return this.succeed('GET', path);
  }

  post<Body = unknown>(path: string, body?: unknown): Promise<Body> {
    return this.succeed('POST', path, body);
  }

  put<Body = unknown>(path: string, body?: unknown): Promise<Body> {
    return this.succeed('PUT', path, body);
  }

  delete(path: string): Promise<void> {
    return this.succeed('DELETE', path);
  }

  async stores(): Promise<Store[]> {
    return (await this.get<StoresResponse>('/api/stores')).stores;
  }

  attach(path: string): Promise<Store> {
    return this.post('/api/stores', { path });
  }

  /** Starts a sync, and returns its operation's id. */
  async sync(store: string, scope: SyncRequest = {}): Promise<number> {
    return (await this.post<OperationAccepted>(`/api/stores/${store}/sync`, scope)).operation_id;
  }

  /** Waits for an operation to end, in whatever way. */
  finished(operation: number, patienceMs?: number): Promise<Run> {
    const ended = async (): Promise<Run | null> => {
      const run = await this.get<Run>(`/api/operations/${operation}`);
      return isOpen(run) ? null : run;
    };
    return until(`the end of operation ${operation}`, ended, patienceMs);
  }

  /** Waits until no store has an open operation. */
  idle(patienceMs?: number): Promise<Store[]> {
    const settled = async (): Promise<Store[] | null> => {
      const stores = await this.stores();
      return stores.some((store) => store.runs.some(isOpen)) ? null : stores;
    };
    return until('every sync to end', settled, patienceMs);
  }

  /** All that the journal has, or all of one operation. */
  async events(operation?: number): Promise<JournalEvent[]> {
    const path = operation === undefined ? '/api/events' : `/api/operations/${operation}/events`;
    let events: JournalEvent[] = [];
    for (let more = true; more;) {
      const page = await this.get<EventsResponse>(`${path}?after=${events.at(-1)?.seq ?? 0}&limit=10000`);
      events = events.concat(page.events);
      more = page.more;
    }
    return events;
  }

  private async succeed<Body>(method: string, path: string, body?: unknown): Promise<Body> {
    const answer = await this.request<Body>(method, path, body);
    if (answer.status >= 300) throw new Error(`${method} ${path} answered ${answer.status}: ${answer.text}`);
    return answer.body;
  }
}

function escapeBeyondAscii(path: string): string {
  return path.replace(/[^!-~]+/g, encodeURIComponent);
}
