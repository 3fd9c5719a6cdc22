import { Hono, type Context } from 'hono';
import { z } from 'zod';
import { parseLabels, type Labels } from '@/lib/events/labels';
import type { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import { readEmptyBody, readId, readQuery, wholeNumber, type ApiEnv } from '../input';

const trendsQuery = z.object({ run: wholeNumber.optional() });

/** Trends and their baselines, under /api. */
export function trendRoutes(journal: Journal): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .get('/trends', (c) => c.json(journal.trend(readQuery(c, trendsQuery).run, readLabels(c))))
    .on(['PUT', 'DELETE'], '/operations/:id/baseline', async (c) => {
      await readEmptyBody(c);
      journal.setBaseline(readId(c.req.param('id'), 'operation'), c.req.method === 'PUT');
      return c.body(null, 204);
    });
}

/** Every `label=KEY=VALUE` of the query. */
export function readLabels(c: Context): Labels {
  const labels = parseLabels(c.req.queries('label')?.filter((text) => text !== '') ?? []);
  if (typeof labels === 'string') throw new Refusal('bad-request', `Bad query: "label": ${labels}`);
  return labels;
}
