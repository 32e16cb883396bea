import { readFileSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { RulieError } from '../../base/errors.ts';
import { decodeUnicode } from '../../base/saved-text.ts';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read by you',
  ERR_FS_FILE_TOO_LARGE: 'is too large',
};

/** "-" is standard input. `checkSize` may refuse the file before it is read. */
export async function readInputFile(
  path: string,
  checkSize?: (bytes: number) => void,
): Promise<Buffer> {
  try {
    if (path === '-') {
      return await buffer(process.stdin);
    }
    checkSize?.(statSync(path).size);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof RulieError) {
      throw error;
    }
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new RulieError('BAD_FILE', `${path} ${FILE_FAULTS[code] ?? `cannot be read (${code})`}.`);
  }
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a BOM, or else Windows' own charset. */
export async function decodeSavedText(bytes: Buffer): Promise<string> {
  return decodeUnicode(bytes) ?? (await import('../../mail/decode/charsets.ts')).decodeText(bytes);
}
