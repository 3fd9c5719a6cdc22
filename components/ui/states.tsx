import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button';
import { cx } from './classes';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  actions?: ReactNode;
}

export function Empty({ icon: Icon, title, children, actions }: EmptyProps): ReactNode {
  return (
    <div className="flex max-h-72 min-h-0 flex-1 flex-col items-center justify-center overflow-hidden px-6 py-8 text-center">
      <span className="mb-3 shrink-0 rounded-full bg-raised p-3 text-muted">
        <Icon aria-hidden className="h-5 w-5" />
      </span>
      <p className="max-w-full break-words text-base font-medium">{title}</p>
      {children && <p className="mt-1 w-full max-w-md break-words text-muted">{children}</p>}
      {actions && (
        <div className="mt-4">
          <div className="cluster justify-center">{actions}</div>
        </div>
      )}
    </div>
  );
}

/** `still` is for while the page's scripts load: a slow head unit would spend that time on turning the icon. */
export function Loading({ what, still }: { what: string; still?: boolean }): ReactNode {
  return (
    <p role="status" className="flex max-h-72 flex-1 items-center justify-center p-10 text-muted">
      <LoaderCircle aria-hidden className={cx('mr-2 h-4 w-4', !still && 'animate-spin')} />
      Loading {what}…
    </p>
  );
}

export function Failed({ what, error, retry }: { what: string; error: Error; retry: () => void }): ReactNode {
  return (
    <Empty icon={CircleAlert} title={`Could not load ${what}`} actions={<Button onClick={retry}>Try again</Button>}>
      {error.message}
    </Empty>
  );
}
