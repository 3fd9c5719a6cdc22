import { MAX_FILE_BYTES } from '@/lib/api/responses';
import { Refusal } from '../../refusal';

export const MAX_LOG_LINE_BYTES = 1 << 20;
/** One event of an exported run may list many problems. */
export const MAX_RUN_LINE_BYTES = 16 << 20;
export const MAX_UPLOADS_AT_ONCE = 8;

/** What is read and journalled in one turn of the event loop: some hundreds of events, in some milliseconds. */
export const CHUNK_BYTES = 64 << 10;

export function formatSize(bytes: number): string {
  return bytes < 2 ** 30 ? `${bytes / 2 ** 20} MB` : `${bytes / 2 ** 30} GB`;
}

/** `subject` is what the refusal calls the file. */
export function checkFileSize(subject: string, bytes: number, limit = MAX_FILE_BYTES): void {
  if (bytes > limit) throw new Refusal('too-large', `${subject} is larger than the limit of ${formatSize(limit)}.`);
}
