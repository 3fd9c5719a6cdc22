// What the commands that listen on a port share: who may come in, what is printed, and how they stop.
import { Access } from '../http/access';
import type { Port } from '../http/port';
import { generatedToken } from '../http/token';
import { warn } from '../terminal';

const STOP_TIMEOUT_MS = 10_000;

/** What has been started, each with its way to stop. They stop in reverse. */
export type Stops = (() => Promise<void> | void)[];

/** Serves until SIGINT or SIGTERM, and then ends the process. */
export async function runUntilStopped(start: (stops: Stops) => Promise<void>): Promise<void> {
  const stops: Stops = [];
  const signalled = stopSignal();
  try {
    await start(stops);
    await signalled;
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
  // Next.js leaves timers behind, and a stuck client its connection.
  process.exit(0);
}

interface Admission {
  host: string;
  /** The user's token. Without one, an address beyond loopback gets a token that is kept in `dataDir`. */
  chosen: string | null;
  readOnly: boolean;
  dataDir: string;
}

/** `greeting` gives the lines that say where the page at `path` is, and how to get in. */
export function admit(
  port: Port,
  { host, chosen, readOnly, dataDir }: Admission,
): { access: Access; greeting: (path: string) => string[] } {
  const generated = chosen === null && !port.loopback ? generatedToken(dataDir) : null;
  const token = chosen ?? generated;
  const greeting = (path: string): string[] => {
    const tail = generated === null ? path.replace(/\/$/, '') : `${path}?token=${generated}`;
    const [url, ...others] = port.urls.map((base) => base + tail);
    return [
      `Syncscope is running at ${url}`,
      ...others.map((other) => `On the network: ${other}`),
      ...(chosen === null ? [] : [`It needs your token: add ${path === '/' ? path : ''}?token=TOKEN to the URL.`]),
    ];
  };
  return { access: new Access({ host, port: port.number, loopback: port.loopback, token, readOnly }), greeting };
}

/** A second signal does not hurry it: under npm, one Ctrl-C arrives twice. */
function stopSignal(): Promise<void> {
  return new Promise<void>((signalled) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => signalled());
  }).then(() => {
    const giveUp = (): void => {
      warn(`Could not stop within ${STOP_TIMEOUT_MS / 1000} s. The next start closes what was left open.`);
      process.kill(process.pid, 'SIGKILL');
    };
    setTimeout(giveUp, STOP_TIMEOUT_MS).unref();
  });
}
