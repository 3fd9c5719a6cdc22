import { formatCount, plural } from '../format/numbers';
import type { Page } from './responses';

/** The name of the profile that stands for mm-sync as QNX ships it. */
export const QNX_DEFAULT = 'qnx-default';

/** A profile, as it is given: that name, or a unit's mm-sync.conf. */
export type ProfileSource = typeof QNX_DEFAULT | { name: string; text: string };

export const DIFFERENCE_KINDS = ['missing', 'stale', 'unread', 'tag', 'playlist'] as const;
export type DifferenceKind = (typeof DIFFERENCE_KINDS)[number];

export const DIFFERENCE_LABEL: Record<DifferenceKind, string> = {
  missing: 'Missing',
  stale: 'Stale',
  unread: 'Unread',
  tag: 'Tag',
  playlist: 'Playlist',
};

/** One way in which a unit's database differs from the stick. */
export interface Difference {
  /** From the stick's root. */
  path: string;
  kind: DifferenceKind;
  reason: string;
  /** The profile's element that explains it. */
  setting?: string;
  /** Of a `tag`. */
  field?: string;
  /** The two values of a `tag`, or a `playlist`'s first entries that differ. */
  unit?: string | number | null;
  stick?: string | number | null;
}

export interface AuditSummary {
  /** Its name. */
  profile: string | null;
  /** Files and playlists. */
  onStick: number;
  onUnit: number;
  counts: Record<DifferenceKind, number>;
  /** The differences that have a `setting`. */
  explained: number;
  /** A sentence for each comparison that could not be made. While there is one, no difference is no all-clear. */
  skipped: string[];
}

/** What `syncscope audit --json` prints. The unexplained differences come first. */
export interface Audit extends AuditSummary {
  differences: Difference[];
}

/** POST and GET /api/stores/:id/audit: the store's last audit, with a page of its differences. */
export interface AuditResponse extends Page {
  /** With the name of the unit's database, and when it was audited. Null if the store has had no audit. */
  audit: (AuditSummary & { name: string; time: number }) | null;
  differences: Difference[];
}

export function differenceCount({ counts }: AuditSummary): number {
  return DIFFERENCE_KINDS.reduce((sum, kind) => sum + counts[kind], 0);
}

export function auditHeadline(audit: AuditSummary): string {
  const { profile, explained, skipped } = audit;
  const total = differenceCount(audit);
  if (total === 0) {
    return skipped.length === 0 ? 'The unit matches the stick' : 'No difference found, but the audit is incomplete';
  }
  const unexplained = explained === total ? 'all explained' : `${formatCount(total - explained)} not explained`;
  return plural(total, 'difference') + (profile === null ? '' : `, ${unexplained} by ${profile}`);
}
