import { InputError } from '../common/input-error.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
  ERR_FS_FILE_TOO_LARGE: 'it is too large',
};

/** An InputError where the user's choice of path is the cause, and otherwise `error` itself. */
export function explainFileError(error: unknown, verb: 'read' | 'write', path: string): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new InputError('unusable_path', `Cannot ${verb} "${path}": ${cause}.`) : error;
}
