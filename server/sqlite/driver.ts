import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';

/** Version 13 ships its binaries, but crashes Node 20. Version 12 is reported to abort Node 24.19 and later. */
const PACKAGE = Number.parseInt(process.versions.node) >= 22 ? 'better-sqlite3-13' : 'better-sqlite3';

export const Database = createRequire(import.meta.filename)(PACKAGE) as typeof BetterSqlite;
