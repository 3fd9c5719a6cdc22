import type { Hono } from 'hono';
import type { Demo } from '../../demo/demo';
import type { Library } from '../../library/library';
import type { Service } from '../../service/service';
import type { Imports } from '../../sources/imports/imports';
import { isCorrupt } from '../../sqlite/open';
import { answer, emptyApp } from '../empty-app';
import { failure, failureOf } from '../failure';
import type { ApiEnv } from '../input';
import type { Metrics } from '../metrics';
import { auditRoutes } from './audit';
import { eventRoutes } from './events';
import { folderRoutes } from './folders';
import { importRoutes } from './imports';
import { libraryRoutes } from './library';
import { operationRoutes } from './operations';
import { serviceRoutes } from './service';
import { storeRoutes } from './stores';
import { transferRoutes } from './transfers';
import { trendRoutes } from './trends';

interface AppParts {
  service: Service;
  library: Library;
  imports: Imports;
  metrics: Metrics;
  /** Null unless the demo is running. */
  demo: Demo | null;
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
