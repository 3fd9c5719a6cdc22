'use client';

import { useQueryClient } from '@tanstack/react-query';
import { ArrowLeft, DatabaseZap, LoaderCircle, SlidersHorizontal } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { AuditResponse } from '@/lib/api/audit';
import { isEngineStore, type Store } from '@/lib/run/overview';
import { storeApi } from '../live/commands';
import { send } from '../live/http';
import { useAbilities, useSnapshot } from '../live/use-live';
import { usePage } from '../live/use-page';
import { NotFound } from '../shell/not-found';
import { PageHeader } from '../shell/page-header';
import { Button, ButtonLink } from '../ui/button';
import { cx } from '../ui/classes';
import { storeHref, withQuery } from '../ui/links';
import { Empty, Failed, Loading } from '../ui/states';
import { useAction } from '../ui/use-action';
import { useParam, useSettled, useUrlState } from '../ui/use-url';
import { AuditSummaryPanel, DifferenceList } from './audit-result';

/** /audit?store=ID */
export function AuditScreen(): ReactNode {
  const id = useParam('store');
  const store = useSnapshot(({ stores }) => stores.find((listed) => listed.id === id));
  if (store && isEngineStore(store)) return <StoreAudit key={store.id} store={store} />;
  return <NotFound title="There is no such mediastore">An audit starts from the menu of a stick's own page.</NotFound>;
}

function StoreAudit({ store }: { store: Store }): ReactNode {
  const path = `${storeApi(store.id)}/audit`;
  const queryKey = ['audit', store.id];
  const [kind, setKind] = useUrlState('kind');
  const [search, setSearch] = useUrlState('q');
  const list = usePage<AuditResponse>(queryKey, path, { kind, q: useSettled(search) });
  const { mayChange, canReach } = useAbilities();
  const client = useQueryClient();
  const action = useAction('inline');
  const input = useRef<HTMLInputElement>(null);

  const start = (file: File | undefined): void => {
    if (!file) return;
    action.run(async () => {
      await send('POST', withQuery(path, { name: file.name, limit: 1 }), file);
      setKind('');
      setSearch('');
      await client.resetQueries({ queryKey });
    });
  };
  const isOver = useFileDrop(mayChange ? start : null);
  const audit = list.page?.audit;
  const choose = mayChange && (
    <Button
      look={audit ? 'plain' : 'primary'}
      disabled={action.busy || !canReach}
      onClick={() => input.current?.click()}
    >
      {audit ? 'Audit another database' : 'Choose the database'}
    </Button>
  );

  return (
    <>
      <PageHeader title={`Audit of ${store.name}`} about="A unit's database, held against the files on the stick">
        {audit && choose}
        <ButtonLink icon={SlidersHorizontal} href={storeHref(store.id, { tab: 'profile' })}>
          Profile
        </ButtonLink>
        <ButtonLink icon={ArrowLeft} href={storeHref(store.id)}>
          Back to the store
        </ButtonLink>
      </PageHeader>
      <input
        ref={input}
        type="file"
        hidden
        aria-label="The unit's database"
        onChange={({ target }) => {
          start(target.files?.[0]);
          // Otherwise the same file, copied anew from the unit, would be no change.
          target.value = '';
        }}
      />
      {action.error && (
        <p role="alert" className="break-words rounded-xl bg-bad/10 px-4 py-3 text-bad">
          {action.error} {audit && `Below is the earlier audit, of ${audit.name}.`}
        </p>
      )}
      {action.busy ? (
        <p role="status" className="panel flex items-center justify-center p-10 text-muted">
          <LoaderCircle aria-hidden className="mr-2 h-4 w-4 shrink-0 animate-spin" />
          Reading the whole stick. This takes about as long as its first sync.
        </p>
      ) : !list.page ? (
        list.error ? (
          <Failed what="the audit" error={list.error} retry={list.retry} />
        ) : (
          <Loading what="the audit" />
        )
      ) : audit && !isOver ? (
        <>
          <AuditSummaryPanel audit={audit} />
          <DifferenceList {...{ audit, list, kind, setKind, search, setSearch }} />
        </>
      ) : (
        <div className={cx('flex rounded-xl border-2 border-dashed py-10', isOver ? 'border-ink' : 'border-line')}>
          <Empty
            icon={DatabaseZap}
            title={mayChange ? "Drop a copy of the unit's database here" : 'No audit yet'}
            actions={choose}
          >
            An audit lists the songs that the unit lacks, and the rows, tags and playlists that differ. The store's
            profile tells what is left out by design from what is a bug. Neither the stick nor the database is changed.
          </Empty>
        </div>
      )}
    </>
  );
}

/** Takes a file dropped anywhere in the window, ahead of the importer. Returns whether one is being held over it. */
function useFileDrop(onFile: ((file: File | undefined) => void) | null): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    if (!onFile) return;
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') onFile(event.dataTransfer.files[0]);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) window.addEventListener(type, onDrag, true);
    return () => types.forEach((type) => window.removeEventListener(type, onDrag, true));
  });
  return isOver;
}
