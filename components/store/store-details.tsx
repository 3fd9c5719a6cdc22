import type { ReactNode } from 'react';
import { isEngineStore, type Store } from '@/lib/run/overview';
import { useIsControllable } from '../controls/sync-buttons';
import { ExplainPanel } from '../explain/explain-panel';
import { FaultsPanel } from '../faults/faults-panel';
import { HistoryPanel } from '../history/history-panel';
import { LibraryPanel } from '../library/library-panel';
import { PlaylistsPanel } from '../library/playlists-panel';
import { ProfilePanel } from '../profile/profile-panel';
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

  const history: Tab = { id: 'history', label: 'History', content: <HistoryPanel store={store.id} /> };
  if (!isEngineStore(store)) return <RunDetails {...props} tabs={[history]} />;

  const explain: Tab = { id: 'explain', label: 'Find a song', content: <ExplainPanel store={store.id} /> };
  const tabs: Tab[] = [
    { id: 'library', label: 'Library', content: <LibraryPanel store={store.id} /> },
    { id: 'playlists', label: 'Playlists', content: <PlaylistsPanel store={store.id} /> },
    history,
    { id: 'profile', label: 'Profile', content: <ProfilePanel store={store} /> },
  ];
  if (isControllable) {
    const badge = Number(latencyMs > 0) + unreadable.length + Number(pulled) + Number(locked);
    tabs.push({ id: 'faults', label: 'Faults', badge, content: <FaultsPanel store={store} selectedPath={folder} /> });
  }
  return <RunDetails {...props} questions={[explain]} tabs={tabs} />;
}
