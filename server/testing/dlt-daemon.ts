// Debian's real dlt-daemon, for tests. It listens on loopback alone, and sends no multicast.
import { spawn, type ChildProcess, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from './free-port';
import { findProgram } from './programs';
import { tempDir } from './temp-store';
import { logText } from './unit-log';
import { until } from './until';

export class DltDaemon {
  private readonly dir = tempDir();
  private readonly children: ChildProcess[] = [];
  private adaptor: ChildProcessWithoutNullStreams | undefined;

  private constructor(
    private readonly programs: { daemon: string; adaptor: string },
    private readonly port: number,
  ) {
    // This build takes a plain 127.0.0.1 for a bad address.
    const conf = [
      'ECUId=HU01',
      'BindAddress=::ffff:127.0.0.1',
      'UDPConnectionSetup=0',
      `ControlSocketPath=${this.dir}/ctl`,
    ];
    writeFileSync(join(this.dir, 'dlt.conf'), logText(conf));
  }

  /** One on a free port, not yet started. Null where its programs cannot be had. */
  static async prepare(): Promise<DltDaemon | null> {
    const [daemon, adaptor] = [findProgram('dlt-daemon'), findProgram('dlt-adaptor-stdin')];
    if (daemon === null || adaptor === null) return null;
    return new DltDaemon({ daemon, adaptor }, await freePort());
  }

  get address(): string {
    return `127.0.0.1:${this.port}`;
  }

  async start(): Promise<void> {
    const { dir } = this;
    rmSync(join(dir, 'ctl'), { force: true });
    const args = ['-c', join(dir, 'dlt.conf'), '-t', dir, '-p', String(this.port)];
    this.children.push(spawn(this.programs.daemon, args, { stdio: 'ignore' }));
    await until('the DLT daemon to start', () => existsSync(join(dir, 'ctl')));
    const env = { ...process.env, DLT_PIPE_DIR: dir };
    this.adaptor = spawn(this.programs.adaptor, ['-a', 'MSYN', '-c', 'EVNT'], { env });
    this.children.push(this.adaptor);
  }

  /** Logs the lines as a program on the unit would. */
  log(...lines: string[]): void {
    this.adaptor?.stdin.write(logText(lines));
  }

  /** Ends the daemon and the program that logs to it, with no chance to say goodbye. */
  async kill(): Promise<void> {
    const running = this.children.splice(0).filter((child) => child.kill('SIGKILL'));
    await Promise.all(running.map((child) => once(child, 'exit')));
  }
}
