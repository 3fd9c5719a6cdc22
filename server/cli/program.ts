import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { parseLabels, type Labels } from '@/lib/events/labels';
import { PASS_NAMES, type PassName } from '@/lib/events/passes';
import { DEFAULT_QNX, QNX_VERSIONS } from '@/lib/unit-log/error-names';
import { packageVersion } from '../package-root';
import { Refusal } from '../refusal';
import type { AuditOptions } from './audit';
import type { CheckOptions, ServeOptions, SyncOptions } from './options';
import type { WallOptions } from './wall';
import { warn } from '../terminal';

const BAD_USAGE = 2;

const program = new Command('syncscope')
  .description('Indexes media in three passes, as mm-sync does, and shows what is happening.')
  .version(packageVersion())
  .exitOverride()
  .configureOutput({
    outputError: (text) =>
      warn(
        text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n(', ' ('),
      ),
  });

const withRunOptions = (command: Command): Command =>
  command
    .option('--config <file>', 'a JSON settings file', filled)
    .option('--label <key=value>', 'label each run, as in build=4711; repeatable', label);

const withResultOptions = (command: Command): Command =>
  command
    .option('--junit <file>', 'write the results as JUnit XML', filled)
    .option('--report <file>', 'write a report as one HTML file', filled);

const withEngineOptions = (command: Command): Command =>
  withRunOptions(command)
    .addOption(profileOption())
    .option('--data <dir>', "the folder of the journal and the databases (default: the user's data folder)", filled);

// The lab's URL is checked later, since commander would print a bad one with its password.
const withListenOptions = (command: Command): Command =>
  command
    .option('--port <number>', 'the port; 0 takes a free one', port, 3000)
    .option('--host <address>', 'the address to listen on; any but loopback needs a token', filled, '127.0.0.1')
    .option('--token <token>', 'require this token (or set SYNCSCOPE_TOKEN)')
    .option('--lab <url>', "the lab's Redis or Valkey, as redis://HOST:PORT (or set SYNCSCOPE_LAB)");

const profileOption = (): Option =>
  new Option('--profile <file>', 'leave out what a unit would: its mm-sync.conf, or qnx-default').argParser(filled);

const qnxOption = (): Option =>
  new Option('--qnx <version>', `whose error numbers the log uses (default: ${DEFAULT_QNX})`).choices(QNX_VERSIONS);

// Each command loads its own code, so that `sync` and `check` start without the web server.
withListenOptions(withEngineOptions(program.command('serve', { isDefault: true })))
  .description('Serve the dashboard (the default). With no folder and no log, run the demo.')
  .argument('[dir...]', 'folders to sync, each as a mediastore')
  .option('--watch <dir>', 'sync each folder or mount that appears in this one; repeatable', repeated, [])
  .option('--tail <file>', "follow a head unit's log, or standard input with -; repeatable", repeated, [])
  .option('--dlt <host[:port]>', "follow a head unit's DLT daemon (port 3490 unless given); repeatable", repeated, [])
  .addOption(qnxOption())
  .option('--unit-db <file>', "a copy of the unit's database, which names a followed log's folders", filled)
  .option('--read-only', 'refuse every change, and hide the controls')
  .option('--bench <name>', "this bench's name in the lab")
  .option('--public-url <url>', "where the wall's link to this bench leads")
  .action(async (dirs: string[], options: ServeOptions) => (await import('./serve')).serve(dirs, options));

withListenOptions(program.command('wall'))
  .description('Serve a read-only wall of every bench in a lab.')
  .option('--data <dir>', "the folder for its copy of the lab (default: the user's data folder)", filled)
  .action(async (options: WallOptions) => (await import('./wall')).wall(options));

withResultOptions(withEngineOptions(program.command('sync')))
  .description('Sync one folder, without a server.')
  .argument('<dir>', 'the mediastore')
  .option('--db <file>', "the mediastore's database (default: its place in the data folder)", filled)
  .option('--path <path>', 'only this folder, file or playlist, from the root of the mediastore', filled)
  .option('--passes <list>', `only these of ${PASS_NAMES.join(',')}`, passes)
  .option('--no-recursive', 'leave subfolders out')
  .option('--force', 'read all tags again')
  .addOption(new Option('--json', 'print only the events, one JSON object a line').conflicts('format'))
  .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json', 'mmsyncclient']))
  .action(async (dir: string, options: SyncOptions) => (await import('./sync')).sync(dir, options));

withResultOptions(withRunOptions(program.command('check')))
  .description("Judge a head unit's log or an exported run: each operation's outcome, and any broken order rule.")
  .argument('<file>', 'the log or run, or - for standard input')
  .option('--json', 'print only the events, one JSON object a line')
  .addOption(qnxOption())
  .action(async (file: string, options: CheckOptions) => (await import('./check')).check(file, options));

program
  .command('audit')
  .description("Hold a copy of a unit's database against the stick itself, and list the differences.")
  .argument('<dir>', 'the mediastore')
  .requiredOption('--unit-db <file>', "a copy of the unit's database of this mediastore", filled)
  .addOption(profileOption())
  .option('--config <file>', 'a JSON settings file', filled)
  .option('--data <dir>', "where to keep scratch files meanwhile (default: the system's temporary folder)", filled)
  .option('--json', 'print only the result, as one JSON object')
  .action(async (dir: string, options: AuditOptions) => (await import('./audit')).auditCommand(dir, options));

/** An unset shell variable would otherwise mean the current folder, or every address. */
function filled(value: string): string {
  if (value === '') throw new InvalidArgumentError('It is empty.');
  return value;
}

function repeated(value: string, earlier: string[]): string[] {
  return [...earlier, filled(value)];
}

function label(value: string, earlier: Labels = {}): Labels {
  const labels = parseLabels([...Object.entries(earlier).map((pair) => pair.join('=')), value]);
  if (typeof labels === 'string') throw new InvalidArgumentError(labels);
  return labels;
}

function port(value: string): number {
  if (!/^\d{1,5}$/.test(value) || Number(value) > 65_535) throw new InvalidArgumentError('A port is 0 to 65535.');
  return Number(value);
}

function passes(value: string): PassName[] {
  return value.split(',').map((word) => {
    const name = PASS_NAMES.find((known) => known === word.trim().toLowerCase());
    if (!name) throw new InvalidArgumentError(`The passes are ${PASS_NAMES.join(', ')}.`);
    return name;
  });
}

/** Options may stand before the command. Commander would hand them, and the command's name, to the default one. */
function commandFirst(args: string[]): string[] {
  const options = program.commands.flatMap((command) => command.options);
  for (let index = 0; index < args.length; index += 1) {
    const arg = args[index] ?? '';
    if (program.commands.some((command) => command.name() === arg)) return [arg, ...args.toSpliced(index, 1)];
    if (arg === '--' || !arg.startsWith('-')) break;
    if (options.some(({ long, required }) => long === arg && required)) index += 1;
  }
  return args;
}

/** Carries out the command line. */
export async function runProgram(): Promise<void> {
  try {
    await program.parseAsync(commandFirst(process.argv.slice(2)), { from: 'user' });
  } catch (error) {
    if (error instanceof Refusal) warn(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exit(error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_USAGE);
  }
}
