import { hasCode, RulieError } from '../base/errors.ts';
import { phrase } from '../words/words.ts';
import { asBlockedFile } from './blocked-file.ts';

/** Words a fault of SQLite or the file system; any other error is given back as it is. */
export function asStorageError(error: unknown, path: string): unknown {
  const blocked = error instanceof RulieError ? undefined : asBlockedFile(error);
  if (blocked) {
    return blocked;
  }
  const code = String((error as { code?: unknown } | undefined)?.code);
  if (
    ['ERR_DLOPEN_FAILED', 'MODULE_NOT_FOUND'].includes(code) ||
    /bindings file/.test((error as Error | undefined)?.message ?? '')
  ) {
    return new RulieError('NODE_CHANGED', phrase('error_nodeChanged', process.versions.node));
  }
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    return new RulieError('DATABASE_DAMAGED', phrase('error_databaseDamaged', path));
  }
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) {
    return new RulieError('STORAGE_FAILED', phrase('error_diskFull', path), {
      remedy: phrase('remedy_diskFull'),
    });
  }
  if (code.startsWith('SQLITE_BUSY')) {
    return new RulieError('STORAGE_FAILED', phrase('error_databaseLocked', path), {
      remedy: phrase('remedy_databaseLocked'),
    });
  }
  if (/^(SQLITE_(IOERR|CANTOPEN|READONLY|PERM)|EACCES|EPERM|EROFS|EFBIG|EIO|EISDIR)/.test(code)) {
    return new RulieError('STORAGE_FAILED', phrase('error_unwritable', path, code));
  }
  return error;
}

export function isStorageError(error: unknown): error is RulieError {
  return hasCode(error, 'STORAGE_FAILED', 'DATABASE_DAMAGED');
}
