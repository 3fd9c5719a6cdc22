import type { ReactNode } from 'react';
import { isEngineStore, type Store } from '@/lib/run/overview';
import { useIsControllable } from '../controls/sync-buttons';
import { FaultsPanel } from '../faults/faults-panel';
import { HistoryPanel } from '../history/history-panel';
import { LibraryPanel } from '../library/library-panel';
import { PlaylistsPanel } from '../library/playlists-panel';
import { RunDetails, type DetailsProps } from '../run/run-details';
import type { Tab } from '../ui/tabs';
import { useParam } from '../ui/use-url';

export type StoreDetailsProps = DetailsProps & { store: Store };

/** A run's tabs, and those of its store. */
export function StoreDetails(props: StoreDetailsProps): ReactNode {
  const { store } = props;
  const folder = useParam('folder');
  const isControllable = useIsControllable(store);
  const { latencyMs, unreadable, pulled, locked = false } = store.faults;

  const tabs: Tab[] = [{ id: 'history', label: 'History', content: <HistoryPanel store={store.id} /> }];
  if (isEngineStore(store)) {
    tabs.unshift(
      { id: 'library', label: 'Library', content: <LibraryPanel store={store.id} /> },
      { id: 'playlists', label: 'Playlists', content: <PlaylistsPanel store={store.id} /> },
    );
  }
  if (isControllable) {
    const badge = Number(latencyMs > 0) + unreadable.length + Number(pulled) + Number(locked);
    tabs.push({ id: 'faults', label: 'Faults', badge, content: <FaultsPanel store={store} selectedPath={folder} /> });
  }

  return <RunDetails {...props} tabs={tabs} />;
}
