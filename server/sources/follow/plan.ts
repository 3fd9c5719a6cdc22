import { constants } from 'node:fs';
import { access, open, realpath, stat } from 'node:fs/promises';
import { isIPv6 } from 'node:net';
import { basename, dirname, join, resolve } from 'node:path';
import type { Labels } from '@/lib/events/labels';
import { DEFAULT_QNX, type QnxVersion } from '@/lib/unit-log/error-names';
import type { NamedFolder } from '@/lib/unit-log/folder-names';
import type { RunTerms } from '@/lib/unit-log/unit-runs';
import { Refusal } from '../../refusal';
import type { Settings } from '../../settings/settings';
import { describeError, errorCode } from '../../system-error';
import { SIGNATURE_BYTES, describeSignature, isGzip } from '../capture/file-kinds';
import { termsOf } from '../capture/saved-file';
import { readCopyOf } from '../unit-folders/unit-database';
import { readAt } from './file-place';

const STANDARD_INPUT = '-';
const DLT_PORT = 3490;

/** What the command line and the settings ask of logs, followed or imported. */
export interface LogPlan {
  tails: Tail[];
  qnx: QnxVersion;
  terms: RunTerms;
  folders: NamedFolder[] | null;
}

export interface Tail {
  name: string;
  /** Null for standard input and for a daemon. */
  path: string | null;
  daemon?: Daemon;
  isPacked?: boolean;
  identity: string;
}

export interface Daemon {
  host: string;
  port: number;
}

/** Finds what is wrong with these options, without touching the data folder. A log that is named twice is one. */
export async function planLogs(
  options: { tail: string[]; dlt: string[]; qnx?: QnxVersion; unitDb?: string; label?: Labels },
  { budgets }: Settings,
): Promise<LogPlan> {
  const { qnx = DEFAULT_QNX, unitDb } = options;
  const tails = [...(await Promise.all(options.tail.map(resolveTail))), ...options.dlt.map(resolveDaemon)];
  if (unitDb !== undefined && tails.length === 0) {
    throw new Refusal('bad-request', '--unit-db names the folders of a followed log, so it needs --tail or --dlt.');
  }
  return {
    tails: [...new Map(tails.map((tail) => [tail.identity, tail])).values()],
    qnx,
    terms: termsOf(options.label, budgets),
    folders: unitDb === undefined ? null : await readCopyOf(unitDb),
  };
}

function resolveDaemon(address: string): Tail {
  const parts = isIPv6(address) ? [address, address] : /^(?:\[(.+)\]|([\w.-]+))(?::(\d{1,5}))?$/.exec(address);
  const [host, port] = [(parts?.[1] ?? parts?.[2])?.toLowerCase(), Number(parts?.[3] ?? DLT_PORT)];
  if (host === undefined || port < 1 || port > 65_535 || (parts?.[1] !== undefined && !isIPv6(host))) {
    throw new Refusal('bad-request', `--dlt takes HOST or HOST:PORT, such as 192.168.0.10:3490, and not "${address}".`);
  }
  const name = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  return { name, path: null, daemon: { host, port }, identity: `dlt://${name}` };
}

/** A file need not exist yet, but one that does must be readable, and of a kind that is read. */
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
  let isPacked = false;
  if (stats?.isFile()) {
    const handle = await open(given);
    const head = await readAt(handle, 0, SIGNATURE_BYTES).finally(() => handle.close());
    const kind = describeSignature(head.toString('latin1'));
    isPacked = isGzip(head);
    if (kind && !isPacked) throw refusal(`it ${kind.replace(/\.$/, '')}`);
  }
  // The last part is left as it is: a link to the newest log is pointed at another with each rotation.
  const path = join(await realpath(dirname(given)).catch(() => dirname(given)), basename(given));
  return { name: basename(given), path: given, isPacked, identity: `log:${path}` };
}
