import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ManagerOptions } from 'socket.io-client';
import type { SocketAuth } from '@/lib/api/socket';
import { PACKAGE_ROOT } from '../package-root';
import { ApiClient } from './api-client';
import { EventCollector } from './event-collector';
import { tempDir } from './temp-store';
import { until } from './until';

/** A copy of the program with no pages beside it. Loading Next.js is most of a server's start, and few tests need it. */
export const WITHOUT_PAGES = join(PACKAGE_ROOT, 'node_modules/.cache/syncscope');

export interface ServerOptions {
  /** Folders and flags for `serve`. With none, it has no stores. */
  args?: string[];
  /** Runs the demo, as `serve` does when it is given nothing to sync. */
  demo?: boolean;
  /** Serves the pages, if they are built. Under Vitest it does not unless asked to. */
  pages?: boolean;
  /** Written to a file, for `--config`. */
  settings?: object;
  dataDir?: string;
  port?: number;
  /** Passed as `--token`, and used by `api` and `collect`. */
  token?: string;
  env?: Record<string, string>;
}

const running = new Set<Command>();
process.on('exit', () => running.forEach(({ child }) => child.kill('SIGKILL')));

/** The built `syncscope` command, as a process of its own. */
export class Command {
  readonly child: ChildProcessWithoutNullStreams;
  stdout = '';
  stderr = '';
  /** The exit code, or null if a signal ended it. */
  readonly exited: Promise<number | null>;

  constructor(args: string[], env: Record<string, string> = {}, pages = !process.env.VITEST) {
    const program = join(pages ? PACKAGE_ROOT : WITHOUT_PAGES, 'dist/syncscope.cjs');
    this.child = spawn(process.execPath, [program, ...args], { env: { ...process.env, SYNCSCOPE_TOKEN: '', ...env } });
    this.child.stdout.setEncoding('utf8').on('data', (text: string) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text: string) => (this.stderr += text));
    running.add(this);
    this.exited = new Promise<number | null>((resolve) => this.child.on('close', resolve)).finally(() =>
      running.delete(this),
    );
  }
}

/** Runs `syncscope ARGS` to its end. */
export async function runCommand(
  args: string[],
  { env, input }: { env?: Record<string, string>; input?: string | Buffer } = {},
): Promise<{ code: number | null; stdout: string; stderr: string }> {
  const command = new Command(args, env);
  // A command that refuses its arguments never reads its input.
  command.child.stdin.on('error', () => undefined).end(input);
  const code = await command.exited;
  return { code, stdout: command.stdout, stderr: command.stderr };
}

const servers = new Set<TestServer>();

/** A running `syncscope serve`. */
export class TestServer {
  readonly api: ApiClient;
  private readonly collectors: EventCollector[] = [];

  constructor(
    /** Without a slash at its end. It stays the same across `restart`. */
    readonly url: string,
    public command: Command,
    private options: ServerOptions & { dataDir: string },
  ) {
    this.api = new ApiClient(url, options.token);
    servers.add(this);
  }

  get dataDir(): string {
    return this.options.dataDir;
  }

  /** A socket client, from the journal's first event unless `auth` says otherwise. `close` closes it. */
  async collect(auth: SocketAuth = { after: 0 }, options?: Partial<ManagerOptions>): Promise<EventCollector> {
    const collector = await EventCollector.connect(this.url, { token: this.options.token, ...auth }, options);
    this.collectors.push(collector);
    return collector;
  }

  /** Returns the exit code. */
  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.command.child.kill(signal);
    return this.command.exited;
  }

  async kill(): Promise<void> {
    await this.stop('SIGKILL');
  }

  /** Stops it if it runs, and starts it again on the same port and, unless `changes` has another, data folder. */
  async restart(changes: ServerOptions = {}): Promise<void> {
    await this.stop();
    this.options = { ...this.options, ...changes, port: Number(new URL(this.url).port) };
    this.command = (await launch(this.options)).command;
  }

  /** For the end of a test: closes its socket clients and ends the process. */
  async close(): Promise<void> {
    for (const collector of this.collectors) collector.close();
    servers.delete(this);
    await this.kill();
  }
}

/** Starts the built server on a free port with a data folder of its own, and waits until it answers. */
export async function startServer(options: ServerOptions = {}): Promise<TestServer> {
  const complete = { ...options, dataDir: options.dataDir ?? join(tempDir(), 'data') };
  const { url, command } = await launch(complete);
  return new TestServer(url, command, complete);
}

export async function closeServers(): Promise<void> {
  await Promise.all([...servers].map((server) => server.close()));
}

async function launch(options: ServerOptions & { dataDir: string }): Promise<{ url: string; command: Command }> {
  const args = ['serve', '--data', options.dataDir, '--port', String(options.port ?? 0), ...(options.args ?? [])];
  // Watching an empty folder is the way to have neither a store nor the demo.
  if (!options.demo) args.push('--watch', tempDir());
  if (options.token !== undefined) args.push('--token', options.token);
  if (options.settings) {
    const file = join(tempDir(), 'settings.json');
    writeFileSync(file, JSON.stringify(options.settings));
    args.push('--config', file);
  }
  const command = new Command(args, options.env, options.pages);
  const url = await until('the server to print its URL', () => {
    if (!running.has(command)) throw new Error(`The server ended as it started: ${command.stderr}`);
    return /(http:\/\/[^\s/]+)[\s/]/.exec(command.stdout)?.[1];
  });
  return { url, command };
}
