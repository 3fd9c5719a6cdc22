import { useMutation } from '@tanstack/react-query';
import { showToast } from '../ui/toast';

export interface Action {
  /** Does nothing while the last task is still under way, so that a double tap sends one command. */
  run: (task: () => Promise<unknown>) => void;
  busy: boolean;
  error: string | null;
}

/** Runs commands. A failure shows as a toast, unless the caller shows `error` in its own form. */
export function useAction(failures: 'toast' | 'inline' = 'toast'): Action {
  const { mutate, isPending, error } = useMutation({
    mutationFn: (task: () => Promise<unknown>) => task(),
    onError: ({ message }) => failures === 'toast' && showToast(message, 'failure'),
  });
  return { run: (task) => (isPending ? undefined : mutate(task)), busy: isPending, error: error?.message ?? null };
}
