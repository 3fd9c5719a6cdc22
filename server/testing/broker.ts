import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createClient } from 'redis';
import { freePort } from './free-port';
import { Command, TestServer } from './start-server';
import { tempDir } from './temp-store';
import { until } from './until';

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** A real Redis or Valkey on loopback. It stores nothing, so it comes back empty. */
export class TestBroker {
  private child: ChildProcess | undefined;

  private constructor(
    private readonly program: string,
    readonly port: number,
    private readonly password: string | undefined,
  ) {}

  static async start(program: string, password?: string): Promise<TestBroker> {
    const broker = new TestBroker(program, await freePort(), password);
    await broker.revive();
    return broker;
  }

  get url(): string {
    return `redis://${this.password === undefined ? '' : `:${encodeURIComponent(this.password)}@`}127.0.0.1:${this.port}`;
  }

  async revive(): Promise<void> {
    const args = ['--bind', '127.0.0.1', '--port', String(this.port), '--save', '', '--dir', tempDir()];
    if (this.password !== undefined) args.push('--requirepass', this.password);
    const child = (this.child = spawn(this.program, args));
    running.add(child.on('exit', () => running.delete(child)));
    let output = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    await until('the broker to start', () => {
      if (!running.has(child)) throw new Error(`The broker ended as it started: ${output}`);
      return output.includes('Ready to accept connections');
    });
  }

  /** Its connections stay open, and nothing is answered. */
  freeze(frozen: boolean): void {
    this.child?.kill(frozen ? 'SIGSTOP' : 'SIGCONT');
  }

  async kill(): Promise<void> {
    if (this.child && running.has(this.child) && this.child.kill('SIGKILL')) await once(this.child, 'exit');
  }

  async command<Reply>(...words: string[]): Promise<Reply> {
    const client = await createClient({ url: this.url, RESP: 2 }).connect();
    return client.sendCommand<Reply>(words).finally(() => client.destroy());
  }
}

/** Starts `syncscope wall` on a free port. `closeServers` ends it. */
export async function startWall(
  broker: TestBroker,
  { dataDir = tempDir(), token }: { dataDir?: string; token?: string } = {},
): Promise<TestServer> {
  const args = ['wall', '--data', dataDir, '--port', '0', ...(token === undefined ? [] : ['--token', token])];
  const command = new Command(args, { SYNCSCOPE_LAB: broker.url });
  const url = await until('the wall to print its URL', () => {
    if (command.child.exitCode !== null) throw new Error(`The wall ended as it started: ${command.stderr}`);
    return /(http:\/\/[^\s/]+)\/wall/.exec(command.stdout)?.[1];
  });
  return new TestServer(url, command, { dataDir, token });
}
