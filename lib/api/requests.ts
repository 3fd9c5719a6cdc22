// Request bodies. The browser imports only the types.
import { z } from 'zod';
import { PASS_NAMES } from '../events/passes';
import { labelsSchema } from '../events/schemas';

const path = z
  .string()
  .min(1)
  .max(4096)
  .refine((text) => !text.includes('\0'), 'a path cannot hold a NUL');

/** Names, in a list or as `--passes` takes them; or mm-sync's bits, in a list or added up. */
const passes = z.union([z.array(z.union([z.enum(PASS_NAMES), z.literal([1, 2, 4])])).min(1), z.int().min(1).max(7)], {
  error: `expected a list of ${PASS_NAMES.join(', ')}`,
});

/** A build's number may come as a number. */
const labels = z.record(z.string(), z.union([z.string(), z.number().transform(String)])).pipe(labelsSchema);

/** POST /api/stores */
export const attachRequest = z.strictObject({ path });

/** POST /api/stores/:id/sync */
export const syncRequest = z.strictObject({
  path: path.optional(),
  passes: z.preprocess((given) => (typeof given === 'string' ? given.split(',') : given), passes).optional(),
  recursive: z.boolean().optional(),
  cancelCurrent: z.boolean().optional(),
  force: z.boolean().optional(),
  labels: labels.optional(),
});

/** PUT /api/stores/:id/faults */
export const faultsRequest = z.strictObject({
  latencyMs: z.number().min(0).max(600_000).optional(),
  unreadable: z.array(path).max(100).optional(),
  pulled: z.boolean().optional(),
  locked: z.boolean().optional(),
});

/** PUT /api/stores/:id/settings. What is left out goes back to the service's own setting. */
export const storeSettingsRequest = z.strictObject({
  /** `qnx-default`, or a file's name and text. A name with no text keeps the profile that the store has. */
  profile: z
    .union([z.string().min(1).max(255), z.strictObject({ name: z.string().min(1).max(255), text: z.string() })])
    .optional(),
  fallbackEncoding: z.string().max(40).optional(),
});

/** POST /api/operations/:id/priority */
export const priorityRequest = z.strictObject({ path });

/** POST /api/operations/:id/notes. Without `at`, the note goes where the run is now. */
export const noteRequest = z.strictObject({
  text: z.string().trim().min(1).max(2000),
  at: z.number().min(0).optional(),
});

export type SyncRequest = z.infer<typeof syncRequest>;
export type FaultsRequest = z.infer<typeof faultsRequest>;
export type StoreSettingsRequest = z.infer<typeof storeSettingsRequest>;
export type NoteRequest = z.infer<typeof noteRequest>;
