import '@fontsource-variable/inter/wght.css';
import './globals.css';
import type { ReactNode } from 'react';
import { LiveProvider } from '@/components/live/live-provider';
import { THEME_SCRIPT } from '@/components/shell/theme';
import { ToastView } from '@/components/ui/toast-view';

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>
        <noscript>
          <p className="p-4">
            This page needs JavaScript. <a href="/plain">The plain page</a> shows the same status without it.
          </p>
        </noscript>
        <LiveProvider>{children}</LiveProvider>
        <ToastView />
      </body>
    </html>
  );
}
