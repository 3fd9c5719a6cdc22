import { useQuery } from '@tanstack/react-query';
import { CircleCheck, CircleHelp, CircleSlash, Clock, Search, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Explanation, ExplanationsResponse } from '@/lib/api/library';
import { formatCount, plural } from '@/lib/format/numbers';
import { storeApi } from '../live/commands';
import { get } from '../live/http';
import { libraryKey } from '../live/query-keys';
import { usePage } from '../live/use-page';
import { SearchField, Toolbar } from '../ui/fields';
import { PagedList } from '../ui/paged-list';
import { Empty, Failed, Loading } from '../ui/states';
import { Chip, Code, Path } from '../ui/text';
import { useSettled, useUrlState } from '../ui/use-url';

const FATES: Record<Explanation['fate'], { label: string; icon: LucideIcon; tone?: string }> = {
  indexed: { label: 'Indexed', icon: CircleCheck, tone: 'tone-good' },
  failed: { label: 'Failed', icon: TriangleAlert, tone: 'tone-warn' },
  skipped: { label: 'Skipped', icon: CircleSlash },
  pending: { label: 'Pending', icon: Clock },
  absent: { label: 'Absent', icon: CircleHelp },
};

/** Why is this song missing? One box takes part of a name, or a whole path. */
export function ExplainPanel({ store }: { store: string }): ReactNode {
  const [text, setText] = useUrlState('song');
  const q = useSettled(text).trim();
  return (
    <>
      <Toolbar>
        <SearchField label="Part of a song's name, or its path" value={text} onChange={setText} />
      </Toolbar>
      {q === '' ? (
        <Empty icon={Search} title="Why is this song missing?">
          Type part of its title, artist or file name, in any letter case, with or without accents. Skipped and failed
          files are found too.
        </Empty>
      ) : (
        <Matches store={store} q={q} />
      )}
    </>
  );
}

function Matches({ store, q }: { store: string; q: string }): ReactNode {
  const list = usePage<ExplanationsResponse>(libraryKey(store), `${storeApi(store)}/explain`, { q });
  const empty = (
    <div role="group" aria-label="No match" tabIndex={0} className="min-h-0 flex-1 overflow-auto">
      {q.includes('/') ? (
        <PathFate store={store} path={q} />
      ) : (
        <p className="p-3 font-medium">No sync has met that name.</p>
      )}
      {list.page && !q.includes('/') && <PassedOver {...list.page.passedOver} />}
    </div>
  );
  return (
    <PagedList what="matches" list={list} empty={empty}>
      {({ matches, hasMore, passedOver }) => (
        <>
          {hasMore && <p className="caption border-b border-line px-3 py-2">More match than are listed. Add a word.</p>}
          <ul>
            {matches.map((match, index) => (
              <FateLine key={index} {...match} tags={[match.title, match.artist].filter(Boolean).join(' · ')} />
            ))}
          </ul>
          <PassedOver {...passedOver} />
        </>
      )}
    </PagedList>
  );
}

/** A path has a fate even where no sync has seen it: the folder above it may have been passed over. */
function PathFate({ store, path }: { store: string; path: string }): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: [...libraryKey(store), 'explain', path],
    queryFn: ({ signal }) => get<Explanation>(`${storeApi(store)}/explain`, { path }, signal),
  });
  if (error) return <Failed what="that path" error={error} retry={() => void refetch()} />;
  if (!data) return <Loading what="that path" />;
  return (
    <ul>
      <FateLine {...data} />
    </ul>
  );
}

function PassedOver({ total, folders }: ExplanationsResponse['passedOver']): ReactNode {
  if (total === 0) return null;
  return (
    <section aria-label="Folders passed over">
      <p className="border-b border-line bg-raised/50 px-3 py-2 text-muted">
        The search cannot see into {plural(total, 'folder')} that the sync passed over
        {total > folders.length ? `. The first ${formatCount(folders.length)}:` : ':'}
      </p>
      <ul>
        {folders.map((folder, index) => (
          <FateLine key={index} {...folder} />
        ))}
      </ul>
    </section>
  );
}

function FateLine({ path, fate, reason, setting, tags }: Explanation & { tags?: string }): ReactNode {
  const { label, ...look } = FATES[fate];
  return (
    <li className="flex items-start border-b border-line px-3 py-2">
      <span className="w-24 shrink-0">
        <Chip {...look}>{label}</Chip>
      </span>
      <div className="min-w-0 flex-1">
        <Path path={path} className="font-medium" />
        <p className="break-words text-muted">
          {tags && <bdi className="mr-2 text-ink">{tags}</bdi>}
          {reason} {setting && !reason.includes(setting) && <Code>{setting}</Code>}
        </p>
      </div>
    </li>
  );
}
