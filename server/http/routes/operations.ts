import { Hono } from 'hono';
import { z } from 'zod';
import { noteRequest, priorityRequest } from '@/lib/api/requests';
import { PASS, PASS_NAMES } from '@/lib/events/passes';
import { SYNCSCOPE_PAYLOADS, problemSchema } from '@/lib/events/schemas';
import type { Run } from '@/lib/run/run';
import { VERDICTS } from '@/lib/run/verdict';
import type { Library } from '../../library/library';
import type { Service } from '../../service/service';
import { pageQuery, readBody, readEmptyBody, readId, readQuery, searchText, wholeNumber, type ApiEnv } from '../input';
import { readLabels } from './trends';

const operationsQuery = pageQuery.extend({ store: z.string().optional(), verdict: z.enum(VERDICTS).optional() });

const changesQuery = pageQuery.extend({
  change: SYNCSCOPE_PAYLOADS.SYNCSCOPE_CHANGES.shape.change.optional(),
  q: searchText.optional(),
});

const problemsQuery = pageQuery.extend({
  q: searchText.optional(),
  outcome: problemSchema.shape.outcome.optional(),
  pass: z
    .enum(['1', '2', '4', ...PASS_NAMES])
    .transform((pass) => (pass === '1' || pass === '2' || pass === '4' ? Number(pass) : PASS[pass]))
    .optional(),
  folderid: wholeNumber.optional(),
  kind: z.string().optional(),
  reason: z.string().optional(),
});

/** /api/operations. A command answers with the run as it then is; its effect follows as events. */
export function operationRoutes(service: Service, library: Library): Hono<ApiEnv> {
  const { history } = service.journal;
  const runAt = (id: string): Run => service.run(readId(id, 'operation'));

  const routes = new Hono<ApiEnv>()
    .get('/', (c) => {
      const { store, verdict, ...page } = readQuery(c, operationsQuery);
      return c.json(history.runs(store, page, { verdict, labels: readLabels(c) }));
    })
    .get('/:id', (c) => c.json(runAt(c.req.param('id'))))
    .get('/:id/problems', async (c) => {
      const query = { list: 'problems', run: runAt(c.req.param('id')).id, ...readQuery(c, problemsQuery) } as const;
      // A search folds the case of every row, which would hold up the event stream.
      if (query.q) return c.json(await library.ask(service.journal.path, query, c.req.raw.signal));
      return c.json(history.problems(query.run, query, query));
    })
    .get('/:id/problems/groups', async (c) => {
      const query = {
        list: 'problemGroups',
        run: runAt(c.req.param('id')).id,
        ...readQuery(c, problemsQuery),
      } as const;
      if (query.q) return c.json(await library.ask(service.journal.path, query, c.req.raw.signal));
      return c.json(history.problemGroups(query.run, query, query));
    })
    .get('/:id/changes', (c) => {
      const query = readQuery(c, changesQuery);
      return c.json(history.changes(runAt(c.req.param('id')), query, query));
    })
    .post('/:id/priority', async (c) => {
      const { id } = runAt(c.req.param('id'));
      await service.prioritize(id, (await readBody(c, priorityRequest)).path);
      return c.json(service.run(id), 202);
    })
    .post('/:id/notes', async (c) => {
      const { id } = runAt(c.req.param('id'));
      service.addNote(id, await readBody(c, noteRequest));
      return c.json(service.run(id), 201);
    });

  for (const command of ['cancel', 'suspend', 'resume'] as const) {
    routes.post(`/:id/${command}`, async (c) => {
      const { id } = runAt(c.req.param('id'));
      await readEmptyBody(c);
      service[command](id);
      return c.json(service.run(id), 202);
    });
  }
  return routes;
}
