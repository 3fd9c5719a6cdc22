import type { ReactNode } from 'react';
import { eventClass, eventMeaning } from '@/lib/events/catalogue';
import type { JournalEvent } from '@/lib/events/types';

/** Some events list thousands of folders or problems. */
const MOST_CHARACTERS = 20_000;

export function EventDetail({ event }: { event: JournalEvent }): ReactNode {
  const { type, code, seq, data, detail } = event;
  const payload = JSON.stringify({ data, detail }, null, 2);
  return (
    <>
      <p className="break-words">
        <code className="mr-2 font-semibold">{type}</code>{' '}
        <span className="caption">
          {code !== undefined && `code ${code} · `}class {eventClass(type)} · seq {seq}
        </span>
      </p>
      <p className="text-muted">{eventMeaning(type)}</p>
      <pre className="mt-2 whitespace-pre-wrap break-words text-xs">
        {payload.length > MOST_CHARACTERS ? `${payload.slice(0, MOST_CHARACTERS)}…` : payload}
      </pre>
    </>
  );
}
