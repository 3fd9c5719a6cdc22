// What a bench publishes. The browser imports only the types, and so never loads zod.
import { z } from 'zod';
import { runResultSchema } from '../api/trends';
import { labelsSchema } from '../events/schemas';
import { CONDITION_LABEL, type Condition } from '../run/status';
import { VERDICTS } from '../run/verdict';

/** Fields may be added within a version, and a wall passes over those that it does not know. */
export const LAB_FORMAT = 1;
export const BENCH_NAME = /^[\p{L}\p{N}][^\p{C}/\\]{0,63}$/u;
/** A bench with more publishes its worst. */
export const MAX_BENCH_STORES = 100;
export const MAX_TEXT_LENGTH = 1000;
export const MAX_MESSAGE_LENGTH = 1 << 20;

const text = z.string().max(MAX_TEXT_LENGTH);
const condition = z.enum(Object.keys(CONDITION_LABEL) as Condition[]);

/** The bench words its stores' states itself, so a wall needs no events and no clock in common with it. */
const storeSchema = z.object({
  id: text,
  name: text,
  kind: text,
  state: text,
  condition,
  /** The condition, or something worse that it hides. */
  gravest: condition,
  headline: text,
  percent: z.number().min(0).max(100).nullable(),
  /** The rest are of the run on its card. */
  run: z.int().nullable(),
  verdict: z.enum(VERDICTS).nullable(),
  finding: text.nullable(),
  labels: labelsSchema,
});

/** Sent when it changes, and each second as the heartbeat. */
export const stateMessageSchema = z.object({
  version: z.literal(LAB_FORMAT),
  /** It becomes a link. */
  url: z.url({ protocol: /^https?$/ }).max(MAX_TEXT_LENGTH),
  /** What is wrong with the bench as a whole. */
  problem: text.nullable(),
  stores: z.array(storeSchema).max(MAX_BENCH_STORES),
});

/** Sent for each finished run, and again if later events change it. Its id is unique within its `journal`. */
export const runMessageSchema = z.object({ version: z.literal(LAB_FORMAT), journal: text, run: runResultSchema });

export type BenchStore = z.infer<typeof storeSchema>;
export type StateMessage = z.infer<typeof stateMessageSchema>;
export type RunMessage = z.infer<typeof runMessageSchema>;
