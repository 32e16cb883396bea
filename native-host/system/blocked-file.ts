import { displayLine } from '../base/display-text.ts';
import { RulieError } from '../base/errors.ts';
import { phrase } from '../words/words.ts';

const BLOCKED = /Application Control|Device Guard|group policy|contains a virus/i;
const MISSING_OR_UNFIT =
  /Cannot find|not (be )?found|not locate|NODE_MODULE_VERSION|self-register|valid Win32/i;

/**
 * Quotes Windows where it has refused to load a binary, here or in the error's causes. Windows words that in
 * the user's language, so there every refusal counts that is not known to be something else.
 */
export function asBlockedFile(error: unknown): RulieError | undefined {
  if (!(error instanceof Error)) {
    return undefined;
  }
  const { message, cause } = error;
  const isRefused =
    process.platform === 'win32' && /\.node\b/.test(message) && !MISSING_OR_UNFIT.test(message);
  if (!isRefused && !BLOCKED.test(message)) {
    return asBlockedFile(cause);
  }
  const words = displayLine(message.replace(/\s+/g, ' '), 500);
  return new RulieError('FILE_BLOCKED', phrase('error_fileBlocked', words));
}
