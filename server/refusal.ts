export type RefusalCode =
  | 'bad-request'
  | 'bad-path'
  | 'bad-file'
  | 'unauthorized'
  | 'forbidden'
  | 'read-only'
  | 'not-found'
  | 'conflict'
  | 'too-large'
  | 'too-many'
  | 'shut-down'
  | 'not-answering'
  | 'storage';

/** Something the user asked for cannot be done. The message is one line that names the cause; no stack is shown. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}
