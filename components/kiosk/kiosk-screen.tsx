'use client';

import { ChevronRight, HardDrive } from 'lucide-react';
import { Suspense, lazy, useEffect, useState, type ReactNode } from 'react';
import type { Store } from '@/lib/run/overview';
import { isOpen } from '@/lib/run/run';
import { gravestOf, worstFirst } from '@/lib/run/worst-first';
import { useNow, useSnapshot } from '../live/use-live';
import { AwaitSnapshot } from '../shell/await-snapshot';
import { Button } from '../ui/button';
import { moveFocus } from '../ui/move-focus';
import { Empty, Loading } from '../ui/states';
import { useSize, useTargetPx } from '../ui/use-size';
import { setParams, useParam } from '../ui/use-url';
import { chooseGrid, chooseLayout } from './grid';
import { KioskBar } from './kiosk-bar';
import { KioskTile, TILE_LAYOUTS } from './kiosk-tile';

/** The tree and the problems are fetched on the first tap, so that the kiosk itself starts quickly. */
const KioskStore = lazy(async () => ({ default: (await import('./kiosk-store')).KioskStore }));

const TARGET_REM = 2.75;
/** In rem. Smaller than this, a tile cannot be read at arm's length, and the stores take turns on pages instead. */
const LEAST_TILE = { width: 15, height: 5.75 };
const TEXT_REM = { least: 1, most: 1.75 };
/** Everything is sized in rem, and so grows with the screen: 16 px at 480 lines, 24 px at 720. */
const SCALE = `html { font-size: max(16px, min(3.334vh, 1.5vw)); overflow: hidden; overscroll-behavior: none } html:root { --target: ${TARGET_REM}rem }`;

/** Nothing here leads to another screen, from which a head unit may have no way back: no link, swipe or long press. */
export function KioskScreen(): ReactNode {
  return (
    <main
      className="flex h-screen select-none flex-col overflow-hidden p-2"
      onContextMenu={(event) => event.preventDefault()}
    >
      <style>{SCALE}</style>
      <AwaitSnapshot>
        <Kiosk />
      </AwaitSnapshot>
    </main>
  );
}

const openStore = (store: string | null, folder?: string): void => setParams({ store, folder }, 'pushState');

function Kiosk(): ReactNode {
  const stores = useSnapshot((snapshot) => snapshot.stores) ?? [];
  const openedId = useParam('store');
  const opened = stores.find((store) => store.id === openedId);

  // A rotary knob sends arrow keys and Enter, and often has no Tab.
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || event.target instanceof HTMLInputElement) return;
      if (event.key === 'Escape') openStore(null);
      else moveFocus(event, 'button:not(:disabled), [role=tree], [role=listbox]');
    };
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  }, []);

  return (
    <>
      <title>Kiosk · Syncscope</title>
      {opened ? (
        <Suspense fallback={<Loading what={opened.name} />}>
          <KioskStore store={opened} onBack={() => openStore(null)} />
        </Suspense>
      ) : (
        <Tiles stores={stores} />
      )}
    </>
  );
}

function Tiles({ stores }: { stores: Store[] }): ReactNode {
  const [ref, { widthPx, heightPx }] = useSize();
  const [turns, setTurns] = useState(0);
  const remPx = useTargetPx() / TARGET_REM;
  const room = { width: widthPx / remPx, height: heightPx / remPx };
  const { columns, rows, tile } = chooseGrid(stores.length, room, LEAST_TILE);
  const { detail, size } = chooseLayout(tile, TILE_LAYOUTS, TEXT_REM.least);
  // A stall shows by the passing of time alone.
  const now = useNow(stores.some((store) => store.runs.some(isOpen)));
  const perPage = columns * rows;
  const pages = Math.max(1, Math.ceil(stores.length / perPage));
  const page = turns % pages;

  return (
    <>
      <KioskBar stores={stores} onOpen={openStore}>
        {pages > 1 && (
          <Button icon={ChevronRight} onClick={() => setTurns(page + 1)}>
            Page {page + 1} of {pages}
          </Button>
        )}
      </KioskBar>
      <div
        ref={ref}
        className="mt-2 grid min-h-0 flex-1 gap-2"
        style={{
          gridTemplate: `repeat(${rows}, minmax(0, 1fr)) / repeat(${columns}, minmax(0, 1fr))`,
          fontSize: `${Math.min(size, TEXT_REM.most)}rem`,
        }}
      >
        {worstFirst(stores, now)
          .slice(page * perPage, (page + 1) * perPage)
          .map((store) => (
            <KioskTile
              key={store.id}
              store={store}
              gravest={gravestOf(store, now)}
              detail={detail}
              onOpen={openStore}
            />
          ))}
        {stores.length === 0 && (
          <div className="panel flex items-center">
            <Empty icon={HardDrive} title="No mediastores">
              Each one appears here as soon as it is attached.
            </Empty>
          </div>
        )}
      </div>
    </>
  );
}
