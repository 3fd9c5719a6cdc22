import NextLink from 'next/link';
import { createContext, useContext, type ComponentProps, type ReactNode } from 'react';
import { setAddress } from './use-url';
import { showToast } from './toast';

/** Whether the server is out of reach, so that no other screen can be fetched. */
export const ServerLost = createContext(false);

/** Never prefetched: the thread that would draw those pages also relays the sync's events. */
export function Link(props: ComponentProps<typeof NextLink> & { href: string }): ReactNode {
  const isLost = useContext(ServerLost);
  const onNavigate = (event: { preventDefault: () => void }): void => {
    const isThisPage = props.href.split('?')[0] === window.location.pathname;
    if (isThisPage || isLost) event.preventDefault();
    if (isThisPage) setAddress(props.href, 'pushState');
    // The browser's own error page would never reconnect.
    else if (isLost) showToast('That screen cannot be opened until the server is back.', 'failure');
  };
  return <NextLink prefetch={false} onNavigate={onNavigate} {...props} />;
}
