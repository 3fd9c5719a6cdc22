import { useState, type ReactNode } from 'react';
import type { JournalEvent } from '@/lib/events/types';
import { get } from '../live/http';
import { useAction } from '../ui/use-action';
import { useSnapshot } from '../live/use-live';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { EventDetail } from './event-detail';

/** Takes events one at a time, as an mm-sync client does. It is the only way to meet NONE and BUFFER_TOO_SMALL. */
export function PullDialog({ from, onClose }: { from: number; onClose: () => void }): ReactNode {
  const newest = useSnapshot((snapshot) => snapshot.seq) ?? 0;
  const [after, setAfter] = useState(String(from));
  const [maxBytes, setMaxBytes] = useState('4096');
  const [answer, setAnswer] = useState<JournalEvent>();
  const action = useAction('inline');

  const pull = async (): Promise<void> => {
    const event = await get<JournalEvent>('/api/events/next', { after, maxBytes });
    setAnswer(event);
    setAfter(String(event.seq));
  };

  return (
    <Dialog title="Pull one event" onClose={onClose}>
      <p className="mb-3 text-muted">
        Asks for the next event of the whole service, as <code>mm_sync_events_get()</code> does. Past the newest the
        answer is NONE; with too few bytes it is BUFFER_TOO_SMALL.
      </p>
      <form
        className="grid grid-cols-2 gap-3"
        onSubmit={(event) => {
          event.preventDefault();
          action.run(pull);
        }}
      >
        <TextField label="After event" type="number" min={0} required value={after} onChange={setAfter} />
        <TextField label="Buffer, in bytes" type="number" min={0} value={maxBytes} onChange={setMaxBytes} />
        <Button onClick={() => setAfter(String(newest))}>Skip to the newest</Button>
        <Button type="submit" look="primary">
          Pull
        </Button>
      </form>
      <div role="status" tabIndex={0} className="mt-3 h-56 overflow-auto rounded-lg bg-page p-3">
        {action.error ? (
          <p className="text-bad">{action.error}</p>
        ) : answer ? (
          <EventDetail event={answer} />
        ) : (
          <p className="text-muted">The answer shows here.</p>
        )}
      </div>
    </Dialog>
  );
}
