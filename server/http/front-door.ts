import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Hono } from 'hono';
import { Refusal } from '../refusal';
import { isDecodable } from '../text/percent-encoding';
import type { Access } from './access';
import { failure, failureOf, sendFailure } from './failure';
import type { ApiEnv } from './input';
import type { PageHandler } from './pages';
import { securityHeaders } from './security-headers';
import { sendTokenPage } from './token-page';

/** The paths that the API answers. All others are the dashboard's pages. */
const APP_PATHS = /^\/(api(\/|$)|(healthz|metrics|plain)\/?$)/;

/** Every request but socket.io's: checks access, then hands it to the API or to the pages. */
export function frontDoor(access: Access, app: Hono<ApiEnv>, pages: PageHandler): RequestListener {
  const api = getRequestListener(app.fetch, {
    // Next.js needs the real Request and Response.
    overrideGlobalObjects: false,
    errorHandler: () =>
      Response.json(failure('bad-request', 'The Host or the URL is malformed.').body, { status: 400 }),
  });

  const handle = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    response.setHeaders(securityHeaders(request));
    access.checkSite(request);
    const url = request.url?.startsWith('/') ? URL.parse(`http://localhost${request.url}`) : null;
    if (!url) throw new Refusal('bad-request', 'The request must name a path, which starts with "/".');
    const token = url.searchParams.get('token') ?? undefined;
    access.checkToken(request, token);
    access.checkMethod(request);

    const cookie = token === undefined ? null : access.cookieFor(token);
    if (cookie !== null) response.setHeader('Set-Cookie', cookie);

    if (APP_PATHS.test(url.pathname)) {
      response.setHeader('Cache-Control', 'no-store');
      await api(request, response);
    } else if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.setHeader('Allow', 'GET, HEAD');
      sendFailure(response, failure('method-not-allowed', `${url.pathname} takes GET. The API is under /api.`));
    } else if (cookie !== null) {
      // The token leaves the address bar. Two slashes at the start would name another host.
      url.searchParams.delete('token');
      const location = url.pathname.replace(/^\/+/, '/') + url.search;
      response.writeHead(302, { Location: location, 'Cache-Control': 'no-store' }).end();
    } else if (!isDecodable(url.pathname)) {
      throw new Refusal('bad-request', 'The path has a % that is not part of an escaped UTF-8 character.');
    } else {
      await pages(request, response);
    }
  };

  return (request, response) => {
    handle(request, response).catch((error: unknown) => {
      const isPerson = request.method === 'GET' && request.headers.accept?.includes('text/html');
      if (isPerson && error instanceof Refusal && error.code === 'unauthorized') sendTokenPage(request, response);
      else sendFailure(response, failureOf(error));
    });
  };
}
