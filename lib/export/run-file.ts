// An exported run: a header line, then the run's events as the journal holds them, one JSON object a line.
import { z } from 'zod';
import { MMSYNC_EVENTS, isMmsyncType, MMSYNC_TYPES, type SyncscopeType } from '../events/catalogue';
import { MMSYNC_PAYLOADS, SYNCSCOPE_PAYLOADS } from '../events/schemas';
import type { EventBody } from '../events/types';
import { findJsonFault } from '../format/json';
import { plural } from '../format/numbers';
import type { Run } from '../run/run';

const RUN_FILE_FORMAT = 'syncscope-run';
/** Raise it when a file may hold something that an earlier release would refuse or misread. */
const RUN_FILE_VERSION = 2;

/** The others speak of a store or of the service, which a file has no say over. */
const RUN_TYPES = [
  'SYNCSCOPE_RUN_OPENED',
  'SYNCSCOPE_RUN_CLOSED',
  'SYNCSCOPE_FAULTS_SET',
  'SYNCSCOPE_PROGRESS',
  'SYNCSCOPE_PROBLEMS',
  'SYNCSCOPE_CHANGES',
  'SYNCSCOPE_LINES_UNREAD',
  'SYNCSCOPE_SUSPENDED',
  'SYNCSCOPE_RESUMED',
  'SYNCSCOPE_NOTE',
  'SYNCSCOPE_RULE_BROKEN',
  'SYNCSCOPE_FOLDERS_NAMED',
] as const satisfies SyncscopeType[];

/** The range of a JavaScript date. */
const time = z.number().min(-8.64e15).max(8.64e15);
const formatSchema = z.object({ format: z.literal(RUN_FILE_FORMAT) });
const versionSchema = z.object({ version: z.int().min(1) });
const countSchema = z.object({ events: z.int().min(1) });

const EVENT_SCHEMAS = new Map<unknown, z.ZodType>(
  [...MMSYNC_TYPES, ...RUN_TYPES].map((type) => {
    const envelope = z.object({ time, type: z.literal(type) });
    if (!isMmsyncType(type)) return [type, envelope.extend({ data: SYNCSCOPE_PAYLOADS[type] })];
    const { data, detail } = MMSYNC_PAYLOADS[MMSYNC_EVENTS[type].payload];
    return [type, envelope.extend({ data, detail: detail.optional() })];
  }),
);

export type RunFileEvent = EventBody & { time: number };

/** The file cannot be used. The message follows the file's name. */
export class BadRunFile extends Error {}

/** What an export says of its run, for those who read it without Syncscope. An import judges the events again. */
export function summaryOf({ verdict, findings, labels }: Run): object {
  return { verdict, findings: findings.map(({ kind, message }) => ({ kind, message })), labels };
}

export function runFileHeader(run: Run, syncscope: string, exportedAt: Date): string {
  const header = { format: RUN_FILE_FORMAT, version: RUN_FILE_VERSION, syncscope, exportedAt, events: run.eventCount };
  return JSON.stringify({ ...header, ...summaryOf(run) });
}

/** Whether a file with this first line is ours to judge. Other JSON may be a logger's, with a unit's lines inside. */
export function looksLikeRunFile(firstLine: string): boolean {
  return (
    /^\s*\{/.test(firstLine) &&
    /"format"\s*:|"seq"\s*:.*"type"\s*:\s*"(MMSYNC|SYNCSCOPE)_/.test(firstLine.slice(0, 1000))
  );
}

/** Checks an exported run line by line. Throws BadRunFile. */
export class RunFileReader {
  private expected: number | null = null;
  private count = 0;
  /** What is wrong with a line that stops too soon. It is damage if another follows, and a cut if none does. */
  private shortLine: BadRunFile | null = null;

  /** The event on this line; null for the header. */
  read(text: string, line: number): RunFileEvent | null {
    if (this.shortLine) throw this.shortLine;
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      const { cause, column, endsEarly } = findJsonFault(text);
      const what =
        /\}\s*,\s*$/.test(text) && column >= text.lastIndexOf(',')
          ? 'a comma after the object, where each line stands alone'
          : cause;
      const damage = new BadRunFile(`is damaged: line ${line} is not JSON, at column ${column}: ${what}.`);
      if (!endsEarly) throw damage;
      this.shortLine = damage;
      return null;
    }
    if (this.expected === null) {
      this.expected = readHeader(value, line);
      return null;
    }
    if (++this.count > this.expected) {
      throw new BadRunFile(`goes on at line ${line}, after the last event of its run. A file holds one run.`);
    }
    const event = readEvent(value, line);
    if ((event.type === 'SYNCSCOPE_RUN_OPENED') !== (this.count === 1)) {
      throw new BadRunFile(`is damaged at line ${line}: a run has one SYNCSCOPE_RUN_OPENED, as its first event.`);
    }
    return event;
  }

  end(): void {
    if (this.expected === null) throw new BadRunFile('is cut short in its first line. Export the run again.');
    if (this.count < this.expected) {
      const held = `${this.count} of its ${plural(this.expected, 'event')}`;
      throw new BadRunFile(`is cut short: it holds ${held}. Export the run again.`);
    }
    if (this.shortLine) throw this.shortLine;
  }
}

function readHeader(value: unknown, line: number): number {
  if (!formatSchema.safeParse(value).success) {
    const expected = `{"format":"${RUN_FILE_FORMAT}","version":${RUN_FILE_VERSION},…}`;
    throw new BadRunFile(`is JSON, but not a run exported by Syncscope, whose first line is ${expected}.`);
  }
  const { version } = checked(versionSchema, value, line);
  if (version > RUN_FILE_VERSION) {
    const versions = `format version ${version}; this one reads up to ${RUN_FILE_VERSION}`;
    throw new BadRunFile(`was exported by a newer Syncscope (${versions}). Upgrade to open it.`);
  }
  return checked(countSchema, value, line).events;
}

function readEvent(value: unknown, line: number): RunFileEvent {
  const schema = EVENT_SCHEMAS.get(typeof value === 'object' && value !== null && 'type' in value ? value.type : null);
  if (!schema) throw new BadRunFile(`is damaged at line ${line}: its type is not that of an event in a run.`);
  return checked(schema, value, line) as RunFileEvent;
}

function checked<T>(schema: z.ZodType<T>, value: unknown, line: number): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path = [], message = '' } = result.error.issues[0] ?? {};
  const given = path.reduce((within, key) => (within as Record<PropertyKey, unknown> | undefined)?.[key], value);
  const isQuoted =
    typeof given === 'string' &&
    /^(-?[\d.,]{1,30}|true|false)$/.test(given) &&
    /number|boolean|one of \d/.test(message);
  const cause =
    given === undefined
      ? ' is missing'
      : isQuoted
        ? ` is the text "${given}". Write it without the quotes`
        : `: ${message}`;
  throw new BadRunFile(`is damaged at line ${line}: ${path.join('.')}${cause}.`);
}
