// --junit and --report: the files that a rig takes away from `sync` and `check`.
import { realpathSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { JournalEvent } from '@/lib/events/types';
import { Refusal } from '../refusal';
import { assertOutside, realPathOf } from '../service/data-folder';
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
  assertHarmless(options, input);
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

function assertHarmless({ junit, report, config, db }: ResultOptions, input: string): void {
  const taken = new Map<string, string>();
  for (const [path, role] of [
    [input, 'the input'],
    [config, '--config'],
    [db, '--db'],
  ] as const) {
    if (path !== undefined && path !== '-') taken.set(placeOf(path), role);
  }
  for (const [path, option] of [
    [junit, '--junit'],
    [report, '--report'],
  ] as const) {
    if (path === undefined) continue;
    const real = realPathOf(path);
    if (taken.has(real))
      throw new Refusal('bad-path', `${option} would overwrite ${path}, which is ${taken.get(real)}.`);
    if (input !== '-') assertOutside(placeOf(input), real, 'file', option);
    taken.set(real, option);
  }
}

/** It only follows links, and asks nothing of a medium that may not answer. */
function placeOf(path: string): string {
  try {
    return realpathSync.native(resolve(path));
  } catch {
    return resolve(path);
  }
}
