import type { FileStat } from '../volume/file-system';
import type { Sync } from './sync';

const FAT_STEP_MS = 2000;
const EXFAT_STEP_MS = 10;
const ZONE_STEP_MS = 15 * 60_000;
/** From UTC−12 to UTC+14. */
const MAX_ZONE_SHIFT_MS = 26 * 3_600_000;
const VOTERS = 64;

/** Whether `after` is `before` moved by the shift, give or take a file system's rounding. */
function isShiftedBy(before: number, after: number, shiftMs: number): boolean {
  const gap = Math.abs(after - before - shiftMs);
  const isRounded = (step: number): boolean => gap < step && (before % step === 0 || after % step === 0);
  return gap === 0 || isRounded(FAT_STEP_MS) || isRounded(EXFAT_STEP_MS);
}

/** The shift that would explain a new time, if a whole volume could move by that much: a zone, or one FAT step. */
function possibleShift(before: number, after: number): number | null {
  const gap = after - before;
  if (Math.abs(gap) <= FAT_STEP_MS) return gap !== 0 && gap % 1000 === 0 ? gap : null;
  const shift = Math.round(gap / ZONE_STEP_MS) * ZONE_STEP_MS;
  return shift !== 0 && Math.abs(shift) <= MAX_ZONE_SHIFT_MS && isShiftedBy(before, after, shift) ? shift : null;
}

/**
 * Tells a changed file from one whose time has merely moved. FAT stores local time, so another zone or summer time
 * moves every file at once. The system's clock is never consulted.
 */
export class FileTimes {
  /** Kept in the database, because a sync that stops half-way leaves no majority to find it again. */
  private shiftMs: number | null;
  private hasVoted = false;

  constructor(private readonly sync: Sync) {
    this.shiftMs = sync.database.timeShift();
  }

  isSame(known: FileStat, { size, modified }: FileStat): boolean {
    if (known.size !== size) return false;
    const { shiftMs } = this;
    return isShiftedBy(known.modified, modified, 0) || (!!shiftMs && isShiftedBy(known.modified, modified, shiftMs));
  }

  /** Whether this file may have moved with the whole volume, which only a vote can tell. */
  callsForVote(known: FileStat | undefined, item: FileStat): boolean {
    if (this.hasVoted || known?.size !== item.size || this.isSame(known, item)) return false;
    return possibleShift(known.modified, item.modified) !== null;
  }

  /** Asks files from all over the store. The shift holds if more than half of them, and two at least, show it. */
  async vote(): Promise<void> {
    const { files, playlists, folders, volume, pace, database } = this.sync;
    const voters = [...files.sample(VOTERS), ...(files.count < VOTERS ? playlists.sample(VOTERS) : [])];
    const paths = voters.map(({ folderId, raw }) => `${folders.get(folderId)?.raw}${raw}`);
    const stats = await volume.aside(() => {
      volume.send({ task: 'stat', paths });
      return pace.until(() => volume.poll('stats'));
    });
    const shifts = voters.flatMap(({ size, modified }, index) => {
      const stat = stats[index];
      return stat?.size === size ? [possibleShift(modified, stat.modified)] : [];
    });
    const votesFor = (shift: number | null): number => shifts.filter((other) => other === shift).length;
    const winner = shifts.find((shift) => shift !== null && votesFor(shift) > Math.max(1, shifts.length / 2));
    if (winner) database.setTimeShift((this.shiftMs = winner));
    this.hasVoted = true;
  }
}
