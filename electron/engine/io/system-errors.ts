import { failure, PechatError } from '../../api/errors.ts';

export function systemCode(error: unknown): string | undefined {
  const isSystemError = error instanceof Error && 'syscall' in error && 'code' in error;
  return isSystemError ? String(error.code) : undefined;
}

/** Turns a file-system error into a sentence about `path`. Other errors pass unchanged. */
export function explainFileError(error: unknown, path: string): unknown {
  const reason = systemCode(error);
  return reason === undefined ? error : new PechatError(failureFor(reason, path), { cause: error });
}

function failureFor(reason: string, path: string): PechatError {
  switch (reason) {
    case 'ENOENT':
    case 'ENOTDIR':
      return failure('file-missing', { path });
    case 'EACCES':
    case 'EPERM':
      return failure('file-denied', { path });
    case 'EBUSY':
      return failure('file-in-use', { path });
    case 'EISDIR':
      return failure('file-is-folder', { path });
    case 'EEXIST':
      return failure('file-exists', { path });
    case 'EROFS':
      return failure('file-read-only', { path });
    case 'ENOSPC':
    case 'EDQUOT':
    case 'EFBIG':
      return failure('disk-full', { path });
    default:
      return failure('file-failed', { path, reason });
  }
}

/** Runs file-system calls about `path`, explaining their errors. */
export function onFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explainFileError(error, path);
  }
}
