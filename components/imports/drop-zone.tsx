import { LoaderCircle, Upload } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { useAction } from '../ui/use-action';
import { useAbilities } from '../live/use-live';
import { useImport } from './use-import';

/** Makes the whole window take a dropped file. */
export function DropZone(): ReactNode {
  const { mayChange } = useAbilities();
  const [isOver, setOver] = useState(false);
  const action = useAction();
  const importFile = useImport();

  useEffect(() => {
    if (!mayChange) return;
    const onDrag = (event: DragEvent): void => {
      // An open dialog has a file field of its own, and a part of the page may have taken the drop.
      if (event.defaultPrevented || document.querySelector('dialog[open]')) return setOver(false);
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      const files = event.type === 'drop' ? Array.from(event.dataTransfer.files) : [];
      if (files.length === 0) return;
      action.run(async () => {
        for (const file of files) await importFile(file);
      });
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) window.addEventListener(type, onDrag);
    return () => types.forEach((type) => window.removeEventListener(type, onDrag));
  });

  if (action.busy) {
    return (
      <p
        role="status"
        className="fixed bottom-4 left-4 z-40 flex items-center rounded-xl border border-edge bg-raised px-4 py-3 shadow-2xl"
      >
        <LoaderCircle aria-hidden className="mr-2 h-4 w-4 animate-spin" />
        Importing…
      </p>
    );
  }
  return (
    isOver && (
      <div className="pointer-events-none fixed bottom-0 left-0 right-0 top-0 z-40 !m-0 flex bg-page/90 p-6">
        <p className="flex flex-1 items-center justify-center rounded-2xl border-2 border-dashed border-edge text-lg font-medium">
          <Upload aria-hidden className="mr-3" />
          Drop an exported run, a head unit's log or a DLT capture
        </p>
      </div>
    )
  );
}
