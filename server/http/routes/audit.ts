import { Hono } from 'hono';
import { z } from 'zod';
import { DIFFERENCE_KINDS, type Audit, type AuditResponse } from '@/lib/api/audit';
import { isEngineStore } from '@/lib/run/overview';
import { audit } from '../../audit/audit';
import { now } from '../../clock';
import { Refusal } from '../../refusal';
import type { Service } from '../../service/service';
import { checkFileSize } from '../../sources/capture/limits';
import { save } from '../../sources/imports/spool';
import { matchKey } from '../../text/match-key';
import { pageQuery, readQuery, searchText, type ApiEnv } from '../input';
import { withUpload } from '../uploads';

/** Audits are held in memory, and one may list every file of a stick. */
const KEPT_AUDITS = 4;

const listQuery = pageQuery.extend({ kind: z.enum(DIFFERENCE_KINDS).optional(), q: searchText.default('') });
const uploadQuery = listQuery.extend({ name: z.string().trim().min(1).max(255).default('The uploaded file') });

/** /api/stores/:id/audit */
export function auditRoutes(service: Service): Hono<ApiEnv> {
  const lastAudits = new Map<string, Audit & { name: string; time: number }>();
  let isBusy = false;
  service.onForget(({ id }) => void lastAudits.delete(id));

  const pageOf = (id: string, { kind, q, offset, limit }: z.infer<typeof listQuery>): AuditResponse => {
    const last = lastAudits.get(id);
    if (!last) return { audit: null, differences: [], total: 0, offset, limit };
    const { differences, ...summary } = last;
    const key = matchKey(q);
    const found = differences.filter(
      (it) => (kind ?? it.kind) === it.kind && (!key || matchKey(it.path).includes(key)),
    );
    return { audit: summary, differences: found.slice(offset, offset + limit), total: found.length, offset, limit };
  };

  const mountpathOf = (id: string): string => {
    const store = service.store(id);
    if (!isEngineStore(store) || store.mountpath === null) {
      throw new Refusal('conflict', `${store.name} is a recording, so it has no files to hold a database against.`);
    }
    if (!store.present || store.faults.pulled) throw new Refusal('conflict', `Insert ${store.name}, then audit it.`);
    return store.mountpath;
  };

  return new Hono<ApiEnv>()
    .get('/:id/audit', (c) => c.json(pageOf(service.store(c.req.param('id')).id, readQuery(c, listQuery))))
    .post('/:id/audit', (c) =>
      withUpload(c, async ({ size, body }) => {
        const id = c.req.param('id');
        const { name, ...query } = readQuery(c, uploadQuery);
        const [mountpath, subject] = [mountpathOf(id), `"${name}"`];
        checkFileSize(subject, size);
        const profiled = await service.settingsOf(id);
        if (isBusy) throw new Refusal('too-many', 'An audit is under way already. Send this one after it.');
        isBusy = true;
        let bytes = 0;
        const { signal } = c.req.raw;
        const result = await audit({
          ...{ mountpath, subject, profiled, signal },
          settings: { ...service.unprofiled, fallbackEncoding: profiled.fallbackEncoding },
          fetchDatabase: (path) => save(path, body, (chunk) => checkFileSize(subject, (bytes += chunk.length))),
        })
          .catch((error: unknown) => {
            throw signal.aborted ? new Refusal('bad-request', 'The connection closed before the audit ended.') : error;
          })
          .finally(() => (isBusy = false));
        lastAudits.delete(id);
        lastAudits.set(id, { ...result, name, time: now() });
        for (const oldest of [...lastAudits.keys()].slice(0, -KEPT_AUDITS)) lastAudits.delete(oldest);
        return c.json(pageOf(id, query));
      }),
    );
}
