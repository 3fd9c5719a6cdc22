import { Hono } from 'hono';
import { z } from 'zod';
import { MEDIA_KINDS } from '@/lib/media/fields';
import type { Library } from '../../library/library';
import { Refusal } from '../../refusal';
import type { Service } from '../../service/service';
import { pageQuery, readId, readQuery, searchText, wholeNumber, type ApiEnv } from '../input';

const searchQuery = pageQuery.extend({ q: searchText.optional(), sort: z.literal('name').optional() });
const foldersQuery = searchQuery.extend({ parentid: wholeNumber.optional() });
const playlistsQuery = searchQuery.extend({ folderid: wholeNumber.optional() });
const filesQuery = playlistsQuery.extend({
  folder: z.string().optional(),
  kind: z.enum(MEDIA_KINDS).optional(),
});
const entriesQuery = pageQuery.extend({ unresolved: z.stringbool().optional() });
const explainQuery = pageQuery.extend({ path: z.string().min(1).max(8192).optional(), q: searchText.optional() });

/** What a store's database holds, under /api/stores. */
export function libraryRoutes(service: Service, library: Library): Hono<ApiEnv> {
  const routes = new Hono<ApiEnv>();
  const lists = { folders: foldersQuery, files: filesQuery, playlists: playlistsQuery };

  for (const list of ['folders', 'files', 'playlists'] as const) {
    routes.get(`/:id/${list}`, async (c) => {
      const { database } = service.store(c.req.param('id'));
      return c.json(await library.ask(database, { list, ...readQuery(c, lists[list]) }, c.req.raw.signal));
    });
  }
  routes.get('/:id/explain', async (c) => {
    const { name, database, mountpath } = service.store(c.req.param('id'));
    const { path, q, ...page } = readQuery(c, explainQuery);
    if (database === undefined)
      throw new Refusal('bad-request', `${name} is a log, which does not name a unit's files.`);
    const query =
      path === undefined
        ? q !== undefined && ({ list: 'explanations', q } as const)
        : ({
            list: 'explanation',
            path: path.startsWith(`${mountpath}/`) ? path.slice(mountpath?.length) : path,
          } as const);
    if (!query) throw new Refusal('bad-request', 'Give a `path` to explain, or a `q` to search for.');
    return c.json(await library.ask(database, { ...query, ...page }, c.req.raw.signal));
  });
  return routes.get('/:id/playlists/:plid/entries', async (c) => {
    const { database } = service.store(c.req.param('id'));
    const plid = readId(c.req.param('plid'), 'playlist');
    const query = { list: 'entries', plid, ...readQuery(c, entriesQuery) } as const;
    return c.json(await library.ask(database, query, c.req.raw.signal));
  });
}
