// --junit and --report: the files that a rig takes away from `sync` and `check`.
import { writeFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import type { JournalEvent } from '@/lib/events/types';
import { probe } from '../engine/volume/probe';
import { Refusal } from '../refusal';
import { describeError } from '../system-error';

interface ResultOptions {
  junit?: string;
  report?: string;
  config?: string;
  db?: string;
}

type Work = (take: (events: readonly JournalEvent[]) => void) => Promise<void>;

/**
 * Runs a command's work, which hands over its events, and writes the files that were asked for. They say "error" from
 * the start, so that a command which is refused or killed cannot leave an earlier pass standing.
 */
export async function withResults(options: ResultOptions, input: string, work: Work): Promise<void> {
  const { junit, report } = options;
  if (junit === undefined && report === undefined) return work(() => undefined);
  await refuseHarm(options, input);
  const [{ Evidence }, { junitXml }, { reportHtml }] = await Promise.all([
    import('../export/evidence'),
    import('../export/junit'),
    import('../export/report'),
  ]);
  const evidence = new Evidence();
  const write = (trouble?: string): void => {
    const { all } = evidence;
    const runs = all.map(({ run }) => run);
    const failures = [
      junit !== undefined && save(junit, '--junit', junitXml(runs, trouble)),
      report !== undefined && save(report, '--report', reportHtml(all, trouble)),
    ];
    const [failure] = failures.filter((message) => typeof message === 'string');
    if (failure !== undefined) throw new Refusal('bad-path', failure);
  };

  write('Syncscope did not finish. It was refused or killed, or is still at work.');
  try {
    await work((events) => evidence.take(events));
  } catch (error) {
    write(error instanceof Refusal ? error.message : `Syncscope failed: ${describeError(error)}.`);
    throw error;
  }
  const isUnexplained = Boolean(process.exitCode) && !evidence.all.some(({ run }) => run.verdict === 'failed');
  write(isUnexplained ? 'The command failed for a cause outside any one operation. Its output names it.' : undefined);
}

/** Gives what went wrong, if anything, so that the other file is still written. */
function save(path: string, option: string, text: string): string | undefined {
  try {
    writeFileSync(path, text);
    return undefined;
  } catch (error) {
    return `Cannot write ${path} (${option}): ${describeError(error)}.`;
  }
}

async function refuseHarm({ junit, report, config, db }: ResultOptions, input: string): Promise<void> {
  // An input that is absent or does not answer is the command's to refuse, once the files say "error".
  const placeOf = (path: string): Promise<string> => probe('realPath', resolve(path)).catch(() => resolve(path));
  const source = input === '-' ? null : await placeOf(input);
  const taken = new Map([[source, 'the input']]);
  for (const [option, path] of Object.entries({
    '--config': config,
    '--db': db,
    '--junit': junit,
    '--report': report,
  })) {
    if (path === undefined) continue;
    const place = await placeOf(path);
    if (option === '--junit' || option === '--report') {
      const role = taken.get(place);
      if (role) throw new Refusal('bad-path', `${option} would overwrite ${path}, which is ${role}.`);
      if (source !== null && place.startsWith(source + sep)) {
        throw new Refusal(
          'bad-path',
          `${option} names a file inside ${input}. Syncscope never writes to a mediastore.`,
        );
      }
    }
    taken.set(place, option);
  }
}
