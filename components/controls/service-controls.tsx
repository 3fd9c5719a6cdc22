import { FolderPlus, Power, RotateCcw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ImportButton } from '../imports/import-button';
import { commands } from '../live/commands';
import { useAction } from '../ui/use-action';
import { useAbilities, useSnapshot } from '../live/use-live';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { AddFolderDialog } from './add-folder-dialog';

export function ServiceControls(): ReactNode {
  const { mayChange, canSync } = useAbilities();
  const isDemo = useSnapshot(({ service }) => service.demo);
  const [asking, setAsking] = useState<'folder' | 'shutdown' | null>(null);
  const action = useAction();
  if (!mayChange) return null;

  const onClose = (): void => setAsking(null);
  return (
    <>
      {isDemo && (
        <Button icon={RotateCcw} disabled={!canSync} onClick={() => action.run(commands.restartDemo)}>
          Run the demo again
        </Button>
      )}
      <ImportButton />
      <Button icon={FolderPlus} look="primary" disabled={!canSync} onClick={() => setAsking('folder')}>
        Add a folder
      </Button>
      <Button icon={Power} look="quiet" label="Shut down" disabled={!canSync} onClick={() => setAsking('shutdown')} />
      {asking === 'folder' && <AddFolderDialog onClose={onClose} />}
      {asking === 'shutdown' && (
        <FormDialog
          title="Shut the sync service down?"
          submit="Shut down"
          danger
          onSubmit={commands.shutdown}
          onClose={onClose}
        >
          <p className="text-muted">
            Running syncs abort, and none can start until Syncscope is restarted. The dashboard stays up.
          </p>
        </FormDialog>
      )}
    </>
  );
}
