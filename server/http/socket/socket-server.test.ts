import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { StoresResponse } from '@/lib/api/responses';
import { albumFiles, startServer, tempDir, tempStore, until, type TestServer } from '../../testing';

const snapshot = (server: TestServer) => server.api.get<StoresResponse>('/api/stores');

describe('the socket', () => {
  it.each([[['websocket']], [['polling']], [['polling', 'websocket']]])(
    'sends what followed `after` and then live events, as the journal has them, over %j',
    async (transports) => {
      const server = await startServer({ args: [tempStore(albumFiles(30, 3))] });
      await server.api.idle();
      await server.api.put('/api/stores/stick/faults', { latencyMs: 3 });
      const operation = await server.api.sync('stick', { force: true });
      const client = await server.collect({ after: 5 }, { transports });
      await server.api.finished(operation);

      const journalled = await server.api.events();
      await client.reach(journalled.length);
      expect(client.events).toEqual(journalled.slice(5));
      expect(client.resets).toEqual([]);
    },
  );

  it('starts from now when `after` is left out', async () => {
    const server = await startServer({ args: [tempStore(albumFiles(1, 1))] });
    await server.api.idle();
    const { seq } = await snapshot(server);
    const client = await server.collect({});
    await server.api.sync('stick');
    await client.waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE');
    expect(client.events[0]?.seq).toBe(seq + 1);
  });

  it('loses and repeats nothing across dropped connections, a stop and a kill', async () => {
    const server = await startServer({ args: [tempStore(albumFiles(20, 3))] });
    const client = await server.collect();
    await server.api.put('/api/stores/stick/faults', { latencyMs: 5 });
    await server.api.sync('stick', { force: true });
    for (let drop = 0; drop < 3; drop += 1) {
      await until('a connection', () => client.socket.connected);
      client.socket.io.engine.close();
      await new Promise<void>((connected) => client.socket.once('connect', connected));
    }
    await server.restart();
    await server.kill();
    await server.restart();
    await server.api.idle();

    const journalled = await server.api.events();
    await client.reach(journalled.length);
    expect(client.events).toEqual(journalled);
  });

  it('tells its clients of a shutdown before the process ends', async () => {
    const server = await startServer();
    const client = await server.collect({ after: 0 }, { transports: ['websocket'] });
    const thin = await server.collect({ view: 'overview' }, { transports: ['websocket'] });
    expect(await server.stop('SIGINT')).toBe(0);
    await client.waitFor('MMSYNC_EVENT_SHUTDOWN_COMPLETED');
    expect(client.events.at(-2)?.type).toBe('MMSYNC_EVENT_SHUTDOWN');
    await expect.poll(() => thin.overviews.at(-1)?.service.state).toBe('stopped');
  });

  it('sends `reset` when `after` has left the journal, then goes on live', async () => {
    const server = await startServer({ args: [tempStore(albumFiles(1, 1))], settings: { keepRuns: 1 } });
    await server.api.idle();
    await server.api.finished(await server.api.sync('stick'));
    const { seq, journal } = await snapshot(server);

    const client = await server.collect({ after: 1 });
    await server.api.sync('stick');
    await client.waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE');
    expect(client.resets).toEqual([{ seq, journal }]);
    expect(client.events[0]?.seq).toBe(seq + 1);
  });

  it('sends `reset` to a client of another journal', async () => {
    const server = await startServer();
    const ahead = await server.collect({ after: 9999 });
    await expect.poll(() => ahead.resets).toHaveLength(1);

    await server.restart({ dataDir: join(tempDir(), 'other') });
    const { seq, journal } = await snapshot(server);
    await expect.poll(() => ahead.resets[1]).toEqual({ seq, journal });
  });

  it('names what is wrong with `auth`, and takes a number as text or null for none', async () => {
    const server = await startServer();
    await expect(server.collect({ after: -1 })).rejects.toThrow(/"after"/);
    await expect(server.collect({ view: 'thin' } as never)).rejects.toThrow(/"view"/);
    const client = await server.collect({ after: '0', token: null } as never);
    await client.reach(1);
    expect(client.events[0]?.seq).toBe(1);
  });
});

describe('the thin stream', () => {
  it('gives all stores, then those that changed or were forgotten, ten times a second at most', async () => {
    const server = await startServer({ args: [tempStore(albumFiles(30, 3)), tempStore(albumFiles(1, 1), 'other')] });
    const stores = await server.api.idle();
    const client = await server.collect({ view: 'overview' });
    await client.reach((await snapshot(server)).seq);
    expect(client.overviews).toMatchObject([{ stores, removed: [] }]);

    await server.api.put('/api/stores/stick/faults', { latencyMs: 5 });
    await server.api.finished(await server.api.sync('stick', { force: true }));
    await server.api.delete('/api/stores/other');
    const last = await snapshot(server);
    await client.reach(last.seq);

    const later = client.overviews.slice(1);
    const changed = later.flatMap((message) => message.stores);
    expect(changed.filter(({ id }) => id === 'other')).toEqual([]);
    expect(changed.map(({ state }) => state)).toContain('syncing');
    expect(changed.at(-1)).toEqual(last.stores[0]);
    expect(later.flatMap((message) => message.removed)).toEqual(['other']);
    expect(client.events).toEqual([]);
    const gaps = later.map((message, index) => message.now - (client.overviews[index]?.now ?? NaN));
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeGreaterThanOrEqual(100);
  });
});

describe('a client that stops reading', () => {
  /** Loaded into the server: prints what it holds after a collection, which unlike its RSS is steady. */
  const PROBE = `
    import v8 from 'node:v8';
    import vm from 'node:vm';
    process.on('SIGUSR2', () => {
      v8.setFlagsFromString('--expose-gc');
      const gc = vm.runInNewContext('gc');
      gc();
      gc();
      const { heapUsed, external } = process.memoryUsage();
      console.log('held', heapUsed + external);
    });`;

  async function heldBytes({ command }: TestServer) {
    const from = command.stdout.length;
    command.child.kill('SIGUSR2');
    return Number(await until('the probe', () => /held (\d+)\n/.exec(command.stdout.slice(from))?.[1]));
  }

  it('holds up no sync and no other client, does not grow the server, and misses nothing', async () => {
    // Each sync reports every one of these long paths as skipped.
    const deep = `${'d'.repeat(200)}/`.repeat(3);
    const files = Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`${deep}${'f'.repeat(200)}${n}.txt`, '']));
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(PROBE)}` };
    const server = await startServer({ args: [tempStore(files)], env });
    await server.api.idle();
    const { seq: after } = await snapshot(server);
    const stuck = await server.collect({ after }, { transports: ['websocket'], reconnection: false });
    const healthy = await server.collect({ after });
    const { ws } = stuck.socket.io.engine.transport as unknown as { ws: { pause(): void; resume(): void } };
    ws.pause();

    const before = await heldBytes(server);
    for (let round = 0; round < 12; round += 1) {
      expect((await server.api.finished(await server.api.sync('stick'))).state).toBe('complete');
    }
    const { seq } = await snapshot(server);
    await healthy.reach(seq);
    expect(JSON.stringify(healthy.events).length).toBeGreaterThan(50e6);
    expect(stuck.events.length).toBeLessThan(healthy.events.length / 4);
    expect((await heldBytes(server)) - before).toBeLessThan(15e6);

    // On a slow machine it has missed a heartbeat by now, and has to connect again.
    stuck.socket.io.reconnection(true);
    ws.resume();
    stuck.socket.connect();
    await stuck.reach(seq);
    expect(stuck.events.map((event) => event.seq)).toEqual(healthy.events.map((event) => event.seq));
  }, 180_000);
});
