import { useState, type ReactNode } from 'react';
import type { Store } from '@/lib/run/overview';
import { commands } from '../live/commands';
import { FormDialog } from '../ui/dialog';
import { FileField } from './file-field';

export function UnitDatabaseDialog({ store, onClose }: { store: Store; onClose: () => void }): ReactNode {
  const [file, setFile] = useState<File>();
  return (
    <FormDialog
      title="Name the folders"
      submit="Use these names"
      disabled={!file}
      onSubmit={async () => file && commands.nameFolders(store.id, file)}
      onClose={onClose}
    >
      <p className="text-muted">
        A log gives folders by id alone. Their names come from the <code>folders</code> table in a copy of the unit's
        SQLite database.
      </p>
      <FileField label="The unit's database" onChange={setFile} />
    </FormDialog>
  );
}
