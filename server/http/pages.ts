import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../package-root';
import { failure, sendFailure } from './failure';

export type PageHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void> | void;

/** The dashboard's pages, served by Next.js. Loading it holds the thread for a while, so do that before any sync. */
export async function loadPages(): Promise<PageHandler> {
  if (!existsSync(join(PACKAGE_ROOT, '.next/BUILD_ID'))) {
    const message = 'The dashboard is not built. Run "npm run build" and start again. The API and /plain work without.';
    return (_request, response) => sendFailure(response, failure('not-built', message));
  }
  // React picks its build by NODE_ENV, and the pages were compiled against the production one.
  Object.assign(process.env, { NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' });
  const { default: next } = await import('next');
  // Next.js takes over the WebSocket upgrades of the server that it is given. Those of the real one are socket.io's.
  const app = next({ dir: PACKAGE_ROOT, dev: false, httpServer: createServer() });
  // It prints how long its settings took to load, with no way to turn that off. Scripts expect the URL first.
  const { log } = console;
  console.log = () => undefined;
  await app.prepare().finally(() => (console.log = log));
  return app.getRequestHandler();
}
