import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Run } from '@/lib/run/run';
import { EXPORT_FORMATS, type ExportFormat } from '../../export/export-run';
import type { Service } from '../../service/service';
import { readId, readQuery, type ApiEnv } from '../input';

const exportQuery = z.object({
  format: z.enum(Object.keys(EXPORT_FORMATS) as (keyof typeof EXPORT_FORMATS)[]).default('jsonl'),
});

/** Exports, under /api. */
export function transferRoutes(service: Service): Hono<ApiEnv> {
  return new Hono<ApiEnv>().get('/operations/:id/export', (c) => {
    const run = service.run(readId(c.req.param('id'), 'operation'));
    const { contentType, suffix, write }: ExportFormat = EXPORT_FORMATS[readQuery(c, exportQuery).format];
    const pieces = Readable.from(write(service.journal.history, run), { objectMode: false });
    return c.body(Readable.toWeb(pieces) as ReadableStream, 200, {
      'Content-Type': contentType,
      'Content-Disposition': `attachment; filename="${fileStem(run)}${suffix(run)}"`,
      'Syncscope-Verdict': run.verdict ?? 'open',
    });
  });
}

/** A store's id is plain ASCII, which a header and any file system can hold. */
function fileStem({ store, source, id, operation_id }: Run): string {
  return source === 'unit' ? `${store}-operation-${operation_id}` : `${store}-run-${id}`;
}
