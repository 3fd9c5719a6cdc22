import { existsSync, readdirSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { albumFiles, runCommand, startServer, tempDir, tempStore, until, type TestServer } from '../testing';

describe('syncscope serve', () => {
  const folder = tempStore({ ...albumFiles(2, 2), 'settings.json': '{ "maxThread": 1 }' });
  let server: TestServer;
  beforeAll(async () => {
    server = await startServer({ pages: true, args: [folder] });
  });

  it('prints its URL, and syncs each folder that it is given', async () => {
    expect(server.command.stdout).toMatch(/^Syncscope is running at http:\/\/127\.0\.0\.1:[1-9]\d*\n/);
    expect(await server.api.idle()).toMatchObject([{ mountpath: folder, runs: [{ counts: { indexed: 4 } }] }]);
    expect(server.command.stderr).toBe('');
  });

  it.each([
    ['a missing folder', () => [join(folder, 'no\nsuch')], /no\\x0asuch.*does not exist/],
    ['a file for a folder', () => [join(folder, 'settings.json')], /not a folder/],
    ['a missing folder to watch', () => ['--watch', join(folder, 'none')], /none.*does not exist/],
    ['a busy port', () => ['--port', new URL(server.url).port], /port is in use.*--port/],
    ['a port that is no number', () => ['--port', 'http'], /port/],
    ['a port out of range', () => ['--port', '70000'], /port/],
    ['an empty host', () => ['--host', ''], /--host/],
    ['an empty token', () => ['--token', ''], /--token/],
    ['a wrong flag', () => ['--prot', '1'], /--prot/],
    ['a wrong setting', () => ['--config', join(folder, 'settings.json')], /maxThread/],
    ['a data folder in use', () => ['--data', server.dataDir], /--data/],
  ])('refuses %s with one line and exit 2, and makes no data folder', async (_, args, message) => {
    const data = join(tempDir(), 'data');
    const { code, stdout, stderr } = await runCommand(['serve', '--data', data, '--port', '0', ...args()]);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^[^\n]+\n$/);
    expect({ code, stdout, madeData: existsSync(data) }).toEqual({ code: 2, stdout: '', madeData: false });
  });

  it.runIf(process.platform === 'linux' && getPriority() < 19)('lets its own thread go before a sync', async () => {
    const busy = await startServer({ args: [folder] });
    await busy.api.idle();
    await busy.api.put('/api/stores/stick/faults', { latencyMs: 600_000 });
    await busy.api.sync('stick');

    const { pid } = busy.command.child;
    const lowered = () => readdirSync(`/proc/${pid}/task`).filter((id) => getPriority(Number(id)) > getPriority());
    await until('the lowered sync thread', () => lowered().length > 0);
    expect(getPriority(pid)).toBe(getPriority());
  });

  it.each(['SIGINT', 'SIGTERM'] as const)('aborts a stalled sync on %s, and exits with 0', async (signal) => {
    const stopped = await startServer({ args: [folder] });
    await stopped.api.idle();
    await stopped.api.put('/api/stores/stick/faults', { latencyMs: 600_000 });
    const operation = await stopped.api.sync('stick');
    expect(await stopped.stop(signal)).toBe(0);

    await stopped.restart();
    expect((await stopped.api.finished(operation)).abort).toMatchObject({ error: 'USERCANCEL', cause: 'shutdown' });
  });
});
