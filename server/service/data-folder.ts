import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { probe } from '../engine/volume/probe';
import { Refusal } from '../refusal';
import { tryLock, type FileLock } from '../sqlite/file-lock';
import { describeError } from '../system-error';
import { readableFolder } from './identify';

type Owner = 'serve' | 'sync';

export function defaultDataFolder(): string {
  const { XDG_DATA_HOME: xdg, LOCALAPPDATA: local } = process.env;
  if (xdg && isAbsolute(xdg)) return join(xdg, 'syncscope');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/syncscope');
  if (process.platform === 'win32' && local) return join(local, 'syncscope');
  return join(homedir(), '.local/share/syncscope');
}

/** A sync never writes to its mediastore, so nothing that we write may lie in one. `store` is a real path. */
export async function refuseInside(store: string, path: string, what: string, option: string): Promise<void> {
  if (!(await probe('holds', store, resolve(path)))) return;
  const advice = `Syncscope never writes to a mediastore: choose another place with ${option}.`;
  throw new Refusal('bad-path', `The ${what} ${resolve(path)} lies inside ${store}. ${advice}`);
}

/** The real path of a folder that can be a mediastore beside this data folder, which need not exist yet. */
export async function checkStore(path: string, dataDir = defaultDataFolder()): Promise<string> {
  const store = await readableFolder(path);
  await refuseInside(store, dataDir, 'data folder', '--data');
  return store;
}

/** The folder of the journal and the databases, owned by this process until it is released. */
export class DataFolder {
  readonly journalPath: string;

  static claim(command: Owner, wanted = defaultDataFolder()): DataFolder {
    try {
      mkdirSync(wanted, { recursive: true });
      const path = realpathSync.native(wanted);
      const lock = tryLock(join(path, 'lock'));
      if (!lock) {
        throw new Refusal(
          'conflict',
          `${path} is in use by ${readOwner(path)}. Stop it, or choose another with --data.`,
        );
      }
      writeOwner(path, command);
      return new DataFolder(path, lock);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const cause = describeError(error);
      throw new Refusal('storage', `Cannot use the data folder ${wanted}: ${cause}. Choose another with --data.`);
    }
  }

  private constructor(
    readonly path: string,
    private readonly lock: FileLock,
  ) {
    this.journalPath = join(path, 'journal.db');
  }

  /** It follows from the identity alone, so a store finds its database even after the journal is lost. */
  databaseOf(identity: string): string {
    return join(this.path, 'stores', `${createHash('sha256').update(identity).digest('hex').slice(0, 16)}.db`);
  }

  /** Whether this was the store's usual database, or one beside it, when the data folder lay somewhere else. */
  hasMoved(identity: string, database: string): boolean {
    const usual = this.databaseOf(identity);
    const folder = dirname(database);
    const isNamedAlike = basename(database).startsWith(basename(usual, '.db')) && basename(folder) === 'stores';
    return isNamedAlike && folder !== dirname(usual);
  }

  release(): void {
    this.lock.release();
  }
}

function writeOwner(path: string, command: Owner): void {
  try {
    writeFileSync(join(path, 'owner'), `syncscope ${command} (process ${process.pid})\n`);
  } catch {
    // It only improves a message. On a full disk, the journal says what is wrong.
  }
}

function readOwner(path: string): string {
  try {
    return readFileSync(join(path, 'owner'), 'utf8').trim() || 'another Syncscope';
  } catch {
    return 'another Syncscope';
  }
}
