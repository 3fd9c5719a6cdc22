// Two native indexers on the same files. Each runs in a network namespace of its own, because MiniDLNA multicasts.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '@/server/sqlite/driver';
import { tempDir, until } from '@/server/testing';

const PATIENCE_MS = 180_000;
const ISOLATED = ['-rn', 'sh', '-c', 'ip link set lo up && exec "$@"', '-'];
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

export type PeerFigures = { firstMs: number; tracks: number };

/** Whether the program is installed, and can be cut off from the network. */
export function canRun(program: 'mpd' | 'minidlnad'): boolean {
  return spawnSync('unshare', [...ISOLATED, program, '-V'], { env }).status === 0;
}

async function running<T>(command: string[], work: (output: () => string) => Promise<T>): Promise<T> {
  const child = spawn('unshare', [...ISOLATED, ...command], { env });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += String(text)));
  try {
    return await work(() => {
      if (child.exitCode !== null) throw new Error(`${command[0]} ended early: ${output}`);
      return output;
    });
  } finally {
    child.kill();
    await closed;
  }
}

/** From each command until MPD is idle again, so its start-up is left out. */
export function measureMpd(media: string): Promise<PeerFigures & { unchangedMs: number }> {
  const work = tempDir();
  const [config, address, library] = [join(work, 'mpd.conf'), join(work, 'socket'), join(work, 'library')];
  mkdirSync(library);
  const settings = [
    `music_directory "${library}"`,
    `db_file "${join(work, 'db')}"`,
    `bind_to_address "${address}"`,
    'zeroconf_enabled "no"',
    'audio_output {\n type "null"\n name "silence"\n}',
    // Its other MP3 decoder scans several times as fast.
    'decoder {\n plugin "mad"\n enabled "no"\n}',
  ];
  writeFileSync(config, `${settings.join('\n')}\n`);

  return running(['mpd', '--no-daemon', config], async (output) => {
    await until('MPD to listen', () => output() !== null && existsSync(address));
    const socket = connect(address);
    const lines = createInterface(socket)[Symbol.asyncIterator]();
    const reply = async (): Promise<string> => {
      const line = (await lines.next()) as IteratorResult<string, undefined>;
      if (line.done || line.value.startsWith('ACK')) throw new Error(`MPD failed: ${line.value ?? output()}`);
      return line.value.startsWith('OK') ? '' : `${line.value}\n${await reply()}`;
    };
    const ask = (command: string): Promise<string> => (socket.write(`${command}\n`), reply());
    const scan = async (): Promise<number> => {
      const start = performance.now();
      await ask('update');
      while ((await ask('status')).includes('updating_db')) await sleep(2);
      return performance.now() - start;
    };
    await reply();
    // It scans by itself as it starts, so the media are linked in only after that.
    await scan();
    symlinkSync(media, join(library, 'stick'));
    const times = { firstMs: await scan(), unchangedMs: await scan() };
    const tracks = Number(/songs: (\d+)/.exec(await ask('stats'))?.[1]);
    socket.destroy();
    return { ...times, tracks };
  });
}

/** From the start of the process to the end of its playlist scan. */
export async function measureMinidlna(media: string): Promise<PeerFigures> {
  const work = tempDir();
  const [config, log] = [join(work, 'minidlna.conf'), join(work, 'minidlna.log')];
  const settings = { media_dir: `A,${media}`, db_dir: work, log_dir: work, network_interface: 'lo', inotify: 'no' };
  writeFileSync(
    config,
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(''),
  );
  const start = performance.now();
  const firstMs = await running(['minidlnad', '-S', '-R', '-f', config, '-P', join(work, 'pid')], async (output) => {
    const logged = (): string => output() + (existsSync(log) ? readFileSync(log, 'utf8') : '');
    await until('MiniDLNA to finish', () => logged().includes('Finished parsing playlists'), PATIENCE_MS);
    return performance.now() - start;
  });
  const db = new Database(join(work, 'files.db'));
  const tracks = db.prepare<[], number>("SELECT count(*) FROM DETAILS WHERE MIME LIKE 'audio/%'").pluck().get() ?? 0;
  db.close();
  return { firstMs, tracks };
}
