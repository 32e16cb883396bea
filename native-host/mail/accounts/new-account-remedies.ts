import { type ErrorCode, REMEDIES, RulieError } from '../../base/errors.ts';

const FOR_NEW_ACCOUNT: Partial<Record<ErrorCode, string>> = {
  SIGN_IN_REFUSED:
    'Check the user name and the password, and try again. Many providers want an app password.',
  FOLDER_UNAVAILABLE: 'Choose other folders, and try again.',
};

/** The usual remedies speak of updating an account, which is not there yet. */
export function throwForNewAccount(error: unknown): never {
  const isUsual = error instanceof RulieError && error.problem.remedy === REMEDIES[error.code];
  const remedy = isUsual && FOR_NEW_ACCOUNT[error.code];
  throw isUsual && remedy
    ? RulieError.from({ ...error.problem, remedy, command: undefined })
    : error;
}
