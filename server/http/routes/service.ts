import { Hono } from 'hono';
import { now } from '../../clock';
import type { Demo } from '../../demo/demo';
import { Refusal } from '../../refusal';
import type { Service } from '../../service/service';
import { readEmptyBody, type ApiEnv } from '../input';
import type { Metrics } from '../metrics';
import { renderPlainPage } from '../plain-page';

/** The service as a whole. */
export function serviceRoutes(service: Service, metrics: Metrics, demo: Demo | null): Hono<ApiEnv> {
  const { journal } = service;
  return new Hono<ApiEnv>()
    .get('/healthz', (c) => c.json({ status: 'ok', service: journal.overview.service.state }))
    .get('/metrics', async (c) => c.body(await metrics.metrics(), 200, { 'Content-Type': metrics.contentType }))
    .get('/plain', (c) => c.html(renderPlainPage(journal.overview, now())))
    .post('/api/shutdown', async (c) => {
      await readEmptyBody(c);
      await service.shutdown();
      return c.json(journal.overview.service);
    })
    .post('/api/demo/restart', async (c) => {
      await readEmptyBody(c);
      if (!demo) throw new Refusal('conflict', 'The demo runs only when Syncscope starts with no folder or log.');
      return c.json({ operation_ids: await demo.run() }, 202);
    });
}
