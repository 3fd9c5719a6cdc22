import { existsSync, rmSync, statSync, statfsSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { assertFormat, isCorrupt, openDatabase, setAside, type Sqlite } from '../sqlite/open';
import { JOURNAL_FORMAT } from './format';

/** Checking a larger journal would slow every start. Damage in one shows when it is read, and is marked then. */
const VERIFY_UP_TO_BYTES = 32 << 20;
const RESERVE_BYTES = 1 << 20;
const LAST_RESERVE_BYTES = 192 << 10;

/** The journal on disk: setting a damaged one aside, and holding back room for the day the disk is full. */
export class JournalFile {
  /** By the last process that had it. SQLite removes its log as it closes. */
  readonly wasLeftOpen: boolean;

  constructor(readonly path: string) {
    this.wasLeftOpen = existsSync(`${path}-wal`);
  }

  open(): Sqlite {
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    const verify = size <= VERIFY_UP_TO_BYTES || existsSync(`${this.path}-damaged`);
    const db = openDatabase(this.path, JOURNAL_FORMAT, { verify, busyMs: 1000 });
    rmSync(`${this.path}-damaged`, { force: true });
    return db;
  }

  /** Opens the journal with `load`. If either finds it damaged, starts a new one and says so. */
  openOrReplace<T>(load: (db: Sqlite) => T): { loaded: T; notice: string | null } {
    assertFormat(this.path, JOURNAL_FORMAT, true);
    let db: Sqlite | undefined;
    try {
      db = this.open();
      return { loaded: load(db), notice: null };
    } catch (error) {
      db?.close();
      if (!isCorrupt(error) && !(error instanceof SyntaxError)) throw error;
      const notice = `The journal was corrupt, so it was set aside as ${setAside(this.path)} and a new one started. Past runs are not shown; the mediastores' databases are unaffected.`;
      return { loaded: load(this.open()), notice };
    }
  }

  markDamaged(): void {
    attempt(() => writeFileSync(`${this.path}-damaged`, ''));
  }

  /** Room to record that syncs were aborted, when there is none for anything else. */
  holdReserve(): void {
    const path = `${this.path}-reserve`;
    const isHeld = attempt(() => {
      const held = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (held === RESERVE_BYTES) return;
      // On a disk that is nearly full, the reserve must not be what fills it.
      const { bavail, bsize } = statfsSync(dirname(path));
      const size = Math.min(RESERVE_BYTES, Math.floor((held + bavail * bsize) / 3));
      if (size > held) writeFileSync(path, Buffer.alloc(size, 0xa5));
    });
    if (!isHeld) attempt(() => rmSync(path, { force: true }));
  }

  /** In two steps: a sync that is still stopping may take the first for its own rows, and its abort needs the second. */
  releaseReserve(): void {
    const path = `${this.path}-reserve`;
    attempt(() => truncateSync(path, statSync(path).size > LAST_RESERVE_BYTES ? LAST_RESERVE_BYTES : 0));
  }
}

function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
