import { DIFFERENCE_LABEL, auditHeadline, type Audit, type Difference } from '@/lib/api/audit';
import { formatCount, plural } from '@/lib/format/numbers';
import { audit } from '../audit/audit';
import { Refusal } from '../refusal';
import { readableFolder } from '../service/identify';
import { copyUnitDatabase } from '../sources/unit-folders/unit-database';
import { printable, printer, warn } from '../terminal';
import { settingsOf } from './options';

export interface AuditOptions {
  unitDb: string;
  profile?: string;
  config?: string;
  data?: string;
  json?: boolean;
}

const SHOWN_OF_A_GROUP = 20;

/** Sets the exit code to 0 with no difference, and 1 with any. Bad input is a Refusal. */
export async function auditCommand(dir: string, options: AuditOptions): Promise<void> {
  const { unitDb, profile, config, data: dataDir, json } = options;
  const settings = await settingsOf({ config });
  const profiled = await settingsOf({ profile }, settings);
  const mountpath = await readableFolder(dir);
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interrupt.abort());

  const result = await audit({
    ...{ mountpath, settings, profiled, dataDir, signal: interrupt.signal },
    subject: `"${unitDb}"`,
    fetchDatabase: (copy) => copyUnitDatabase(unitDb, copy),
  }).catch((error: unknown) => {
    throw interrupt.signal.aborted ? new Refusal('shut-down', 'The audit was interrupted.') : error;
  });
  process.exitCode = result.differences.length > 0 ? 1 : 0;
  if (json) result.skipped.forEach((sentence) => warn(sentence));
  await printer(process.stdout)(json ? [JSON.stringify(result)] : report(result).map(printable));
}

function report(result: Audit): string[] {
  const { differences, skipped, onStick, onUnit } = result;
  const groups = new Map<string, Difference[]>();
  for (const difference of differences) {
    const { kind, setting } = difference;
    const title = DIFFERENCE_LABEL[kind] + (setting === undefined ? '' : `, explained by ${setting}`);
    if (!groups.get(title)?.push(difference)) groups.set(title, [difference]);
  }
  const lists = [...groups].flatMap(([title, group]) => [
    `${title}: ${formatCount(group.length)}`,
    ...group.slice(0, SHOWN_OF_A_GROUP).map(({ path, reason }) => `  ${path}: ${reason}`),
    ...(group.length > SHOWN_OF_A_GROUP
      ? [`  and ${formatCount(group.length - SHOWN_OF_A_GROUP)} more; --json lists all`]
      : []),
    '',
  ]);
  return [
    ...lists,
    ...(skipped.length > 0 ? ['Not compared:', ...skipped.map((sentence) => `  ${sentence}`), ''] : []),
    `${auditHeadline(result)}.`,
    `The stick has ${plural(onStick, 'media file or playlist', 'media files and playlists')}, and the unit ${formatCount(onUnit)}.`,
  ];
}
