import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Run } from '@/lib/run/run';
import { QNX_VERSIONS } from '@/lib/unit-log/error-names';
import { EXPORT_FORMATS } from '../../export/export-run';
import type { Service } from '../../service/service';
import { checkFileSize } from '../../sources/limits';
import type { LogSources } from '../../sources/log-sources';
import { readId, readQuery, wholeNumber, type ApiEnv } from '../input';
import { withUpload } from '../uploads';

const importQuery = z.object({
  name: z.string().trim().min(1).max(255).default('Imported file'),
  qnx: z.enum(QNX_VERSIONS).optional(),
});
const databaseQuery = z.object({ run: wholeNumber.optional() });
const exportQuery = z.object({ format: z.enum(['jsonl', 'csv', 'trace']).default('jsonl') });

/** Files in and out, under /api. */
export function transferRoutes(service: Service, logs: LogSources): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .post('/imports', (c) =>
      withUpload(c, async ({ size, body }) => {
        const { name, qnx } = readQuery(c, importQuery);
        checkFileSize(`"${name}"`, size);
        const imported = await logs.import(body, name, qnx);
        return c.json(imported, 201, { Location: `/api/stores/${imported.store}` });
      }),
    )
    .put('/stores/:id/unit-database', (c) =>
      withUpload(c, async ({ size, body }) => {
        const { run } = readQuery(c, databaseQuery);
        checkFileSize('The file', size);
        return c.json(await logs.useUnitDatabase(c.req.param('id'), body, run));
      }),
    )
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

/** A store's id is plain ASCII, which a header and any file system can hold. */
function fileStem({ store, source, id, operation_id }: Run): string {
  return source === 'unit' ? `${store}-operation-${operation_id}` : `${store}-run-${id}`;
}
