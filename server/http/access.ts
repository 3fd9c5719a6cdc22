import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { parse as parseCookies, serialize as serializeCookie } from 'hono/utils/cookie';
import { Refusal } from '../refusal';

/** The longest that browsers allow. */
const COOKIE_SECONDS = 400 * 24 * 3600;
const READING_METHODS = ['GET', 'HEAD', 'OPTIONS'];

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  const family = isIP(address);
  return family !== 0 && LOOPBACK.check(address, family === 4 ? 'ipv4' : 'ipv6');
}

export interface AccessPolicy {
  /** The name or address that the server was told to listen on. */
  host: string;
  port: number;
  loopback: boolean;
  token: string | null;
  readOnly: boolean;
}

/** Who may ask for what. HTTP and the socket share these checks; each throws a Refusal. */
export class Access {
  constructor(private readonly policy: AccessPolicy) {}

  /**
   * Keeps other web pages out. A page can point its own name at 127.0.0.1, which only Host gives away. Beyond loopback
   * the machine's names are unknown, and the token, which such a page lacks, does that job.
   */
  checkSite({ headers: { host = '', origin } }: IncomingMessage): void {
    if (this.policy.loopback && !this.isLocalName(host)) {
      throw new Refusal('forbidden', `The Host "${host}" is not this machine. Use localhost or 127.0.0.1.`);
    }
    if (origin !== undefined && !isSameHost(origin, host)) {
      throw new Refusal('forbidden', `The Origin "${origin}" is another site, which may not use this server.`);
    }
  }

  /** `offered` is a token from the URL or from the socket's `auth`. */
  checkToken(request: IncomingMessage, offered?: string): void {
    if (this.policy.token === null) return;
    const bearer = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    const cookie = parseCookies(request.headers.cookie ?? '')[this.cookieName];
    const tokens = [offered, bearer, cookie].filter((token) => token !== undefined);
    if (tokens.some((token) => this.isToken(token))) return;
    const problem = tokens.length > 0 ? 'The token is wrong.' : 'This server needs its token.';
    throw new Refusal('unauthorized', `${problem} Add ?token=TOKEN to the URL, or send "Authorization: Bearer TOKEN".`);
  }

  checkMethod({ method = '' }: IncomingMessage): void {
    if (this.policy.readOnly && !READING_METHODS.includes(method)) {
      throw new Refusal('read-only', 'Syncscope was started with --read-only, so it accepts no change.');
    }
  }

  /** The Set-Cookie value that stands for this token from now on, or null if it is not the token. */
  cookieFor(token: string): string | null {
    if (!this.isToken(token)) return null;
    const options = { path: '/', httpOnly: true, sameSite: 'Lax', maxAge: COOKIE_SECONDS } as const;
    return serializeCookie(this.cookieName, token, options);
  }

  /** Browsers share cookies between ports, and two servers on one machine have two tokens. */
  private get cookieName(): string {
    return `syncscope-token-${this.policy.port}`;
  }

  private isToken(text: string): boolean {
    // Digests have one length, so the time taken tells nothing of the token's.
    const digest = (token: string): Buffer => createHash('sha256').update(token).digest();
    return this.policy.token !== null && timingSafeEqual(digest(text), digest(this.policy.token));
  }

  /** Any port will do: a tunnel changes it. */
  private isLocalName(host: string): boolean {
    const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d+)?$/.exec(host.toLowerCase());
    const name = match?.[1] ?? match?.[2];
    if (name === undefined) return false;
    return isLoopback(name) || /(^|\.)localhost$/.test(name) || name === this.policy.host.toLowerCase();
  }
}

function isSameHost(origin: string, host: string): boolean {
  const page = URL.parse(origin);
  if (!page || !/^https?:$/.test(page.protocol)) return false;
  return page.host === URL.parse(`${page.protocol}//${host}`)?.host;
}
