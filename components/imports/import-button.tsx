import { Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useAbilities } from '../live/use-live';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { Select, type Option } from '../ui/fields';
import { FileField } from './file-field';
import { useImport } from './use-import';

const NUMBERINGS: Option[] = [
  ['', "A log's error numbers: as the server has them (--qnx)"],
  ['7.0', "A log's error numbers are those of QNX 7.0"],
  ['6.6', "A log's error numbers are those of QNX 6.6"],
];

export function ImportButton(): ReactNode {
  const { mayChange, canReach } = useAbilities();
  const [open, setOpen] = useState(false);
  if (!mayChange) return null;
  return (
    <>
      <Button icon={Upload} disabled={!canReach} onClick={() => setOpen(true)}>
        Import
      </Button>
      {open && <ImportDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function ImportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [file, setFile] = useState<File>();
  const [qnx, setQnx] = useState('');
  const importFile = useImport();
  return (
    <FormDialog
      title="Import a run or a log"
      submit="Import"
      disabled={!file}
      onSubmit={async () => file && importFile(file, qnx)}
      onClose={onClose}
    >
      <p className="text-muted">
        A run exported from Syncscope, or what <code>mmsyncclient -e</code> printed on a head unit, as text or in a DLT
        capture. It may be gzipped. You can also drop the file on any screen.
      </p>
      <FileField label="File" onChange={setFile} />
      <Select label="QNX version" options={NUMBERINGS} value={qnx} onChange={setQnx} />
    </FormDialog>
  );
}
