import { Hono } from 'hono';
import { z } from 'zod';
import { MAX_CAPTURE_BYTES, MAX_FILE_BYTES } from '@/lib/api/responses';
import { parseLabels } from '@/lib/events/labels';
import { QNX_VERSIONS } from '@/lib/unit-log/error-names';
import { Refusal } from '../../refusal';
import { checkFileSize } from '../../sources/capture/limits';
import type { Imports } from '../../sources/imports/imports';
import { readQuery, wholeNumber, type ApiEnv } from '../input';
import { withUpload } from '../uploads';

const importQuery = z.object({
  name: z.string().trim().min(1).max(255).default('Imported file'),
  qnx: z.enum(QNX_VERSIONS).optional(),
});
const databaseQuery = z.object({ run: wholeNumber.optional() });

/** Uploaded logs, runs and a unit's database, under /api. */
export function importRoutes(imports: Imports): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .post('/imports', (c) =>
      withUpload(c, async ({ size, body, begins }) => {
        const { name, qnx } = readQuery(c, importQuery);
        const labels = parseLabels(c.req.queries('label') ?? []);
        if (typeof labels === 'string') throw new Refusal('bad-request', labels);
        checkFileSize(`"${name}"`, size, MAX_CAPTURE_BYTES);
        // Only its first bytes can show that it is DLT. A client that waits for an answer first gets the usual limit.
        if (size > MAX_FILE_BYTES && !(await begins())) checkFileSize(`"${name}"`, size);
        const imported = await imports.add(body, { name, qnx, labels, size });
        return c.json(imported, 201, { Location: `/api/stores/${imported.store}` });
      }),
    )
    .put('/stores/:id/unit-database', (c) =>
      withUpload(c, async ({ size, body }) => {
        const { run } = readQuery(c, databaseQuery);
        checkFileSize('The file', size);
        return c.json(await imports.useUnitDatabase(c.req.param('id'), body, run));
      }),
    );
}
