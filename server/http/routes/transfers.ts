import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Run } from '@/lib/run/run';
import { QNX_VERSIONS } from '@/lib/unit-log/error-names';
import { EXPORT_FORMATS } from '../../export/export-run';
import { Refusal } from '../../refusal';
import type { Service } from '../../service/service';
import { checkFileSize } from '../../sources/files/saved-file';
import { checkDatabaseSize, type LogSources } from '../../sources/log-sources';
import { readId, readQuery, wholeNumber, type ApiEnv } from '../input';

const importQuery = z.object({
  name: z.string().trim().min(1).max(255).default('Imported file'),
  qnx: z.enum(QNX_VERSIONS).optional(),
});
const databaseQuery = z.object({ run: wholeNumber.optional() });
const exportQuery = z.object({ format: z.enum(['jsonl', 'csv', 'trace']).default('jsonl') });

/** Files in and out, under /api. */
export function transferRoutes(service: Service, logs: LogSources): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .post('/imports', async (c) => {
      const { name, qnx } = readQuery(c, importQuery);
      checkFileSize(name, declaredSize(c.env.incoming));
      const imported = await logs.import(fileBody(c.env.incoming), name, qnx);
      return c.json(imported, 201, { Location: `/api/stores/${imported.store}` });
    })
    .put('/stores/:id/unit-database', async (c) => {
      const { run } = readQuery(c, databaseQuery);
      checkDatabaseSize(declaredSize(c.env.incoming));
      return c.json(await logs.useUnitDatabase(c.req.param('id'), fileBody(c.env.incoming), run));
    })
    .get('/operations/:id/export', (c) => {
      const run = service.run(readId(c.req.param('id'), 'operation'));
      const { contentType, suffix, write } = EXPORT_FORMATS[readQuery(c, exportQuery).format];
      const pieces = Readable.from(write(service.journal.history, run), { objectMode: false });
      return c.body(Readable.toWeb(pieces) as ReadableStream, 200, {
        'Content-Type': contentType,
        'Content-Disposition': `attachment; filename="${fileStem(run)}${suffix}"`,
      });
    });
}

function declaredSize(request: IncomingMessage): number {
  return Number(request.headers['content-length'] ?? 0);
}

async function* fileBody(request: IncomingMessage): AsyncGenerator<Buffer> {
  if (/^multipart\//i.test(request.headers['content-type'] ?? '')) {
    throw new Refusal('bad-request', 'Send the file itself as the body, not a form: curl --data-binary @FILE.');
  }
  try {
    // Destroying the request would take the connection, and a refusal, with it.
    yield* request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } catch {
    throw new Refusal('bad-request', 'The connection closed before the file ended.');
  }
}

/** A store's id is plain ASCII, which a header and any file system can hold. */
function fileStem({ store, source, id, operation_id }: Run): string {
  return source === 'unit' ? `${store}-operation-${operation_id}` : `${store}-run-${id}`;
}
