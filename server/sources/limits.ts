/** Of a log or an exported run that is imported or checked. A followed log may be of any size. */
export const MAX_FILE_BYTES = 512 << 20;
export const MAX_LOG_LINE_BYTES = 1 << 20;
/** One event of an exported run may list many problems. */
export const MAX_RUN_LINE_BYTES = 16 << 20;
export const MAX_UNIT_DATABASE_BYTES = 512 << 20;
export const MAX_UPLOADS_AT_ONCE = 8;

/** What is read and journalled in one turn of the event loop: some hundreds of events, in some milliseconds. */
export const CHUNK_BYTES = 64 << 10;

export function megabytes(bytes: number): string {
  return `${bytes >> 20} MB`;
}
