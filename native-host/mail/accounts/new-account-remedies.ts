import { type ErrorCode, RulieError, usualRemedy, withRemedy } from '../../base/errors.ts';
import { inEnglish } from '../../words/english.ts';
import { phrase, type Words } from '../../words/words.ts';

const FOR_NEW_ACCOUNT: Partial<Record<ErrorCode, Words>> = {
  SIGN_IN_REFUSED: phrase('remedy_newSignIn'),
  FOLDER_UNAVAILABLE: phrase('remedy_newFolder'),
};

/** The usual remedies speak of updating an account, which is not there yet. */
export function throwForNewAccount(error: unknown): never {
  const isUsual =
    error instanceof RulieError && error.problem.remedy === inEnglish(usualRemedy(error.code));
  const remedy = isUsual && FOR_NEW_ACCOUNT[error.code];
  throw isUsual && remedy
    ? RulieError.from({ ...withRemedy(error.problem, remedy), command: undefined })
    : error;
}
