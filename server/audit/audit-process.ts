// Reads the databases and compares them. A process of its own can be ended from outside, whatever a unit's database
// does to its memory, and whether or not the stick answers.
import { once } from 'node:events';
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Audit } from '@/lib/api/audit';
import { Refusal, type RefusalCode } from '../refusal';
import { withUnitDatabase } from '../sources/unit-folders/unit-database';
import { errorCode } from '../system-error';
import type { Omissions } from './causes';
import { compare } from './compare';
import { readHoldings, type Holdings } from './holdings';

/** The one message to this process. It comes when the syncs have ended. */
export interface Synced {
  mountpath: string;
  database: string;
  profiled: { database: string; omissions: Omissions } | null;
}

export type Answer = { audit: Audit } | { refusal: { code: RefusalCode; message: string } };

function isFileIn(root: string, path: string): boolean | null {
  if (!path.startsWith('/') || path.includes('\0') || path.split(/[\\/]/).includes('..')) return false;
  try {
    return !lstatSync(join(root, path)).isDirectory();
  } catch (error) {
    // A name that was not UTF-8 cannot be spelled again, so not finding it proves nothing.
    if (path.includes('\ufffd')) return null;
    return /^(ENOENT|ENOTDIR|ENAMETOOLONG)$/.test(errorCode(error) ?? '') ? false : null;
  }
}

/** The unit's database is read while the stick is synced, so that a bad one is refused at once. */
async function audit(unitDatabase: string, subject: string): Promise<Audit> {
  const synced = once(process, 'message') as Promise<[Synced]>;
  const unit = await withUnitDatabase(unitDatabase, subject, readHoldings);
  if (!unit.files && !unit.playlists) {
    const expected = "Expected a copy of the unit's database of this mediastore.";
    throw new Refusal('bad-file', `${subject} has nothing to compare. ${unit.lacks.join(' ')} ${expected}`);
  }
  const [{ mountpath, database, profiled }] = await synced;
  const ours = (path: string): Promise<Holdings> => withUnitDatabase(path, "The stick's index", readHoldings);
  return compare({
    unit,
    stick: await ours(database),
    profiled: profiled && { holdings: await ours(profiled.database), omissions: profiled.omissions },
    isFile: (path) => isFileIn(mountpath, path),
  });
}

const answer = (message: Answer): unknown => process.send?.(message);
const [unitDatabase = '', subject = ''] = process.argv.slice(2);
process.on('disconnect', () => process.exit());
audit(unitDatabase, subject).then(
  (result) => answer({ audit: result }),
  (error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    answer({ refusal: { code: error.code, message: error.message } });
  },
);
