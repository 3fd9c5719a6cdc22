import { Equal, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChangesResponse } from '@/lib/api/responses';
import { formatCount } from '@/lib/format/numbers';
import { isOpen, type Run } from '@/lib/run/run';
import { capitalise } from '@/lib/run/words';
import { runApi } from '../live/commands';
import { libraryKey } from '../live/query-keys';
import { usePage } from '../live/use-page';
import { Button } from '../ui/button';
import { SearchField, Toolbar } from '../ui/fields';
import { PagedList } from '../ui/paged-list';
import { Footnote } from '../ui/row-list';
import { Empty } from '../ui/states';
import { Path } from '../ui/text';
import { useSettled, useUrlState } from '../ui/use-url';

const CHANGES = ['added', 'changed', 'removed'] as const;

/** "What changed?": the media files and playlists that this run added, changed or removed. */
export function ChangesPanel({ run }: { run: Run }): ReactNode {
  const [text, setText] = useUrlState('changes');
  const [chosen, setChosen] = useUrlState('change');
  const change = CHANGES.find((known) => known === chosen);
  const q = useSettled(text).trim();
  const list = usePage<ChangesResponse>(libraryKey(run.store), `${runApi(run.id)}/changes`, { change, q });
  const count = CHANGES.filter((kind) => kind === (change ?? kind)).reduce((sum, kind) => sum + run.counts[kind], 0);
  const kept = list.page?.total ?? count;
  // A search cannot tell whether it missed for want of paths.
  const unlisted = 'A large run keeps only the first paths of each kind, and one from an earlier Syncscope has none.';

  return (
    <>
      <Toolbar>
        <SearchField label="Filter changes" value={text} onChange={setText} />
        {CHANGES.map((kind) => (
          <Button
            key={kind}
            look="quiet"
            aria-pressed={kind === change}
            onClick={() => setChosen(kind === change ? '' : kind)}
          >
            {formatCount(run.counts[kind])} {kind}
          </Button>
        ))}
      </Toolbar>
      <PagedList
        what="changes"
        list={list}
        empty={
          count === 0 ? (
            <Empty icon={Equal} title={`Nothing ${change ?? 'changed'}${isOpen(run) ? ' so far' : ' in this run'}`} />
          ) : (
            <Empty icon={SearchX} title={q === '' ? 'Their paths are not listed' : 'No listed path matches'}>
              {unlisted}
            </Empty>
          )
        }
      >
        {({ changes }) => (
          <ul aria-label="Changes" className="divide-y divide-line/60">
            {changes.map(({ path, change }, index) => (
              <li key={index} className="flex h-9 items-center px-4">
                <span className="caption w-20 shrink-0">{capitalise(change)} </span>
                <Path path={path} />
              </li>
            ))}
          </ul>
        )}
      </PagedList>
      {q === '' && !isOpen(run) && kept > 0 && kept < count && (
        <Footnote>
          The run keeps {formatCount(kept)} of these {formatCount(count)} paths. The counts are exact.
        </Footnote>
      )}
    </>
  );
}
