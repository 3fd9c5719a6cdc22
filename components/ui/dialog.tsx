import { X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { Button } from './button';
import { useAction } from './use-action';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is mounted. The browser keeps the focus inside it, and closes it on Escape. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    const opener = document.activeElement;
    dialog?.showModal();
    return () => {
      dialog?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog
      ref={ref}
      aria-labelledby={titleId}
      onClose={onClose}
      className="fixed bottom-0 top-0 !m-auto max-h-[94vh] w-[32rem] max-w-[94vw] overflow-y-auto whitespace-normal rounded-xl border border-line bg-panel p-5 text-ink shadow-2xl"
    >
      <h2 id={titleId} className="mb-3 break-words pr-10 text-lg font-semibold">
        {title}
      </h2>
      {children}
      <Button icon={X} look="quiet" label="Close" className="absolute right-3 top-3" onClick={onClose} />
    </dialog>
  );
}

interface FormDialogProps extends DialogProps {
  submit: string;
  danger?: boolean;
  disabled?: boolean;
  /** The dialog closes if this succeeds, and shows the reason if it fails. */
  onSubmit: () => Promise<unknown>;
}

export function FormDialog({ submit, danger, disabled, onSubmit, children, ...dialog }: FormDialogProps): ReactNode {
  const action = useAction('inline');
  return (
    <Dialog {...dialog}>
      <form
        className="grid grid-cols-1 gap-3"
        onSubmit={(event) => {
          event.preventDefault();
          action.run(() => onSubmit().then(dialog.onClose));
        }}
      >
        {children}
        {action.error && (
          <p role="alert" className="break-words rounded-lg bg-bad/10 px-3 py-2 text-bad">
            {action.error}
          </p>
        )}
        <div className="mt-2 flex justify-end space-x-2">
          <Button onClick={dialog.onClose}>Back</Button>
          <Button type="submit" look={danger ? 'danger' : 'primary'} disabled={disabled} aria-busy={action.busy}>
            {action.busy ? 'Working…' : submit}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
