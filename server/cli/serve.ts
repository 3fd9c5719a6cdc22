import { Demo } from '../demo/demo';
import { answerPatiently, answerPromptly } from '../engine/volume/probe';
import { createApp } from '../http/routes/app';
import { frontDoor } from '../http/front-door';
import { createMetrics } from '../http/metrics';
import { loadPages } from '../http/pages';
import { Port } from '../http/port';
import { attachSocket } from '../http/socket/socket-server';
import { chosenToken } from '../http/token';
import { planBench } from '../lab/address';
import { Library } from '../library/library';
import { checkStore } from '../service/data-folder';
import { readableFolder } from '../service/identify';
import { Service } from '../service/service';
import { planLogs } from '../sources/follow/plan';
import { Tails } from '../sources/follow/tails';
import { Imports } from '../sources/imports/imports';
import { MountWatcher } from '../sources/mount-watcher';
import { startSources } from '../sources/source';
import { UnitFolders } from '../sources/unit-folders/unit-folders';
import { admit, runUntilStopped, type Stops } from './serving';
import { settingsOf, type ServeOptions } from './options';
import { printable, warn } from '../terminal';

export function serve(dirs: string[], options: ServeOptions): Promise<void> {
  return runUntilStopped((stops) => start(dirs, options, stops));
}

async function start(dirs: string[], options: ServeOptions, stops: Stops): Promise<void> {
  // All that can be wrong with the command is found before the data folder is touched.
  const unprofiled = await settingsOf({ config: options.config });
  const settings = await settingsOf({ profile: options.profile }, unprofiled);
  const chosen = chosenToken(options.token);
  const bench = planBench(options);
  answerPatiently(settings);
  for (const dir of dirs) await checkStore(dir, options.data);
  for (const dir of options.watch) await readableFolder(dir);
  const logPlan = await planLogs(options, settings);
  const port = await Port.bind(options.host, options.port);
  stops.push(() => port.close());

  const readOnly = options.readOnly ?? false;
  const isDemo = dirs.length + options.watch.length + logPlan.tails.length === 0;
  const service = Service.open({
    dataDir: options.data,
    settings,
    unprofiled,
    labels: options.label,
    readOnly,
    demo: isDemo,
  });
  stops.push(() => service.close());
  if (service.notice !== null) warn(service.notice);

  const { access, greeting } = admit(port, { host: options.host, chosen, readOnly, dataDir: service.dataDir });
  const pages = await loadPages();
  if (bench) {
    const publisher = new (await import('../lab/publisher')).Publisher(service.journal, bench, port.urls);
    stops.push(() => publisher.close());
  }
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
  for (const dir of dirs) await service.attach(dir, {});
  await startSources(service, [new MountWatcher(service, options.watch)], (stop) => stops.push(stop));
  const demo = isDemo ? new Demo(service) : null;
  await demo?.run();

  answerPromptly();
  port.answerWith(frontDoor(access, createApp({ service, library, imports, metrics, demo }), pages));
  const lines = [
    ...greeting('/'),
    ...(isDemo ? ['This is the demo. To sync your own media, name a folder: syncscope DIR'] : []),
    ...(bench ? [`Bench "${printable(bench.name)}" of the lab at ${bench.lab.shown}`] : []),
    `Data folder: ${printable(service.dataDir)}`,
  ];
  console.log(lines.join('\n'));
}
