import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { JournalEvent } from '@/lib/events/types';
import { checkOrder } from '@/lib/run/order-rules';
import { Database } from '../sqlite/driver';
import { Command, StoreReader, albumFiles, runCommand, sabotage, tempDir, tempStore, until } from '../testing';

const eventsOf = (stdout: string): JournalEvent[] =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const stick = () => tempStore({ ...albumFiles(2, 2), 'bad\x1b[2J\n.mp3': '', 'notes.txt': '', 'a.m3u': 'gone.mp3' });

describe('syncscope sync', () => {
  it('prints a summary with each problem, and names as text', async () => {
    const { code, stdout, stderr } = await runCommand(['sync', stick(), '--data', tempDir()]);
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toContain('7 items in 3 folders: 5 indexed, 1 skipped, 1 failed');
    expect(stdout).toMatch(/Verdict: warnings\n {2}files-failed: 1 file .*\n.*1 playlist line matched no file/);
    expect(stdout).toContain('/bad\\x1b[2J\\x0a.mp3  [metadata pass]  The file is empty.\n');
    expect(stdout).toMatch(/\/notes\.txt {2}\[files pass\] {2}Its extension/);
  });

  it('prints only events with --json, also before the command, and one run follows on from the last', async () => {
    const config = join(tempStore({ 'settings.json': '{"keepRuns":1}' }), 'settings.json');
    const args = ['--data', tempDir(), '--json', '--config', config, 'sync', stick()];
    const events = eventsOf((await runCommand(args)).stdout + (await runCommand(args)).stdout);
    expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));
    expect(events.at(-1)).toMatchObject({ store: 'stick', code: 2, data: { operation_id: 2, error: 'NONE' } });
    expect(events.map(({ type }) => type)).toContain('SYNCSCOPE_RUNS_PRUNED');
    expect(checkOrder(events)).toEqual([]);
  });

  it("prints mmsyncclient's lines, which `check` accepts", async () => {
    const { stdout } = await runCommand(['sync', stick(), '--data', tempDir(), '--format', 'mmsyncclient']);
    expect(stdout).toMatch(/^MMSYNC_EVENT_MS_SYNC_STARTED\(operation ID 1\)\n.*MS_SYNCCOMPLETE\(operation ID 1\)\n$/s);
    expect((await runCommand(['check', '-'], { input: stdout })).code).toBe(0);
  });

  it('takes a scope and a database', async () => {
    const store = new StoreReader(join(tempDir(), 'new/a.db'));
    const root = tempStore({ 'A/a.mp3': '', 'A/B/b.mp3': '', 'c.mp3': '' });
    const scope = ['--path', 'A', '--no-recursive', '--passes', 'files'];
    expect((await runCommand(['sync', root, '--data', tempDir(), '--db', store.database, ...scope])).code).toBe(0);
    expect(store.content().files).toMatchObject([{ path: '/A/a.mp3', problem: null }]);
  });

  it.runIf(process.platform === 'linux')("keeps its data in the user's data folder", async () => {
    const home = tempDir();
    await runCommand(['sync', stick()], { env: { XDG_DATA_HOME: home } });
    expect(readdirSync(join(home, 'syncscope'))).toEqual(expect.arrayContaining(['journal.db', 'stores']));
  });

  it.each(['SIGINT', 'SIGTERM'] as const)('shuts down on %s, even inside a file that hangs', async (signal) => {
    const command = new Command(
      ['sync', tempStore({ 'hangs.mp3': '' }), '--data', tempDir(), '--json'],
      sabotage().env,
    );
    await until('the metadata pass', () => command.stdout.includes('MS_1PASSCOMPLETE'));
    command.child.kill(signal);
    expect(await command.exited).toBe(1);
    const ending = eventsOf(command.stdout).flatMap(({ type }) => /_(SHUTDOWN.*|SYNCABORTED)$/.exec(type)?.[1] ?? []);
    expect(ending).toEqual(['SHUTDOWN', 'SYNCABORTED', 'SHUTDOWN_COMPLETED']);
  });

  it('finishes when its reader goes away', async () => {
    const command = new Command(['sync', stick(), '--data', tempDir(), '--json']);
    command.child.stdout.destroy();
    expect([await command.exited, command.stderr]).toEqual([0, '']);
  });

  const root = stick();
  const foreign = join(tempDir(), 'other.db');
  new Database(foreign).exec('CREATE TABLE recipes (name)').close();

  it.each([
    [[], /missing required argument/],
    [[join(root, 'none')], /none.*does not exist/],
    [[join(root, 'notes.txt')], /not a folder/],
    [[root, root], /too many arguments/],
    [[root, '--forse'], /unknown option '--forse' \(Did you mean --force\?\)/],
    [[root, '--passes', 'files,tags'], /The passes are files, metadata, playlists/],
    [[root, '--path', '../x'], /leaves the mediastore/],
    [[root, '--path', '/Album 9'], /there is no "Album 9"/],
    [[root, '--json', '--format', 'text'], /cannot be used with/],
    [[root, '--config', join(root, 'none.json')], /none\.json.*does not exist/],
    [[root, '--db', join(root, 'a.db')], /lies inside.*--db/],
    [[root, '--db', foreign], /not a Syncscope mediastore database/],
    [[root, '--db', tempDir()], /Cannot open/],
  ])('refuses bad usage in one line, and writes nothing (%#)', async (args, cause) => {
    const data = join(tempDir(), 'data');
    const { code, stdout, stderr } = await runCommand(['sync', ...args, '--data', data]);
    expect([code, stdout, existsSync(data)]).toEqual([2, '', false]);
    expect(stderr).toMatch(/^syncscope: .+\n$/);
    expect(stderr).toMatch(cause);
  });
});
