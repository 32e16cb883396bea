import { createReadStream } from 'node:fs';
import { RulieError } from '../../base/errors.ts';
import { decodeUnicode } from '../../base/saved-text.ts';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read by you',
};

interface SizeLimit {
  mostBytes: number;
  tooLarge(): RulieError;
}

/** A mail file is held in one string, and Node has none much longer. */
const LONGEST_FILE: SizeLimit = {
  mostBytes: 500 * 2 ** 20,
  tooLarge: () =>
    new RulieError('LIMIT_EXCEEDED', 'The file is over the limit of 500 MB.', {
      remedy: 'Split it into smaller files.',
    }),
};

/** "-" is standard input. Reading stops at the limit, so that an endless input ends too. */
export async function readInputFile(path: string, limit = LONGEST_FILE): Promise<Buffer> {
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > limit.mostBytes) {
        throw limit.tooLarge();
      }
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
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
