import { Hono, type Context } from 'hono';
import { z } from 'zod';
import { MAX_EVENTS_PAGE_SIZE, type EventsResponse } from '@/lib/api/responses';
import { eventCode } from '@/lib/events/catalogue';
import type { EventBody, JournalEvent } from '@/lib/events/types';
import { now } from '../../clock';
import type { StoredEvent } from '../../journal/history';
import type { Service } from '../../service/service';
import { limitOf, readId, readQuery, wholeNumber, type ApiEnv } from '../input';

const JSON_TYPE = { 'Content-Type': 'application/json' };

const after = wholeNumber.default(0);
const eventsQuery = z.object({ after, limit: limitOf(1000, MAX_EVENTS_PAGE_SIZE) });
const runEventsQuery = eventsQuery.extend({ before: wholeNumber.optional() });
const nextQuery = z.object({ after, maxBytes: wholeNumber.default(Infinity) });

/** The journal's events, under /api. They go out as the text in which they are stored. */
export function eventRoutes(service: Service): Hono<ApiEnv> {
  const { journal } = service;
  const { history } = journal;

  /** `last` is the event with which the list that is being paged ends. */
  const page = (c: Context, events: StoredEvent[], last: number, floor?: number): Response => {
    const more = (events.at(-1)?.seq ?? last) < last;
    const rest: Omit<EventsResponse, 'events'> = { seq: journal.overview.seq, more, floor };
    const list = events.map(({ event }) => event).join(',');
    return c.body(`{"events":[${list}],${JSON.stringify(rest).slice(1)}`, 200, JSON_TYPE);
  };

  return new Hono<ApiEnv>()
    .get('/events', (c) => {
      const { after, limit } = readQuery(c, eventsQuery);
      return page(c, history.events(after, limit), journal.overview.seq, journal.floor);
    })
    .get('/events/next', (c) => {
      const { after, maxBytes } = readQuery(c, nextQuery);
      const [next] = history.events(after, 1);
      if (!next) return c.json(unjournalled(after, { type: 'MMSYNC_EVENT_NONE', data: {} }));
      const size = Buffer.byteLength(next.event);
      if (size <= maxBytes) return c.body(next.event, 200, JSON_TYPE);
      const data = { first_event: size, all_events: history.eventBytes(after) };
      return c.json(unjournalled(after, { type: 'MMSYNC_EVENT_BUFFER_TOO_SMALL', data }));
    })
    .get('/operations/:id/events', (c) => {
      const run = service.run(readId(c.req.param('id'), 'operation'));
      const { after, before, limit } = readQuery(c, runEventsQuery);
      const from = before === undefined ? after : Math.max(after, history.seqBefore(run.id, before, limit));
      const events = history.runEvents(run.id, from, limit).filter(({ seq }) => seq < (before ?? Infinity));
      return page(c, events, run.lastSeq);
    });
}

/** Its `seq` is the caller's own, so a loop that goes on from each answer's `seq` misses nothing. */
function unjournalled(seq: number, body: EventBody): JournalEvent {
  return { seq, time: now(), store: null, code: eventCode(body.type), ...body };
}
