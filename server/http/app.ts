import { Hono, type Context } from 'hono';
import { methodNotAllowed } from 'hono/method-not-allowed';
import type { Demo } from '../demo/demo';
import type { Library } from '../library/library';
import type { Service } from '../service/service';
import type { Imports } from '../sources/imports/imports';
import { isCorrupt } from '../sqlite/open';
import { failure, failureOf, type Failure } from './failure';
import type { ApiEnv } from './input';
import type { Metrics } from './metrics';
import { auditRoutes } from './routes/audit';
import { eventRoutes } from './routes/events';
import { folderRoutes } from './routes/folders';
import { importRoutes } from './routes/imports';
import { libraryRoutes } from './routes/library';
import { operationRoutes } from './routes/operations';
import { serviceRoutes } from './routes/service';
import { storeRoutes } from './routes/stores';
import { transferRoutes } from './routes/transfers';
import { trendRoutes } from './routes/trends';

/** The paths that this app answers. All others are the dashboard's pages. */
export const APP_PATHS = /^\/(api(\/|$)|(healthz|metrics|plain)\/?$)/;

export interface AppParts {
  service: Service;
  library: Library;
  imports: Imports;
  metrics: Metrics;
  /** Null unless the demo is running. */
  demo: Demo | null;
}

const answer = (c: Context, { body, status }: Failure): Response => c.json(body, status);

/** An API with no routes yet, whose failures are JSON. Requests have passed the access checks before they get here. */
export function emptyApp(): Hono<ApiEnv> {
  const app = new Hono<ApiEnv>({ strict: false });
  app.use(
    methodNotAllowed({
      app,
      onMethodNotAllowed: (c, methods) => {
        const allowed = methods.join(', ');
        c.header('Allow', allowed);
        return answer(c, failure('method-not-allowed', `${c.req.path} takes ${allowed}, not ${c.req.method}.`));
      },
    }),
  );
  app.notFound((c) => answer(c, failure('not-found', `The API has no route ${c.req.path}.`)));
  app.onError((error, c) => answer(c, failureOf(error)));
  return app;
}

/** The API of `serve`. */
export function createApp({ service, library, imports, metrics, demo }: AppParts): Hono<ApiEnv> {
  const app = emptyApp();
  app.route('/', serviceRoutes(service, metrics, demo));
  app.route('/api/stores', storeRoutes(service));
  app.route('/api/stores', libraryRoutes(service, library));
  app.route('/api/stores', auditRoutes(service));
  app.route('/api/operations', operationRoutes(service, library));
  app.route('/api/folders', folderRoutes(service));
  app.route('/api', eventRoutes(service));
  app.route('/api', importRoutes(imports));
  app.route('/api', transferRoutes(service));
  app.route('/api', trendRoutes(service.journal));

  app.onError((error, c) => {
    service.journal.noteError(error);
    if (!isCorrupt(error)) return answer(c, failureOf(error));
    return answer(c, failure('storage', 'The journal is damaged. Restart Syncscope to set it aside.'));
  });
  return app;
}
