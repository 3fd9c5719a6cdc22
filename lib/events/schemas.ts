// The shape of every payload. The browser and the engine's threads import only the types, and so never load zod.
import { z } from 'zod';
import type { SyncscopeType } from './catalogue';
import { faultOfLabels } from './labels';
import { PASS_NAMES } from './passes';
import { ABORT_CAUSES, SYNC_ERRORS } from './sync-errors';

const count = z.number().int().nonnegative();
const time = z.number().nonnegative();
const pass = z.literal([1, 2, 4]);
const syncError = z.enum(SYNC_ERRORS);

export const syncScopeSchema = z.object({
  path: z.string(),
  passes: z.array(z.enum(PASS_NAMES)),
  recursive: z.boolean(),
  force: z.boolean(),
  reset: z.boolean(),
});

export const faultsSchema = z.object({
  latencyMs: time,
  unreadable: z.array(z.string()),
  pulled: z.boolean(),
  /** No call on the medium returns. Left out, it is false. */
  locked: z.boolean().optional(),
});

export const labelsSchema = z.record(z.string(), z.string()).superRefine((labels, context) => {
  const fault = faultOfLabels(labels);
  if (fault !== null) context.addIssue(fault);
});

/** docs/rigs.md says what each one holds. */
export const budgetsSchema = z
  .strictObject({
    firstPlayableMs: time,
    filesPassMs: time,
    metadataPassMs: time,
    playlistsPassMs: time,
    totalMs: time,
    maxStallMs: time,
    maxFailed: count,
  })
  .partial();

/** An operation's working time so far, by what it went on. */
export const spentSchema = z.object({ mediumMs: time, parsingMs: time, databaseMs: time });

/** `found` = `indexed` + `skipped` + `failed`. A folder is among them only when it is skipped or fails, as one item. */
export const countsSchema = z.object({
  found: count,
  indexed: count,
  skipped: count,
  failed: count,
  /** Folders listed. */
  folders: count,
  /** Media files and playlists met by the files pass. */
  files: count,
  playlists: count,
  /** Media files and playlists, against the database as it was. */
  added: count,
  changed: count,
  removed: count,
  /** Playlist lines that matched no file, in the playlists that this run covers. */
  unresolved: count,
});

export const problemSchema = z.object({
  /** From the store's root. A folder's ends with `/`. */
  path: z.string(),
  /** The folder that it shows under in the tree. */
  folderid: count,
  pass,
  outcome: z.enum(['skipped', 'failed']),
  kind: z.enum(['junk', 'not-media', 'special', 'nomedia', 'limit', 'unreadable', 'damaged', 'missing']),
  reason: z.string(),
  /** The setting, or the profile's element, that left it out. */
  setting: z.string().optional(),
});

export const logStatusSchema = z.object({
  /** `waiting`: the file does not exist yet. */
  state: z.enum(['waiting', 'following', 'importing', 'ended', 'failed']),
  message: z.string().nullable(),
  lines: count,
  events: count,
  /** Only for binary DLT, where `lines` counts messages: bytes that were no whole message. */
  skippedBytes: count.optional(),
  /** Lines that name no event. */
  ignored: count,
  /** Lines that name an event and could not be read, and the first few of them. */
  unreadable: count,
  unreadableLines: z.array(z.object({ line: count, text: z.string(), reason: z.string() })),
});

/** Any event read from a log says which line it was, and keeps the text where the payload cannot hold it. */
const detail = z.object({ line: count, text: z.string() }).partial();
const operation = z.object({ operation_id: count });

export const MMSYNC_PAYLOADS = {
  empty: { data: z.object({}), detail },
  sync: {
    data: operation.extend({ error: syncError }),
    detail: detail
      .extend({
        counts: countsSchema,
        cause: z.enum(ABORT_CAUSES),
        message: z.string(),
        /** With the operation's end, as are its slowest files and listings, slowest first. */
        spent: spentSchema,
        slowest: z.array(z.object({ path: z.string(), ms: time })).max(20),
        /** With the files pass: a digest that is the same for the same files. */
        fileSet: z.string(),
        /** With the playlists pass: the first playlist that has a line which matched no file. */
        unresolvedIn: z.string(),
      })
      .partial(),
  },
  error: {
    data: operation.extend({ type: syncError, param: z.number() }),
    detail: detail.extend({ path: z.string(), message: z.string() }).partial(),
  },
  firstFid: {
    data: operation.extend({ fid: count, timestamp: time }),
    detail: detail.extend({ path: z.string() }).partial(),
  },
  update: {
    data: operation.extend({
      flags: count,
      timestamp: time,
      added_filecount: count,
      added_foldercount: count,
      playlist_count: count,
      playlist_item_count: count,
      pass_added_filecount: count,
      pass_added_foldercount: count,
      pass_playlist_count: count,
    }),
    /** The media files and playlists that the files pass marked as changed, or deleted, since its last update. */
    detail: detail.extend({ changed: count, removed: count }).partial(),
  },
  folder: {
    data: operation.extend({
      pass,
      folderid: count,
      num_files: count,
      num_folders: count,
      num_playlists: count,
      timestamp: time,
    }),
    /**
     * `parentid` comes when a folder starts; what the folder holds, and how much of it `changed`, when it completes in
     * the files pass. A trim's `removed` counts what was inside removed subfolders too.
     */
    detail: detail
      .extend({
        path: z.string(),
        parentid: count,
        files: count,
        folders: count,
        playlists: count,
        changed: count,
        removed: count,
      })
      .partial(),
  },
  playlistEntries: {
    data: operation.extend({ plid: count, oid: count, num_updated: count, num_total: count }),
    detail: detail.extend({ path: z.string() }).partial(),
  },
  reset: { data: operation.extend({ timestamp: time }), detail: detail.extend({ message: z.string() }).partial() },
  queueSize: { data: z.object({ first_event: count, all_events: count }), detail },
} as const;

export const SYNCSCOPE_PAYLOADS = {
  SYNCSCOPE_SERVICE_STARTED: z.object({ version: z.string(), readOnly: z.boolean(), demo: z.boolean() }),
  SYNCSCOPE_JOURNAL_REPLACED: z.object({ message: z.string() }),
  SYNCSCOPE_STORE_ATTACHED: z.object({
    name: z.string(),
    /** Our engine syncs the first three. `log` is a followed log, and `import` an uploaded log or run. */
    kind: z.enum(['folder', 'watched', 'demo', 'log', 'import']),
    /** A followed log's file; null for standard input and for an import. */
    mountpath: z.string().nullable(),
    /** What tells this store from any other, wherever it is mounted. */
    identity: z.string(),
    /** The SQLite file of a store that our engine syncs. */
    database: z.string().optional(),
  }),
  SYNCSCOPE_STORE_REMOVED: z.object({}),
  SYNCSCOPE_STORE_FORGOTTEN: z.object({}),
  SYNCSCOPE_FAULTS_SET: faultsSchema,
  /** Null stands for the service's own setting. */
  SYNCSCOPE_STORE_SETTINGS_SET: z.object({
    profile: z.object({ name: z.string(), notApplied: z.array(z.string()) }).nullable(),
    fallbackEncoding: z.string().nullable(),
  }),
  SYNCSCOPE_LAB_STATUS: z.object({
    bench: z.string(),
    state: z.enum(['connected', 'unreachable', 'refused']),
    message: z.string().nullable(),
  }),
  SYNCSCOPE_LOG_STATUS: logStatusSchema,
  SYNCSCOPE_RUN_OPENED: z.object({
    /** The number that the source gave the operation. For our own live engine it equals the run's id. */
    operationId: count,
    storeName: z.string(),
    source: z.enum(['engine', 'unit']),
    imported: z.boolean(),
    /** False for a log without times: its events have an order and nothing more. */
    timed: z.boolean(),
    /** A unit does not say what it was asked for. */
    scope: syncScopeSchema.nullable(),
    faults: faultsSchema.nullable(),
    labels: labelsSchema.optional(),
    budgets: budgetsSchema.optional(),
    /** The name of the unit's profile that the engine applied. */
    profile: z.string().optional(),
    /** The unit's id in DLT. */
    ecu: z.string().optional(),
    /** The step of a log's time stamps: 1000 for whole seconds. */
    resolutionMs: time.optional(),
  }),
  SYNCSCOPE_RUN_CLOSED: z.object({ reason: z.string() }),
  SYNCSCOPE_RUNS_PRUNED: z.object({ runs: z.array(count) }),
  SYNCSCOPE_PROGRESS: z.object({
    pass,
    done: count,
    total: count.nullable(),
    path: z.string(),
    counts: countsSchema,
    spent: spentSchema.optional(),
  }),
  SYNCSCOPE_PROBLEMS: z.object({ problems: z.array(problemSchema) }),
  SYNCSCOPE_CHANGES: z.object({ change: z.enum(['added', 'changed', 'removed']), paths: z.array(z.string()) }),
  /** `line` and `reason` are those of the first. */
  SYNCSCOPE_LINES_UNREAD: z.object({ count, line: count, reason: z.string() }),
  SYNCSCOPE_SUSPENDED: operation,
  SYNCSCOPE_RESUMED: operation,
  /** `at` is a position on the run's timeline. A log's reader sets `timeLost` where some of the run's time is unknown. */
  SYNCSCOPE_NOTE: z.object({ text: z.string(), at: time, timeLost: z.boolean().optional() }),
  SYNCSCOPE_RULE_BROKEN: z.object({
    rule: count,
    message: z.string(),
    lines: z.array(z.object({ line: count, text: z.string() })),
  }),
  SYNCSCOPE_FOLDERS_NAMED: z.object({
    folders: z.array(z.object({ folderid: count, parentid: count, path: z.string() })),
  }),
} as const satisfies Record<SyncscopeType, z.ZodType>;
