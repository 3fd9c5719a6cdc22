import { WifiOff } from 'lucide-react';
import { Suspense, useSyncExternalStore, type ReactNode } from 'react';
import { useConnection, useSnapshot } from '../live/use-live';
import { Empty, Loading } from '../ui/states';

const never = (): (() => void) => () => undefined;

/** Screens are drawn only in the browser, and only once there is a snapshot to draw. */
export function AwaitSnapshot({ children }: { children: ReactNode }): ReactNode {
  const isHydrated = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  const journal = useSnapshot((snapshot) => snapshot.journal);
  const connection = useConnection();
  const loading = <Loading what="the mediastores" still={!isHydrated} />;
  if (isHydrated && journal !== undefined) {
    // Another journal has other runs under the same ids, so nothing that a screen remembers holds for it.
    return (
      <Suspense key={journal} fallback={loading}>
        {children}
      </Suspense>
    );
  }
  return (
    <>
      <title>Syncscope</title>
      {connection.state === 'lost' ? (
        <Empty icon={WifiOff} title="Syncscope cannot be reached">
          {connection.refusal ?? 'This page keeps trying, and fills in as soon as the server answers.'}
        </Empty>
      ) : (
        loading
      )}
    </>
  );
}
