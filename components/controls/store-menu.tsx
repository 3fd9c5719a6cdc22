import { DatabaseBackup, FileSearch, FolderTree, SlidersHorizontal, Trash2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { isEngineStore, type Store } from '@/lib/run/overview';
import { UnitDatabaseDialog } from '../imports/unit-database-dialog';
import { commands } from '../live/commands';
import { useAbilities } from '../live/use-live';
import { FormDialog } from '../ui/dialog';
import { withQuery } from '../ui/links';
import { Menu, type MenuItem } from '../ui/menu';
import { SyncDialog } from './sync-dialog';

type Asking = 'sync' | 'reset' | 'names' | 'forget';

const FORGETTING: Record<'engine' | 'log' | 'import', string> = {
  engine: 'It leaves the list, and a sync under way is cancelled. Its files are not touched, and its runs stay.',
  log: 'It leaves the list, and is no longer followed. The log file is not touched.',
  import: 'Its runs are deleted from Syncscope. The file that you imported is not touched.',
};

/** The rarer commands for a store, each behind a dialog. */
export function StoreMenu({ store }: { store: Store }): ReactNode {
  const { mayChange, canReach, canSync } = useAbilities();
  const [asking, setAsking] = useState<Asking | null>(null);
  const router = useRouter();
  if (!mayChange) return null;

  const isOurs = isEngineStore(store);
  const isUnit = store.kind === 'log' || store.runs.some((run) => run.source === 'unit');
  const item = (ask: Asking, label: string, icon: MenuItem['icon'], enabled: boolean): MenuItem => {
    return { label, icon, disabled: !enabled, onSelect: () => setAsking(ask) };
  };
  const onClose = (): void => setAsking(null);
  const forget = async (): Promise<void> => {
    await commands.forget(store.id);
    if (window.location.pathname !== '/') router.push('/');
  };

  return (
    <div>
      <Menu
        label={`More for ${store.name}`}
        items={[
          isOurs && item('sync', 'Sync with options…', SlidersHorizontal, canSync),
          isOurs && {
            label: "Audit a unit's database",
            icon: FileSearch,
            disabled: !canReach,
            onSelect: () => router.push(withQuery('/audit', { store: store.id })),
          },
          isOurs && item('reset', 'Reset the database…', DatabaseBackup, canSync),
          isUnit && item('names', 'Name the folders…', FolderTree, canReach),
          item('forget', 'Forget…', Trash2, canReach),
        ]}
      />
      {asking === 'sync' && <SyncDialog store={store} onClose={onClose} />}
      {asking === 'names' && <UnitDatabaseDialog store={store} onClose={onClose} />}
      {asking === 'reset' && (
        <FormDialog
          title={`Reset ${store.name}?`}
          submit="Reset and sync"
          danger
          onSubmit={() => commands.reset(store.id)}
          onClose={onClose}
        >
          <p className="text-muted">
            Its database is emptied, and every file is indexed again. The medium is not touched.
          </p>
        </FormDialog>
      )}
      {asking === 'forget' && (
        <FormDialog title={`Forget ${store.name}?`} submit="Forget" danger onSubmit={forget} onClose={onClose}>
          <p className="text-muted">
            {FORGETTING[store.kind === 'log' || store.kind === 'import' ? store.kind : 'engine']}
          </p>
        </FormDialog>
      )}
    </div>
  );
}
