const WORDS: Record<string, string> = {
  EACCES: 'permission denied',
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'the connection was reset',
  EEXIST: 'a file is in the way',
  EHOSTUNREACH: 'no route to it',
  EIO: 'input/output error',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the path is too long',
  ENETUNREACH: 'no route to it',
  ENODEV: 'the device is gone',
  ENOENT: 'it does not exist',
  ENOSPC: 'the disk is full',
  ENOTCONN: 'the file system is disconnected',
  ENOTDIR: 'it is not a folder',
  ENOTFOUND: 'no such host',
  ENXIO: 'the device is gone',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ETIMEDOUT: 'no answer',
};

export function errorCode(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error && typeof error.code === 'string'
    ? error.code
    : undefined;
}

/** The cause in plain words, fit to follow a colon. */
export function describeError(error: unknown): string {
  return WORDS[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}
