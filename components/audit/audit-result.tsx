import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  DIFFERENCE_KINDS,
  DIFFERENCE_LABEL,
  auditHeadline,
  differenceCount,
  type AuditResponse,
  type Difference,
} from '@/lib/api/audit';
import { formatCount } from '@/lib/format/numbers';
import { formatClock } from '@/lib/format/time';
import { CONDITION_LOOKS } from '../status/verdict';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { SearchField, Toolbar } from '../ui/fields';
import { PagedList, type Paged } from '../ui/paged-list';
import { Empty } from '../ui/states';
import { Chip, Code, Path } from '../ui/text';

type Shown = NonNullable<AuditResponse['audit']>;

function gravityOf(audit: Shown): keyof typeof CONDITION_LOOKS {
  const total = differenceCount(audit);
  if (total > 0) return total > audit.explained ? 'failed' : 'warnings';
  return audit.skipped.length > 0 ? 'unknown' : 'clean';
}

export function AuditSummaryPanel({ audit }: { audit: Shown }): ReactNode {
  const { name, time, profile, onStick, onUnit, skipped } = audit;
  const { icon: Icon, tone } = CONDITION_LOOKS[gravityOf(audit)];
  return (
    <section aria-label="Result" className={cx('panel flex p-4', tone)}>
      <Icon aria-hidden className="mr-3 mt-0.5 h-6 w-6 shrink-0 text-tone" />
      <div className="min-w-0 break-words">
        <h2 className="text-lg font-semibold">{auditHeadline(audit)}</h2>
        <p className="text-muted">
          The stick has {formatCount(onStick)} media files and playlists, and <bdi>{name}</bdi> had{' '}
          {formatCount(onUnit)} when it was audited at {formatClock(time)}.
          {profile === null &&
            audit.counts.missing > 0 &&
            " Give the store the unit's profile to learn why files are missing."}
        </p>
        {skipped.length > 0 && (
          <>
            <h3 className="mt-3 font-semibold">Not compared</h3>
            <ul className="list-disc pl-5 text-muted">
              {skipped.map((sentence) => (
                <li key={sentence}>{sentence}</li>
              ))}
            </ul>
          </>
        )}
      </div>
    </section>
  );
}

interface DifferenceListProps {
  audit: Shown;
  list: Paged<AuditResponse>;
  /** Empty for all kinds. */
  kind: string;
  setKind: (kind: string) => void;
  search: string;
  setSearch: (search: string) => void;
}

export function DifferenceList({ audit, list, kind, setKind, search, setSearch }: DifferenceListProps): ReactNode {
  const total = differenceCount(audit);
  if (total === 0) return null;
  const filter = (value: string, label: string, count: number): ReactNode => (
    <Button
      key={value}
      look="quiet"
      aria-pressed={kind === value}
      disabled={count === 0}
      onClick={() => setKind(value)}
    >
      {label} {formatCount(count)}
    </Button>
  );
  return (
    <section aria-label="Differences" className="panel flex flex-col">
      <Toolbar>
        {filter('', 'All', total)}
        {DIFFERENCE_KINDS.map((it) => filter(it, DIFFERENCE_LABEL[it], audit.counts[it]))}
        <SearchField label="Search the paths" value={search} onChange={setSearch} />
      </Toolbar>
      <PagedList what="differences" list={list} empty={<Empty icon={SearchX} title="No difference matches" />}>
        {({ differences }) => (
          <ul className="divide-y divide-line">
            {differences.map((difference, index) => (
              <DifferenceRow key={index} {...difference} />
            ))}
          </ul>
        )}
      </PagedList>
    </section>
  );
}

function DifferenceRow({ path, kind, reason, setting, unit, stick }: Difference): ReactNode {
  return (
    <li className="flex px-4 py-2">
      <div className="w-20 shrink-0">
        <Chip tone={setting === undefined ? 'tone-bad' : 'tone-muted'}>{DIFFERENCE_LABEL[kind]}</Chip>
      </div>
      <div className="min-w-0 flex-1">
        <Path path={path} className="font-medium" />
        <p className="break-words text-muted">
          {reason}
          {kind === 'playlist' && ` There the unit has ${unit ?? 'nothing'}, and the stick ${stick ?? 'nothing'}.`}
        </p>
        {setting !== undefined && (
          <p className="caption truncate py-0.5">
            Explained by <Code>{setting}</Code>
          </p>
        )}
      </div>
    </li>
  );
}
