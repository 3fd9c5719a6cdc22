import { homedir } from 'node:os';
import { Hono } from 'hono';
import { attachRequest, faultsRequest, storeSettingsRequest, syncRequest } from '@/lib/api/requests';
import type { OperationAccepted, StoresResponse } from '@/lib/api/responses';
import { now } from '../../clock';
import type { Service } from '../../service/service';
import { readBody, readEmptyBody, type ApiEnv } from '../input';

/** /api/stores */
export function storeRoutes(service: Service): Hono<ApiEnv> {
  const { journal } = service;
  return new Hono<ApiEnv>()
    .get('/', (c) => c.json({ ...journal.overview, journal: journal.id, now: now() } satisfies StoresResponse))
    .post('/', async (c) => {
      const { path } = await readBody(c, attachRequest);
      // No shell stands between the dashboard's text box and here.
      const store = await service.attach(path.replace(/^~(?=\/|$)/, homedir), {});
      return c.json(store, 201, { Location: `/api/stores/${store.id}` });
    })
    .get('/:id', (c) => c.json(service.store(c.req.param('id'))))
    .delete('/:id', async (c) => {
      await service.forget(c.req.param('id'));
      return c.body(null, 204);
    })
    .post('/:id/sync', async (c) => {
      const id = await service.sync(c.req.param('id'), await readBody(c, syncRequest));
      return c.json({ operation_id: id } satisfies OperationAccepted, 202);
    })
    .post('/:id/reset', async (c) => {
      await readEmptyBody(c);
      return c.json({ operation_id: await service.reset(c.req.param('id')) } satisfies OperationAccepted, 202);
    })
    .put('/:id/settings', async (c) =>
      c.json(await service.setSettings(c.req.param('id'), await readBody(c, storeSettingsRequest))),
    )
    .put('/:id/faults', async (c) => c.json(service.setFaults(c.req.param('id'), await readBody(c, faultsRequest))));
}
