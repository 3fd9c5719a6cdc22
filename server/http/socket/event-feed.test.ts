import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { SocketAuth } from '@/lib/api/socket';
import type { JournalEvent } from '@/lib/events/types';
import { Journal } from '../../journal/journal';
import { tempDir, until } from '../../testing';
import { EventFeed } from './event-feed';
import type { Broadcast } from './feed';

type Client = ReturnType<typeof connect>;

const broadcast: Broadcast = (outlets, name, ...[body]) => {
  for (const client of outlets as Client[]) {
    expect(client.ready).toBe(true);
    client.ready = false;
    client.messages.push(body);
    if (name === 'reset') client.resets.push((body as { seq: number }).seq);
    else client.seqs.push(...(body as JournalEvent[]).map(({ seq }) => seq));
  }
};

function openFeed() {
  const { journal } = Journal.open(join(tempDir(), 'journal.db'), 200);
  const feed = new EventFeed(journal, broadcast);
  onTestFinished(() => {
    feed.close();
    journal.close();
  });
  const write = (count: number, bytes = 10) => {
    const data = { message: 'é'.repeat(bytes / 2) };
    journal.append(Array(count).fill({ time: 1, store: null, type: 'SYNCSCOPE_JOURNAL_REPLACED', data }));
  };
  return { journal, feed, write };
}

/** A connection that takes one message, and the next only after `drain`. */
function connect(feed: EventFeed, auth: SocketAuth) {
  const client = {
    ready: true,
    seqs: [] as number[],
    id: 'client',
    messages: [] as unknown[],
    resets: [] as number[],
    end: (): void => feed.remove(client),
    drop: () => expect.unreachable(),
    drain() {
      client.ready = true;
      feed.wake();
    },
    reach: (seq: number): Promise<unknown> =>
      until(`event ${seq}`, async () => {
        for (let turn = 0; turn < 50; turn += 1) await nextTurn(client.drain());
        return client.seqs.at(-1) === seq;
      }),
  };
  feed.add(client, auth);
  return client;
}

const range = (after: number, last: number) => Array.from({ length: last - after }, (_, index) => after + index + 1);

describe('the event feed', () => {
  it('gives every client every event once and in order, however writes, joins and stalls interleave', async () => {
    const step = fc.oneof(
      fc.record({ write: fc.integer({ min: 1, max: 30 }), bytes: fc.constantFrom(10, 2000, 100_000) }),
      fc.record({ join: fc.nat() }),
      fc.record({ drain: fc.nat() }),
      fc.record({ leave: fc.nat() }),
      fc.record({ flush: fc.boolean() }),
    );
    const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
      const { journal, feed, write } = openFeed();
      const clients: { after: number; client: Client }[] = [];
      for (const next of steps) {
        if ('write' in next) write(next.write, next.bytes);
        else if ('drain' in next) clients[next.drain % clients.length]?.client.drain();
        else if ('leave' in next) clients.splice(next.leave % (clients.length + 1), 1)[0]?.client.end();
        else if ('flush' in next) await (next.flush ? new Promise((done) => setTimeout(done, 26)) : nextTurn());
        else {
          const after = next.join % (journal.overview.seq + 1);
          clients.push({ after, client: connect(feed, { after }) });
        }
      }
      write(1);
      for (const { after, client } of clients) {
        await client.reach(journal.overview.seq);
        expect(client.seqs).toEqual(range(after, journal.overview.seq));
        expect(client.resets).toEqual([]);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 20 });
  });

  it('shares a live message among its clients', async () => {
    const { feed, write } = openFeed();
    const [a, b] = [connect(feed, {}), connect(feed, {})];
    write(3);
    await b.reach(3);
    expect(a.messages).toHaveLength(1);
    expect(a.messages[0]).toBe(b.messages[0]);
  });

  it('resets a client that falls further behind than it asked to, and goes on from there', async () => {
    const { feed, write } = openFeed();
    write(50);
    const client = connect(feed, { after: 0, maxLag: 10 });
    await nextTurn();
    write(2);
    await client.reach(52);
    expect([client.resets, client.seqs]).toEqual([[50], [51, 52]]);
  });
});
