import { useRef, useState } from 'react';
import { showToast } from './toast';

export interface Action {
  /** Does nothing while the last task is still under way, so that a double tap sends one command. */
  run: (task: () => Promise<unknown>) => void;
  busy: boolean;
  error: string | null;
}

/** Runs commands. A failure shows as a toast, unless the caller shows `error` in its own form. */
export function useAction(failures: 'toast' | 'inline' = 'toast'): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false, error: null });
  // State reaches React only with the next drawing, which a second tap can beat.
  const isUnderWay = useRef(false);
  const settle = (error: string | null): void => {
    isUnderWay.current = false;
    setState({ busy: false, error });
    if (error !== null && failures === 'toast') showToast(error, 'failure');
  };
  const run: Action['run'] = (task) => {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    setState({ busy: true, error: null });
    new Promise((resolve) => resolve(task())).then(
      () => settle(null),
      ({ message }: Error) => settle(message),
    );
  };
  return { run, ...state };
}
