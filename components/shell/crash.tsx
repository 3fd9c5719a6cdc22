import { CircleAlert } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { Button } from '../ui/button';
import { Empty } from '../ui/states';

const RETRY_MS = 15_000;

/** A screen that threw. No one may be there to press the button, so it also tries again by itself. */
export function Crash({ error, reset }: { error: Error; reset: () => void }): ReactNode {
  useEffect(() => {
    const timer = setTimeout(reset, RETRY_MS);
    return () => clearTimeout(timer);
  }, [error, reset]);
  const reload = <Button onClick={() => window.location.reload()}>Reload</Button>;
  return (
    <main className="flex h-screen items-center">
      <Empty icon={CircleAlert} title="This screen could not be drawn" actions={reload}>
        Syncs are not affected. {error.message}
      </Empty>
    </main>
  );
}
