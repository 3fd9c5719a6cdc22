import { ArrowLeft, CircleCheck, ListMusic, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlaylistEntriesResponse, PlaylistsResponse } from '@/lib/api/library';
import { formatCount } from '@/lib/format/numbers';
import { storeApi } from '../live/commands';
import { libraryKey } from '../live/query-keys';
import { usePage } from '../live/use-page';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { Checkbox, SearchField, Toolbar } from '../ui/fields';
import { parseId } from '../ui/links';
import { PagedList } from '../ui/paged-list';
import { Empty } from '../ui/states';
import { Path } from '../ui/text';
import { setParams, useParam, useSettled, useUrlState } from '../ui/use-url';

export function PlaylistsPanel({ store }: { store: string }): ReactNode {
  const plid = parseId(useParam('playlist'));
  const [text, setText] = useUrlState('playlists');
  const q = useSettled(text).trim();
  const list = usePage<PlaylistsResponse>(libraryKey(store), `${storeApi(store)}/playlists`, { q, sort: 'name' });
  if (plid !== undefined) {
    const name = list.page?.playlists.find((playlist) => playlist.plid === plid)?.filename ?? `Playlist ${plid}`;
    return <Entries key={plid} {...{ store, plid, name }} />;
  }

  return (
    <>
      <Toolbar>
        <SearchField label="Search playlists" value={text} onChange={setText} />
      </Toolbar>
      <PagedList
        what="playlists"
        list={list}
        empty={<Empty icon={ListMusic} title={q ? 'No playlist matches' : 'No playlists'} />}
      >
        {({ playlists }) => (
          <table className="data-table">
            <thead>
              <tr>
                <th>Playlist</th>
                <th className="w-24 text-right">Entries</th>
                <th className="w-28 text-right">Unresolved</th>
              </tr>
            </thead>
            <tbody>
              {playlists.map(({ plid, path, problem, entries, unresolved }) => (
                <tr key={plid} className="cursor-pointer hover:bg-ink/5" onClick={() => setParams({ playlist: plid })}>
                  <td>
                    <button type="button" className="flex h-target w-full items-center text-left">
                      <ListMusic aria-hidden className="mr-2.5 h-4 w-4 shrink-0 text-muted" />
                      <Path path={path} />
                    </button>
                    {problem && <p className="whitespace-normal pb-2 text-xs text-warn">{problem}</p>}
                  </td>
                  <td className="text-right">{formatCount(entries)}</td>
                  <td className={cx('text-right', unresolved > 0 ? 'text-warn' : 'text-muted')}>
                    {formatCount(unresolved)}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </PagedList>
    </>
  );
}

function Entries({ store, plid, name }: { store: string; plid: number; name: string }): ReactNode {
  const unresolved = useParam('unresolved') === null ? undefined : true;
  const list = usePage<PlaylistEntriesResponse>(libraryKey(store), `${storeApi(store)}/playlists/${plid}/entries`, {
    unresolved,
  });
  const empty = unresolved ? (
    <Empty icon={CircleCheck} title="Every line matches a file" />
  ) : (
    <Empty icon={ListMusic} title="No entries" />
  );
  return (
    <>
      <Toolbar>
        <Button icon={ArrowLeft} look="quiet" label="All playlists" onClick={() => setParams({ playlist: null })} />
        <p className="min-w-0 flex-1 truncate font-medium">{name}</p>
        <Checkbox
          label="Only unresolved"
          className="pr-2"
          value={!!unresolved}
          onChange={(on) => setParams({ unresolved: on ? 1 : null })}
        />
      </Toolbar>
      <PagedList what="entries" list={list} empty={empty}>
        {({ entries }) => (
          <table className="data-table">
            <thead>
              <tr>
                <th className="w-20 text-right">Line</th>
                <th className="w-1/2">As written</th>
                <th>Plays</th>
              </tr>
            </thead>
            <tbody>
              {entries.map(({ oid, line, text, path, title, artist }) => (
                <tr key={oid}>
                  <td className="text-right text-muted">{line}</td>
                  <td>
                    {path === null ? (
                      <p className="whitespace-pre-wrap break-words py-2">{text}</p>
                    ) : (
                      <Path path={text} />
                    )}
                  </td>
                  <td title={path ?? undefined}>
                    {path === null ? (
                      <span className="flex items-center text-warn">
                        <TriangleAlert aria-hidden className="mr-2 h-4 w-4 shrink-0" />
                        Matches no file
                      </span>
                    ) : (
                      <>
                        <bdi>{title ?? path}</bdi> <bdi className="ml-1 text-muted">{artist}</bdi>
                      </>
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </PagedList>
    </>
  );
}
