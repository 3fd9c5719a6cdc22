import { Hono } from 'hono';
import { z } from 'zod';
import type { Library } from '../../library/library';
import type { Service } from '../../service/service';
import { pageQuery, readId, readQuery, searchText, wholeNumber, type ApiEnv } from '../input';

const searchQuery = pageQuery.extend({ q: searchText.optional() });
const foldersQuery = searchQuery.extend({ parentid: wholeNumber.optional() });
const playlistsQuery = searchQuery.extend({ folderid: wholeNumber.optional() });
const filesQuery = playlistsQuery.extend({
  folder: z.string().optional(),
  kind: z.enum(['audio', 'video', 'photo']).optional(),
});
const entriesQuery = pageQuery.extend({ unresolved: z.stringbool().optional() });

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
  return routes.get('/:id/playlists/:plid/entries', async (c) => {
    const { database } = service.store(c.req.param('id'));
    const plid = readId(c.req.param('plid'), 'playlist');
    const query = { list: 'entries', plid, ...readQuery(c, entriesQuery) } as const;
    return c.json(await library.ask(database, query, c.req.raw.signal));
  });
}
