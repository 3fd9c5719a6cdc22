import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { QNX_DEFAULT, type ProfileSource } from '@/lib/api/audit';
import { budgetsSchema } from '@/lib/events/schemas';
import { findJsonFault } from '@/lib/format/json';
import { describeIssue } from '../describe-issue';
import { Refusal } from '../refusal';
import { describeError } from '../system-error';
import { decodeDocument, isKnownEncoding } from '../text/decode';
import { DEFAULT_SETTINGS, ITEM_KINDS, type Settings } from './settings';

const MAX_BYTES = 1 << 20;

const positive = z.int().min(1);
const extension = z
  .string()
  .regex(/^\.?[^\s./\\*]+$/, 'expected an extension such as "mp3"')
  .transform((text) => text.replace('.', '').toLowerCase());

const settingsSchema = z
  .strictObject({
    maxThreads: positive.max(64),
    autoSync: z.boolean(),
    playlistEntriesPerEvent: positive,
    fallbackEncoding: z.string().refine(isKnownEncoding, 'expected an encoding such as "windows-1251" or "shift_jis"'),
    fileTimeoutMs: positive,
    keepRuns: positive,
    budgets: budgetsSchema,
    extensions: z.partialRecord(z.enum(ITEM_KINDS), z.array(extension)),
    limits: z
      .strictObject({
        maxDepth: z.int().min(0).max(2000),
        maxFiles: positive,
        maxFolders: positive,
        maxFolderItems: positive,
        maxFolderMediaItems: positive,
        maxFolderNonMediaItems: z.int().min(0),
        maxDatabaseMb: z.number().positive(),
        maxPlaylistEntries: positive,
      })
      .partial(),
  })
  .partial();

/** The defaults, overlaid with a JSON file in any encoding that an editor saves. */
export function loadSettings(path: string): Settings {
  const refuse = (cause: string): Refusal => new Refusal('bad-file', `Cannot use the settings in ${path}: ${cause}.`);
  let text = '';
  let json: unknown;
  try {
    text = readText(path);
    if (text.trim() === '') throw new Error('the file is empty');
    json = JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw refuse(describeError(error));
    const { line, column, cause } = findJsonFault(text);
    throw refuse(`it is not JSON at line ${line}, column ${column}: ${cause}`);
  }
  const parsed = settingsSchema.safeParse(json);
  if (!parsed.success) throw refuse(describeIssue(parsed.error));

  const { extensions = {}, limits, ...rest } = parsed.data;
  const given = Object.values(extensions).flatMap((list) => [...new Set(list)]);
  const twice = given.find((name, index) => given.indexOf(name) !== index);
  if (twice !== undefined) throw refuse(`"extensions" has "${twice}" under two kinds`);
  const merged = { ...DEFAULT_SETTINGS.extensions };
  // An extension given for one kind leaves the defaults of the others.
  for (const kind of ITEM_KINDS) merged[kind] = extensions[kind] ?? merged[kind].filter((it) => !given.includes(it));
  return { ...DEFAULT_SETTINGS, ...rest, extensions: merged, limits: { ...DEFAULT_SETTINGS.limits, ...limits } };
}

/** What `--profile` names. */
export function loadProfile(path: string): ProfileSource {
  try {
    return path === QNX_DEFAULT ? path : { name: basename(path), text: readText(path) };
  } catch (error) {
    const cause = `${describeError(error)}. Name a unit's mm-sync.conf, or ${QNX_DEFAULT}`;
    throw new Refusal('bad-file', `Cannot use the profile ${path}: ${cause}.`);
  }
}

/** The path may be a pipe, whose size is not known. */
function readText(path: string): string {
  const fd = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(MAX_BYTES + 1);
    for (let length = 0; length <= MAX_BYTES;) {
      const read = readSync(fd, bytes, length, bytes.length - length, null);
      if (read === 0) return decodeDocument(bytes.subarray(0, length), DEFAULT_SETTINGS.fallbackEncoding);
      length += read;
    }
    throw new Error('it is larger than 1 MB');
  } finally {
    closeSync(fd);
  }
}
