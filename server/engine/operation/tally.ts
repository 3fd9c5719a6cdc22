import { PASS, type Pass } from '@/lib/events/passes';
import type { Counts, EventBody, EventData, Problem } from '@/lib/events/types';
import { NO_COUNTS } from '@/lib/run/counts';
import { nothing, type Amounts } from './updates';

const PROBLEMS_AN_EVENT = 500;
/** A path is about a quarter of a problem's size. */
const PATHS_A_PROBLEM = 4;
/** Of each kind of change. The counts go on. */
const MAX_CHANGED_PATHS = 10_000;

type Change = EventData<'SYNCSCOPE_CHANGES'>['change'];

/** What a listed folder has rows for. `digest` is the sum of its items' `digestOf`. */
export type Holding = Amounts & { digest: number };

/** FNV-1a, continued from `hash`. */
export function digestOf(text: string, hash = 0x811c9dc5): number {
  for (let index = 0; index < text.length; index += 1) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** An operation's totals, and its problems and changes that have not been reported yet. */
export class Tally {
  readonly totals: Counts = { ...NO_COUNTS };
  private readonly problems: Problem[] = [];
  private readonly changes: Record<Change, string[]> = { added: [], changed: [], removed: [] };
  /** A priority folder is listed twice, and counted once. */
  private readonly held = new Map<number, Holding>();
  private subfolders = 0;
  private digest = 0;
  private readonly unresolvedByPlaylist = new Map<number, { path: string; lines: number }>();

  /** How much `takeEvents` would give, in problems. */
  get unreported(): number {
    const { added, changed, removed } = this.changes;
    return this.problems.length + Math.ceil((added.length + changed.length + removed.length) / PATHS_A_PROBLEM);
  }

  takeEvents(): EventBody[] {
    const events: EventBody[] = [];
    for (const change of ['removed', 'changed', 'added'] as const) {
      const paths = this.changes[change].splice(0);
      if (paths.length > 0) events.push({ type: 'SYNCSCOPE_CHANGES', data: { change, paths } });
    }
    while (this.problems.length > 0) {
      events.push({ type: 'SYNCSCOPE_PROBLEMS', data: { problems: this.problems.splice(0, PROBLEMS_AN_EVENT) } });
    }
    return events;
  }

  counts(): Counts {
    const { skipped, failed } = this.totals;
    const found = Math.max(this.totals.found, skipped + failed);
    return { ...this.totals, found, indexed: found - skipped - failed };
  }

  /** For the event that completes a pass. */
  passDetail(pass: Pass): EventBody<'MMSYNC_EVENT_MS_1PASSCOMPLETE'>['detail'] {
    const { files, playlists } = this.totals;
    const unresolvedIn = [...this.unresolvedByPlaylist.values()].find(({ lines }) => lines > 0)?.path;
    return {
      counts: this.counts(),
      ...(pass === PASS.files && { fileSet: `${files + playlists}-${(this.digest >>> 0).toString(16)}` }),
      ...(unresolvedIn !== undefined && { unresolvedIn }),
    };
  }

  /** Returns whether this is the folder's first listing. */
  listed(folderId: number): boolean {
    if (this.held.has(folderId)) return false;
    this.held.set(folderId, { ...nothing(), digest: 0 });
    this.totals.folders += 1;
    return true;
  }

  /** What a listed folder holds so far. */
  holds(folderId: number, now: Holding): void {
    const before = this.held.get(folderId) ?? { ...nothing(), digest: 0 };
    this.held.set(folderId, { ...now });
    this.totals.files += now.files - before.files;
    this.totals.playlists += now.playlists - before.playlists;
    this.totals.found += now.files - before.files + now.playlists - before.playlists;
    this.subfolders += now.folders - before.folders;
    this.digest = (this.digest + now.digest - before.digest) | 0;
  }

  /** What the other listed folders hold, which counts against the store's limits. */
  heldBesides(folderId: number): Pick<Amounts, 'files' | 'folders'> {
    const own = this.held.get(folderId) ?? nothing();
    return { files: this.totals.files - own.files, folders: this.subfolders - own.folders };
  }

  /** A media file or a playlist. */
  change(change: Change, path: string): void {
    if (++this.totals[change] <= MAX_CHANGED_PATHS) this.changes[change].push(path);
  }

  /** An entry that gets no row. */
  leaveOut(problem: Problem): void {
    this.totals.found += 1;
    this.report(problem);
  }

  /** An item that is counted as found already. */
  report(problem: Problem): void {
    this.totals[problem.outcome] += 1;
    this.problems.push(problem);
  }

  unresolved(plid: number, path: string, lines: number): void {
    this.totals.unresolved += lines - (this.unresolvedByPlaylist.get(plid)?.lines ?? 0);
    this.unresolvedByPlaylist.set(plid, { path, lines });
  }
}
