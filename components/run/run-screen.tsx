'use client';

import { FileDown, GitCompareArrows, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeScope, describeStart, runName } from '@/lib/run/words';
import { runBanners, withLogBanners } from '@/lib/run/banners';
import type { Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { runStatus } from '@/lib/run/status';
import { wholeView } from '@/lib/run/timeline';
import { StoreMenu } from '../controls/store-menu';
import { SyncButtons } from '../controls/sync-buttons';
import { useRestWhen } from '../folder-tree/rest';
import { ApiError } from '../live/http';
import { useSnapshot } from '../live/use-live';
import { useRun, type LoadedRun } from '../live/use-run';
import { NotFound } from '../shell/not-found';
import { PageHeader } from '../shell/page-header';
import { RunChips } from '../status/run-chips';
import { Button, ButtonLink } from '../ui/button';
import { Link } from '../ui/link';
import { compareHref, parseId, storeHref } from '../ui/links';
import { Failed, Loading } from '../ui/states';
import { Chip } from '../ui/text';
import { useParam, usePathId } from '../ui/use-url';
import { ExportMenu } from './export-menu';
import { NotesPanel } from './notes-panel';
import { RunDetails } from './run-details';
import { RunView } from './run-view';
import { Scrubber } from './scrubber';
import { useReplay } from './use-replay';

export function RunScreen(): ReactNode {
  const id = parseId(usePathId());
  const loaded = useRun(id);
  const { run, error, retry } = loaded;
  if (run) return <RecordedRun key={run.id} {...loaded} run={run} />;
  if (id === undefined || (error instanceof ApiError && error.status === 404)) {
    return <NotFound title="There is no such run">Old runs leave the journal as new ones come.</NotFound>;
  }
  return (
    <>
      <title>Syncscope</title>
      {error ? <Failed what="the run" error={error} retry={retry} /> : <Loading what="the run" />}
    </>
  );
}

function RecordedRun(loaded: LoadedRun & { run: Run }): ReactNode {
  const { run, moment: end, loading, rest } = loaded;
  const store = useSnapshot(({ stores }) => stores.find(({ id }) => id === run.store));
  const replay = useReplay(rest ? undefined : end);
  useRestWhen(useParam('event') !== null, rest);
  const { moment, position } = replay;
  // Notes are written afterwards, about a point that the replay should show them at.
  const shown = moment ? { ...moment.run, notes: run.notes } : run;
  const replayed = moment && {
    status: runStatus(shown, position),
    edge: position,
    whole: wholeView(run, run.position),
  };
  const notes = <NotesPanel run={run} at={moment && position} onSeek={replay.seek} />;
  const banners = runBanners(shown, store);

  return (
    <>
      <PageHeader
        title={runName(run)}
        chips={
          <>
            {replayed && <Chip icon={History}>Replay</Chip>}
            {run.imported && <Chip icon={FileDown}>Imported</Chip>}
            <RunChips run={run} />
          </>
        }
        about={<About run={run} store={store} />}
      >
        {store && isOpen(run) && <SyncButtons store={store} run={run} />}
        <ButtonLink icon={GitCompareArrows} href={compareHref(undefined, run.id)}>
          Compare
        </ButtonLink>
        <ExportMenu runId={run.id} timed={run.timed} />
        {store?.kind === 'import' && <StoreMenu store={store} />}
      </PageHeader>
      <RunView
        {...loaded}
        run={shown}
        moment={moment ?? end}
        store={store}
        recorded
        replayed={replayed}
        banners={store?.kind === 'import' ? withLogBanners(banners, store) : banners}
        rows={(view) =>
          rest ? (
            <Button look="quiet" icon={History} onClick={rest.load}>
              Load all events, to replay them
            </Button>
          ) : (
            end && !loading && !loaded.error && <Scrubber {...{ replay, end, view }} />
          )
        }
        details={(props) => (
          <RunDetails {...props} tabs={[{ id: 'notes', label: 'Notes', badge: run.notes.length, content: notes }]} />
        )}
      />
    </>
  );
}

function About({ run, store }: { run: Run; store: Store | undefined }): ReactNode {
  const name = <bdi>{run.storeName}</bdi>;
  return (
    <>
      {store ? (
        <Link href={storeHref(store.id)} className="text-ink underline underline-offset-2">
          {name}
        </Link>
      ) : (
        name
      )}
      {['', describeStart(run), ...describeScope(run.scope), ...(store ? [] : ['no longer attached'])].join(' · ')}
    </>
  );
}
