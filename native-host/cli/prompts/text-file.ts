import { createReadStream } from 'node:fs';
import { RulieError } from '../../base/errors.ts';

export const GUESSED_CHARSET =
  'The file is neither UTF-8 nor UTF-16, so its character set was guessed. If "rulie rules list" shows wrong letters, save it as UTF-8 and import it again.';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read by you',
};

/** "-" is standard input. Reading stops at the limit, so that an endless input ends too. */
export async function readInputFile(
  path: string,
  mostBytes: number,
  tooLarge: RulieError,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > mostBytes) {
        throw tooLarge;
      }
      chunks.push(chunk);
    }
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    const fault = FILE_FAULTS[code] ?? `cannot be read (${code})`;
    throw error === tooLarge ? error : new RulieError('BAD_FILE', `${path} ${fault}.`);
  }
  return Buffer.concat(chunks);
}
