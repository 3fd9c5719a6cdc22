import { homedir } from 'node:os';
import { basename, dirname, join, parse } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import type { ServerFoldersResponse } from '@/lib/api/responses';
import { probe } from '../../engine/volume/probe';
import { Refusal } from '../../refusal';
import { readableFolder } from '../../service/identify';
import type { Service } from '../../service/service';
import { pageQuery, readQuery, type ApiEnv } from '../input';

const foldersQuery = pageQuery.extend({ path: z.string().max(4096).default('~') });

/** /api/folders: the server's own folders and mounts, from which to choose a mediastore. */
export function folderRoutes(service: Service): Hono<ApiEnv> {
  return new Hono<ApiEnv>().get('/', async (c) => {
    if (service.journal.overview.service.readOnly) {
      throw new Refusal('read-only', "This Syncscope is read-only, so it does not show the server's folders.");
    }
    const { offset, limit, ...query } = readQuery(c, foldersQuery);
    const path = await readableFolder(query.path.replace(/^~(?=\/|$)/, homedir));
    const [names, mounts] = await Promise.all([probe('subfolders', path), probe('mountPoints')]);
    const shown = names.filter((name) => !name.startsWith('.'));
    const { root } = parse(path);
    return c.json({
      path,
      parent: path === root ? null : dirname(path),
      folders: shown
        .slice(offset, offset + limit)
        .map((name) => ({ name, path: join(path, name), isMount: mounts.includes(join(path, name)) })),
      total: shown.length,
      offset,
      limit,
      places: [
        { name: 'Home', path: homedir(), kind: 'home' },
        ...mounts.map((mount) => ({ name: basename(mount), path: mount, kind: 'mount' as const })),
        { name: root, path: root, kind: 'root' },
      ],
    } satisfies ServerFoldersResponse);
  });
}
