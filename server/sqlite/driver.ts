import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';
import { Refusal } from '../refusal';
import { errorCode } from '../system-error';

/** Version 13 ships its binaries, but crashes without Node-API 10. Version 12 is reported to abort Node 24.19 and later. */
const PACKAGE = Number(process.versions.napi) >= 10 ? 'better-sqlite3-13' : 'better-sqlite3';

function load(): typeof BetterSqlite {
  try {
    return createRequire(import.meta.filename)(PACKAGE) as typeof BetterSqlite;
  } catch (error) {
    if (errorCode(error) !== 'MODULE_NOT_FOUND') throw error;
    // Both are optional, so npm drops in silence one that does not compile, or that is for another Node.
    const cure = 'Install Syncscope again with this Node. Node 20 may need python3, make and a C++ compiler for that.';
    throw new Refusal('storage', `SQLite is not installed for Node ${process.versions.node}. ${cure}`);
  }
}

export const Database = load();
