import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { bringIntoView } from './bring-into-view';
import { Button } from './button';

interface DetailPaneProps {
  label: string;
  onClose: () => void;
  children: ReactNode;
}

/** Opens under a list, with all that the chosen row has no room for. */
export function DetailPane({ label, onClose, children }: DetailPaneProps): ReactNode {
  return (
    <section
      ref={bringIntoView}
      aria-label={label}
      className="flex max-h-[55%] shrink-0 border-t border-line bg-raised/50"
    >
      <div tabIndex={0} className="min-w-0 flex-1 overflow-auto break-words p-3">
        {children}
      </div>
      <Button icon={X} look="quiet" label="Close the details" className="m-1" onClick={onClose} />
    </section>
  );
}
