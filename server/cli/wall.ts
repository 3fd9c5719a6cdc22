import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { BenchesResponse } from '@/lib/lab/benches';
import { emptyApp } from '../http/empty-app';
import { frontDoor } from '../http/front-door';
import { pageQuery, readQuery } from '../http/input';
import { loadPages, type PageHandler } from '../http/pages';
import { Port } from '../http/port';
import { chosenToken } from '../http/token';
import { labAddress } from '../lab/address';
import { labTrends } from '../lab/trends';
import { Wall } from '../lab/wall';
import { WallDatabase } from '../lab/wall-database';
import { packageVersion } from '../package-root';
import { Refusal } from '../refusal';
import { defaultDataFolder } from '../service/data-folder';
import { describeError } from '../system-error';
import { printable } from '../terminal';
import type { ServeOptions } from './options';
import { admit, runUntilStopped, type Stops } from './serving';

/** The other screens show one bench's journal, and a wall has none. */
const WALL_PAGES = /^\/(wall|_next\/[^?]*|icon\.svg|favicon\.ico)(\?|$)/;

export type WallOptions = Pick<ServeOptions, 'port' | 'host' | 'token' | 'data'> & { lab?: string };

const trendsQuery = z.object({ work: z.string(), bench: z.string() }).partial();

export function wall(options: WallOptions): Promise<void> {
  return runUntilStopped((stops) => start(options, stops));
}

async function start(options: WallOptions, stops: Stops): Promise<void> {
  const lab = labAddress(options.lab);
  if (!lab) throw new Refusal('bad-request', 'A wall needs a lab: give --lab redis://HOST:PORT, or set SYNCSCOPE_LAB.');
  const chosen = chosenToken(options.token);
  const port = await Port.bind(options.host, options.port);
  stops.push(() => port.close());

  const dataDir = wallFolder(options.data);
  const database = new WallDatabase(dataDir, lab);
  stops.push(() => database.close());
  const { access, greeting } = admit(port, { host: options.host, chosen, readOnly: true, dataDir });
  const pages = await loadPages();
  const wall = new Wall(lab, database);
  stops.push(() => wall.close());

  const wallPages: PageHandler = (request, response) =>
    WALL_PAGES.test(request.url ?? '')
      ? pages(request, response)
      : void response.writeHead(302, { Location: '/wall' }).end();
  port.answerWith(frontDoor(access, wallApp(wall, database), wallPages));
  console.log([...greeting('/wall'), `Lab: ${lab.shown}`, `Data folder: ${printable(dataDir)}`].join('\n'));
}

function wallApp(wall: Wall, database: WallDatabase): ReturnType<typeof emptyApp> {
  const version = packageVersion();
  return emptyApp()
    .get('/healthz', (c) => c.json({ status: 'ok' }))
    .get('/api/benches', (c) =>
      c.json({ benches: wall.benches, problems: wall.problems, version } satisfies BenchesResponse),
    )
    .get('/api/benches/:name/runs', (c) => {
      const name = c.req.param('name');
      if (!wall.has(name)) throw new Refusal('not-found', `The lab has no bench "${name}".`);
      return c.json(database.runs(name, readQuery(c, pageQuery)));
    })
    .get('/api/trends', async (c) => c.json(await labTrends(database, readQuery(c, trendsQuery))));
}

/** Apart from what `serve` keeps, and with no lock, so that a bench and walls can share a data folder. */
function wallFolder(given: string | undefined): string {
  const folder = join(given ?? defaultDataFolder(), 'wall');
  try {
    mkdirSync(folder, { recursive: true });
    return folder;
  } catch (error) {
    throw new Refusal(
      'storage',
      `Cannot use the data folder ${folder}: ${describeError(error)}. Choose another with --data.`,
    );
  }
}
