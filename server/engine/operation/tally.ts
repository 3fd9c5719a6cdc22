import type { Counts, Problem } from '@/lib/events/types';
import { NO_COUNTS } from '@/lib/run/counts';

/** An operation's totals, and its problems that have not been reported yet. */
export class Tally {
  /** The passes add to `added`, `changed` and `removed` themselves. */
  readonly totals: Counts = { ...NO_COUNTS };
  readonly problems: Problem[] = [];
  /** A priority folder is listed twice, and counted once. */
  private readonly held = new Map<number, { files: number; playlists: number }>();
  private readonly unresolvedByPlaylist = new Map<number, number>();

  counts(): Counts {
    const { skipped, failed } = this.totals;
    const found = Math.max(this.totals.found, skipped + failed);
    return { ...this.totals, found, indexed: found - skipped - failed };
  }

  /** Returns whether this is the folder's first listing. */
  listed(folderId: number): boolean {
    if (this.held.has(folderId)) return false;
    this.held.set(folderId, { files: 0, playlists: 0 });
    this.totals.folders += 1;
    return true;
  }

  /** How many of a listed folder's entries have a row so far. */
  holds(folderId: number, files: number, playlists: number): void {
    const before = this.held.get(folderId) ?? { files: 0, playlists: 0 };
    this.held.set(folderId, { files, playlists });
    this.totals.files += files - before.files;
    this.totals.playlists += playlists - before.playlists;
    this.totals.found += files - before.files + playlists - before.playlists;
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

  unresolved(plid: number, lines: number): void {
    this.totals.unresolved += lines - (this.unresolvedByPlaylist.get(plid) ?? 0);
    this.unresolvedByPlaylist.set(plid, lines);
  }
}
