import { opendir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Demo } from '../demo/demo';
import { Access } from '../http/access';
import { createApp } from '../http/app';
import { frontDoor } from '../http/front-door';
import { createMetrics } from '../http/metrics';
import { loadPages } from '../http/pages';
import { Port } from '../http/port';
import { attachSocket } from '../http/socket/socket-server';
import { chosenToken, generatedToken } from '../http/token';
import { Library } from '../library/library';
import { Refusal } from '../refusal';
import { Service } from '../service/service';
import { planLogs } from '../sources/follow/plan';
import { Tails } from '../sources/follow/tails';
import { Imports } from '../sources/imports/imports';
import { watchMounts } from '../sources/mount-watcher';
import { startSources } from '../sources/source';
import { UnitFolders } from '../sources/unit-folders/unit-folders';
import { describeError } from '../system-error';
import { settingsOf, type ServeOptions } from './options';
import { printable, warn } from '../terminal';

const STOP_TIMEOUT_MS = 10_000;

/** What has been started, each with its way to stop. They stop in reverse. */
type Stops = (() => Promise<void> | void)[];

/** Serves until SIGINT or SIGTERM, and then ends the process. */
export async function serve(dirs: string[], options: ServeOptions): Promise<void> {
  const stops: Stops = [];
  const signalled = stopSignal();
  try {
    await start(dirs, options, stops);
    await signalled;
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
  // Next.js leaves timers behind, and a stuck client its connection.
  process.exit(0);
}

async function start(dirs: string[], options: ServeOptions, stops: Stops): Promise<void> {
  // All that can be wrong with the command is found before the data folder is touched.
  const unprofiled = await settingsOf({ config: options.config });
  const settings = await settingsOf({ profile: options.profile }, unprofiled);
  const chosen = chosenToken(options.token);
  for (const dir of dirs) await checkFolder(dir, 'read');
  for (const dir of options.watch) await checkFolder(dir, 'watch');
  const logPlan = await planLogs(options, settings);
  const port = await Port.bind(options.host, options.port);
  stops.push(() => port.close());

  const readOnly = options.readOnly ?? false;
  const isDemo = dirs.length + options.watch.length + logPlan.tails.length === 0;
  const storePaths = dirs.map((dir) => resolve(dir));
  const service = Service.open({
    dataDir: options.data,
    settings,
    unprofiled,
    labels: options.label,
    readOnly,
    demo: isDemo,
    storePaths,
  });
  stops.push(() => service.close());
  if (service.notice !== null) warn(service.notice);

  const generated = chosen === null && !port.loopback ? generatedToken(service.dataDir) : null;
  const token = chosen ?? generated;
  const access = new Access({ host: options.host, port: port.number, loopback: port.loopback, token, readOnly });
  const pages = await loadPages();
  const library = new Library();
  const socket = attachSocket(port.server, service.journal, access);
  const metrics = createMetrics(service.journal, socket.clients);
  stops.push(async () => {
    // Clients hear of the shutdown before they lose the connection.
    await service.shutdown();
    await Promise.all([socket.close(), library.close()]);
    port.close();
  });

  const folders = new UnitFolders(service.journal);
  const imports = new Imports(service, logPlan, folders);
  await startSources(service, [imports, new Tails(service.journal, logPlan, folders)], (stop) => stops.push(stop));
  for (const path of storePaths) await service.attach(path, {});
  if (options.watch.length > 0) {
    const watcher = await watchMounts(service, options.watch);
    stops.push(() => watcher.close());
  }
  const demo = isDemo ? new Demo(service) : null;
  await demo?.run();

  port.answerWith(frontDoor(access, createApp({ service, library, imports, metrics, demo }), pages));
  const [url, ...others] = port.urls.map((base) => (generated === null ? base : `${base}/?token=${generated}`));
  const lines = [
    `Syncscope is running at ${url}`,
    ...others.map((other) => `On the network: ${other}`),
    ...(chosen === null ? [] : ['It needs your token: add /?token=TOKEN to the URL.']),
    ...(isDemo ? ['This is the demo. To sync your own media, name a folder: syncscope DIR'] : []),
    `Data folder: ${printable(service.dataDir)}`,
  ];
  console.log(lines.join('\n'));
}

async function checkFolder(dir: string, verb: string): Promise<void> {
  try {
    await (await opendir(dir)).close();
  } catch (error) {
    throw new Refusal('bad-path', `Cannot ${verb} the folder "${dir}": ${describeError(error)}.`);
  }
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
