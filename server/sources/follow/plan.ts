import { constants } from 'node:fs';
import { access, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { DEFAULT_QNX, type QnxVersion } from '@/lib/unit-log/error-names';
import type { NamedFolder } from '@/lib/unit-log/folder-names';
import { Refusal } from '../../refusal';
import type { Settings } from '../../settings/settings';
import { describeError, errorCode } from '../../system-error';
import { readCopyOf } from '../unit-folders/unit-database';

const STANDARD_INPUT = '-';

/** What the command line asks of logs, followed or imported. */
export interface LogPlan {
  tails: Tail[];
  qnx: QnxVersion;
  folders: NamedFolder[] | null;
}

/** Finds what is wrong with these options, without touching the data folder. */
export async function planLogs(
  options: { tail: string[]; qnx?: QnxVersion; unitDb?: string },
  _settings?: Settings,
): Promise<LogPlan> {
  const { tail, qnx = DEFAULT_QNX, unitDb } = options;
  if (unitDb !== undefined && tail.length === 0) {
    throw new Refusal('bad-request', '--unit-db names the folders of a followed log, so it needs --tail.');
  }
  return { tails: await resolveTails(tail), qnx, folders: unitDb === undefined ? null : await readCopyOf(unitDb) };
}

export interface Tail {
  name: string;
  /** Null for standard input. */
  path: string | null;
  identity: string;
}

/** The logs that `--tail` names, each once. A file need not exist yet, but one that does must be readable. */
async function resolveTails(files: readonly string[]): Promise<Tail[]> {
  const tails = await Promise.all(files.map(resolveTail));
  return [...new Map(tails.map((tail) => [tail.identity, tail])).values()];
}

async function resolveTail(file: string): Promise<Tail> {
  if (file === STANDARD_INPUT) return { name: 'Standard input', path: null, identity: 'log:-' };
  const refusal = (cause: string): Refusal => new Refusal('bad-path', `Cannot follow "${file}": ${cause}.`);
  const given = resolve(file);
  const stats = await access(given, constants.R_OK)
    .then(() => stat(given))
    .catch((error: unknown) => {
      if (errorCode(error) !== 'ENOENT') throw refusal(describeError(error));
    });
  if (stats?.isDirectory()) throw refusal('it is a folder');
  // The last part is left as it is: a link to the newest log is pointed at another with each rotation.
  const path = join(await realpath(dirname(given)).catch(() => dirname(given)), basename(given));
  return { name: basename(given), path: given, identity: `log:${path}` };
}
