'use client';

import { Check, CircleAlert, X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { Button } from './button';
import { useSignal } from './signal';
import { currentToast } from './toast';

const SHOWN_MS = { success: 4000, failure: 15_000 };

export function ToastView(): ReactNode {
  const toast = useSignal(currentToast);
  useEffect(() => {
    if (!toast) return;
    const timer = setTimeout(() => currentToast.set(null), SHOWN_MS[toast.kind]);
    return () => clearTimeout(timer);
  }, [toast]);
  if (!toast) return null;

  const failed = toast.kind === 'failure';
  const Icon = failed ? CircleAlert : Check;
  return (
    <div className="pointer-events-none fixed bottom-4 left-4 right-4 z-50 flex justify-center">
      <div
        role={failed ? 'alert' : 'status'}
        className="pointer-events-auto flex min-w-0 max-w-2xl items-center rounded-xl border border-edge bg-raised p-1 pl-4 shadow-2xl"
      >
        <Icon aria-hidden className={`h-4 w-4 shrink-0 ${failed ? 'text-bad' : ''}`} />
        <p className="mx-3 min-w-0 break-words py-1">{toast.text}</p>
        <Button icon={X} look="quiet" label="Close message" onClick={() => currentToast.set(null)} />
      </div>
    </div>
  );
}
