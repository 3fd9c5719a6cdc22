import { useState, type ReactNode } from 'react';
import { PASS, PASS_NAMES, type PassName } from '@/lib/events/passes';
import { PASS_LABEL } from '@/lib/run/words';
import type { Store } from '@/lib/run/overview';
import { commands } from '../live/commands';
import { PASS_TONE } from '../ui/classes';
import { FormDialog } from '../ui/dialog';
import { Checkbox, TextField } from '../ui/fields';

export function SyncDialog({ store, onClose }: { store: Store; onClose: () => void }): ReactNode {
  const [path, setPath] = useState('/');
  const [passes, setPasses] = useState<readonly PassName[]>(PASS_NAMES);
  const [recursive, setRecursive] = useState(true);
  const [force, setForce] = useState(false);
  const [cancelCurrent, setCancelCurrent] = useState(false);
  const request = { path: path || '/', passes: [...passes], recursive, force, cancelCurrent };

  return (
    <FormDialog
      title={`Sync ${store.name}`}
      submit="Start sync"
      disabled={passes.length === 0}
      onSubmit={() => commands.sync(store.id, request)}
      onClose={onClose}
    >
      <TextField
        label="Path"
        hint="A folder, a file or a playlist, from the store's root."
        value={path}
        onChange={setPath}
      />
      <fieldset>
        <legend className="font-medium">Passes</legend>
        <div className="flex flex-wrap">
          {PASS_NAMES.map((name) => (
            <Checkbox
              key={name}
              label={PASS_LABEL[PASS[name]]}
              className={`mr-6 ${PASS_TONE[PASS[name]]}`}
              value={passes.includes(name)}
              onChange={(on) => setPasses(PASS_NAMES.filter((other) => (other === name ? on : passes.includes(other))))}
            />
          ))}
        </div>
      </fieldset>
      <fieldset>
        <legend className="font-medium">Options</legend>
        <Checkbox label="Include subfolders" hint="recursive" value={recursive} onChange={setRecursive} />
        <Checkbox label="Read all tags again" hint="force" value={force} onChange={setForce} />
        <Checkbox
          label="Cancel the sync under way"
          hint="cancelCurrent"
          value={cancelCurrent}
          onChange={setCancelCurrent}
        />
      </fieldset>
    </FormDialog>
  );
}
