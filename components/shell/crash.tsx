import { CircleAlert } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { useConnection } from '../live/use-live';
import { Button } from '../ui/button';
import { Empty } from '../ui/states';

const RELOAD_MS = 15_000;

const reload = (): void => window.location.reload();

/** A screen that threw. No one may be there to press the button, so it also reloads once the server answers. */
export function Crash({ error }: { error: Error }): ReactNode {
  const isLive = useConnection().state === 'live';
  useEffect(() => {
    if (!isLive) return;
    const timer = setTimeout(reload, RELOAD_MS);
    return () => clearTimeout(timer);
  }, [isLive]);
  return (
    <main className="flex h-screen items-center">
      <Empty
        icon={CircleAlert}
        title="This screen could not be drawn"
        actions={<Button onClick={reload}>Reload</Button>}
      >
        Syncs are not affected. {error.message}
      </Empty>
    </main>
  );
}
